import { IFCModel, Model, loadModel } from "cutaway";
import { convert } from "cutaway/convert";
import { describe, expect, test } from "vitest";
import { expectClose } from "../parts/measure.js";
import { watchScene } from "../watch.js";
import { ifcFile, loadOnce, measure, typed } from "./writer.js";

describe.each(["IFC4", "IFC4X3_ADD2"])("on a grid in %s", (schema) => {
  const write = ({ add, root, element, box, polyline, axes, axes2, place, direction }) => {
    const axis = (curve, sense = true) => add("GridAxis", null, curve, sense);
    const [east, west] = [true, false].map((sense) => axis(polyline([0, 4], [10, 4]), sense));
    const [north, far] = [6, 16].map((x) => axis(polyline([x, 0], [x, 10])));
    const ray = axis(polyline([0, 0], [0, 30]));
    const trims = [0, Math.PI].map((angle) => [typed("ParameterValue", angle)]);
    const arc = axis(add("TrimmedCurve", add("Circle", axes2(), 20), ...trims, true, ".PARAMETER."));
    const grid = place([100, 200, 10]);
    root("Grid", "Grid", null, grid, null, [east, west, arc], [north, far, ray], null, null);

    const crossing = (pair, offsets = [0, 0]) => add("VirtualGridIntersection", pair, offsets);
    const onGrid = (at, towards = null) => add("GridPlacement", ...(schema === "IFC4" ? [] : [grid]), at, towards);
    const put = (name, ...values) => element(name, box(2, 1, 1), onGrid(...values));
    put("plain", crossing([east, north]));
    put("along the first axis", crossing([north, east]));
    put("offset", crossing([east, north], [1, 2, 3]));
    put("reversed", crossing([west, north], [1, 0]));
    put("past the ends", crossing([east, far]));
    put("directed", crossing([north, east]), direction(1, 0));
    put("aimed", crossing([east, north]), crossing([east, north], [-5, 0]));
    put("curved", crossing([arc, ray], [2, 0]));
    put("curved and offset", crossing([arc, ray], [0, -12]), direction(1, 0));
    element("relative", box(2, 1, 1), add("LocalPlacement", onGrid(crossing([east, north])), axes([0, 0, 5])));
    put("Parallel", crossing([north, far]));
  };
  const file = loadOnce(ifcFile(write, { schema }));

  test.each([
    ["plain", [6, 4, 8, 5]],
    ["along the first axis", [5, 4, 6, 6]],
    ["offset", [4, 5, 6, 6], 3],
    ["reversed", [4, 2, 6, 3]],
    ["past the ends", [16, 4, 18, 5]],
    ["directed", [6, 4, 8, 5]],
    ["aimed", [6, 2, 7, 4]],
    ["curved", [-2, 17, 0, 18]],
    ["curved and offset", [12, 16, 14, 17]],
    ["relative", [6, 4, 8, 5], 5],
  ])("%s", (name, [x0, y0, x1, y1], z = 0) => {
    expectClose(file.measure(name).box, [100 + x0, 200 + y0, 10 + z, 100 + x1, 200 + y1, 11 + z], 1e-5);
  });

  test("axes that do not cross warn", () => {
    expect(file.warnings).toEqual([
      expect.stringMatching(/may be misplaced, .*"Parallel": the grid axes .* not cross/),
    ]);
  });
});

describe("a map conversion", () => {
  const watched = watchScene();
  const load = (text, options) => loadModel(watched.scene, new File([text], "site.ifc"), options);

  /** A box of 2 x 1 x 1 in the file's unit, which `size` scales. */
  const site = (
    { at = [0, 0, 0], size = 1, code = 25832, prefix, mapUnit, type = "MapConversion", schema },
    ...values
  ) => {
    const write = (w) => {
      w.element("Box", w.box(2 * size, size, size), w.place(at));
      const map = w.add("ProjectedCRS", `'EPSG:${code}'`, null, null, null, null, null, mapUnit?.(w));
      w.add(type, w.context, map, ...values);
    };
    return ifcFile(write, { schema, units: ({ si }) => [si("LENGTH", "METRE", prefix)] });
  };
  const metre = ({ si }) => si("LENGTH", "METRE");
  const foot = (w) => w.unit("LENGTH", "FOOT", 0.3048, metre(w));
  const first = site({ at: [100, 0, 0] }, 500_000, 5_000_000, 10, 1, 0, 1);
  const second = site({}, 500_100, 5_000_000, 10, null, null, null);
  const THERE = [100, 0, 0, 102, 1, 1];

  test("lines models up with the first, whatever their turn, scale and units", async () => {
    const millimetres = { prefix: "MILLI", size: 1000 };
    const asSet = ({ add, root, element, box }) => {
      element("Box", box(2, 1, 1));
      const values = Object.entries({ Eastings: 500_100, Northings: 5_000_000, OrthogonalHeight: 10 });
      const properties = values.map(([name, value]) =>
        add("PropertySingleValue", `'${name}'`, null, typed("LengthMeasure", value), null),
      );
      root("PropertySet", "ePSet_MapConversion", properties);
    };
    const cases = [
      [first, THERE],
      [second, THERE],
      [site({}, 500_100, 5_000_020, 15, 0, 3, 2), [98, 20, 5, 100, 24, 7]],
      [site({ ...millimetres, mapUnit: metre }, 500_100, 5_000_000, 10, 1, 0, 0.001), THERE],
      [site({ ...millimetres, mapUnit: metre }, 500_100, 5_000_000, 10, 1, 0, null), THERE],
      [site(millimetres, 500_100_000, 5e9, 10_000, 1, 0, 1), THERE],
      [site({ mapUnit: foot }, ...[500_100, 5_000_000, 10].map((m) => m / 0.3048), 1, 0, 1 / 0.3048), THERE],
      [
        site({ type: "MapConversionScaled", schema: "IFC4X3" }, 500_100, 5_000_000, 10, 1, 0, 1, 2, 3, 4),
        [100, 0, 0, 104, 3, 4],
      ],
      [ifcFile(asSet, { schema: "IFC2X3" }), THERE],
      [ifcFile(({ element, box }) => element("Box", box())), [0, 0, 0, 1, 1, 1]],
    ];
    const models = await Promise.all(cases.map(([text]) => load(text)));
    for (const [i, [, box]] of cases.entries()) expectClose(measure(models[i]).box, box, 1e-5);
    expect(watched.warnings).toEqual([]);
  }, 180_000);

  test("keeps the map where it is until the last model on it has gone", async () => {
    const turned = new Model(watched.scene);
    await IFCModel.parse(turned, site({}, 500_100, 5_000_000, 10, 0, 1, 1));
    expectClose(measure(turned).box, [0, 0, 0, 2, 1, 1]);
    const joined = await load(second);
    turned.destroy();
    const third = await load(first);
    for (const model of [joined, third]) expectClose(measure(model).box, [0, -2, 0, 1, 0, 1]);
    for (const model of [joined, third]) model.destroy();
    expectClose(measure(await load(first)).box, THERE);
  });

  test("holds for a converted model too, whichever comes first", async () => {
    const { files } = await convert([new File([site({}, 500_100, 5_000_000, 10, 0, 1, 1)], "turned.ifc")]);
    const open = () => loadModel(watched.scene, new Map([...files].map(([path, bytes]) => [path, new Blob([bytes])])));
    const source = await load(first);
    const tiled = await open();
    const down = { origin: [99.5, 9, -1.5], direction: [0, -1, 0], snap: "vertex" };
    expectClose(tiled.aabb, [99, 0, -2, 100, 1, 0], 1e-3);
    expectClose((await watched.scene.pickAsync(down)).worldPos, [99.5, 1, -1.5], 1e-3);
    for (const model of [source, tiled]) model.destroy();
    await open();
    expectClose(measure(await load(first)).box, [0, -2, 0, 1, 0, 1], 1e-5);
  });

  test("is not applied when it is switched off, or between different maps", async () => {
    const elsewhere = site({ code: 25833 }, 500_100, 5_000_000, 10, 1, 0, 1);
    const [, ...others] = await Promise.all([load(first), load(second, { mapConversion: false }), load(elsewhere)]);
    for (const model of others) expectClose(measure(model).box, [0, 0, 0, 2, 1, 1]);
    expect(watched.warnings).toEqual([expect.stringContaining("its map is EPSG:25833, and theirs EPSG:25832")]);
  });
});
