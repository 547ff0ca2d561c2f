import { Mesh, Model, PhongMaterial, Scene } from "cutaway";
import { convert } from "cutaway/convert";
import { PNG } from "pngjs";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { expandId, shortenId } from "../../core/tiles/stored-ids.ts";
import { COLORS, TEXTURE, modelPart, rectangle, threeMf } from "../loaders/3mf/fixtures.js";
import { GltfWriter, oneTriangle, quarteredPng } from "../loaders/gltf/fixtures.js";
import { house } from "../loaders/ifc/fixtures.js";
import { ifcFile } from "../loaders/ifc/writer.js";
import { SHED_MTL, SHED_OBJ } from "../loaders/obj/fixtures.js";
import { jig } from "../loaders/step/fixtures.js";
import { sampler } from "./fixtures.js";
import { below, deviation, exactPartsOf, open, primitivesOf, rowsOf, tilesetOf } from "./inspect.js";

const file = (name, content) => new File([content], name);
const pngOf = (...rgba) => PNG.sync.write(Object.assign(new PNG({ width: 1, height: 1 }), { data: Buffer.from(rgba) }));
const STL =
  "solid fin\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 2 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid";

/** Converts a file, checks its tree and its geometry against the loaded source, and gives both by name. */
async function roundTrip(source) {
  const [result, model] = await Promise.all([convert([source]), open(source)]);
  const [objects, rows, parts] = [below(model), await rowsOf(result.files), await exactPartsOf(result.files)];
  const idOf = ({ id, guid, parent }) => (id === null ? null : `m#${expandId(id, guid, rows[parent]?.guid ?? null)}`);
  expect(
    rows.map((row) => [row.parent, idOf(row), row.name, row.guid, row.class, row.visible, row.collidable]),
  ).toEqual(
    objects.map(({ parent, id, name, guid, entityType, visible, collidable }) => [
      ...[objects.indexOf(parent), id.startsWith("__") ? null : id],
      ...[name, guid, entityType, visible, collidable],
    ]),
  );
  const pairs = objects.flatMap((mesh, row) => (mesh.geometry ? [{ mesh, part: parts[row] }] : []));
  for (const { mesh, part } of pairs) {
    if (mesh.geometry.indices && mesh.geometry.primitive === part.shape.topology) {
      expect(deviation(primitivesOf(mesh), part.primitives)).toBeLessThanOrEqual(result.tolerance);
    }
    expect([part.isHidden, part.shape.edgeThreshold]).toEqual([!mesh.visible, mesh.geometry.edgeThreshold]);
    expect(`xeogl.${part.material.type}`).toBe(mesh.material.type);
  }
  return { ...result, pairs, named: (name) => pairs.find(({ mesh }) => mesh.name === name).part };
}

describe("a conversion keeps", () => {
  test("an IFC file's tree, IDs, classes and hidden rooms", async () => {
    const { files, pairs, warnings } = await roundTrip(file("cabin.ifc", house({ site: [500_000, 5_400_000, 300] })));
    expect(pairs.filter(({ part }) => part.isHidden).length).toBeGreaterThan(0);
    expect(tilesetOf(files).extensions.CUTAWAY_model).toMatchObject({
      ...{ version: 1, name: "cabin.ifc", tolerance: 0.0001, origin: [500_002, 304, -5_400_001] },
      sources: [{ name: "cabin.ifc", format: "IFC", root: -1, schema: "IFC4" }],
    });
    expect(tilesetOf(files).root.transform.slice(12)).toEqual([500_002, 5_400_001, 304, 1]);
    expect([files.has("properties.parquet"), warnings]).toEqual([true, []]);
  });

  test("a STEP file's faces and true edges", async () => {
    const { pairs } = await roundTrip(file("jig.step", jig()));
    for (const { mesh, part } of pairs) expect(part.shape.edgeIndices.length).toBe(mesh.geometry.edgeIndices.length);
    const plate = pairs.find(({ mesh }) => mesh.name === "Plate").part;
    const { firstIndex, indexCount } = plate.shape.faces.find(({ name }) => name === "Datum A");
    const corners = Array.from(plate.shape.indices.slice(firstIndex, firstIndex + indexCount));
    expect(plate.shape.faces.length).toBe(6);
    expect(corners.map((at) => [...plate.shape.colors.slice(at * 4, at * 4 + 4)])).toEqual(Array(6).fill([1, 0, 0, 1]));
  });

  test("glTF's lines, points, materials, and each image once as it was", async () => {
    const { files, named } = await roundTrip(sampler().file());
    expect([named("wire").primitives.length, named("dots").primitives.length]).toEqual([3, 3]);
    expect(named("ball").material.config).toMatchObject({ baseColor: [0, 0.6, 0], clearcoat: 1 });
    expect(named("glass").material.config).toMatchObject({ alpha: 0.5, alphaMode: "blend" });
    const [poster, turned] = ["poster", "turned"].map((name) => named(name).material.maps.baseColorMap);
    expect(Buffer.from(files.get(poster.image)).equals(quarteredPng())).toBe(true);
    expect([turned.image, turned.matrix]).toEqual([poster.image, [0, 2, 0, -1, 0, 1].map((x) => expect.closeTo(x))]);
  });

  test("an OBJ file's maps, judged by their pixels as in a page", async () => {
    const shed = (mtl, image) => [file("shed.obj", SHED_OBJ), file("shed parts.mtl", mtl), file("wood.png", image)];
    const materialOf = async (...args) =>
      (await exactPartsOf((await convert([shed(...args)])).files)).find(Boolean).material;
    const { named } = await roundTrip(shed(SHED_MTL, quarteredPng()));
    expect(named("Große Tür").material).toMatchObject({
      config: { diffuse: [0.5, 0.25, 1].map(() => expect.any(Number)), shininess: 40.5, alpha: 0.75 },
      maps: { diffuseMap: { image: "textures/0.png", wrapS: "clampToEdge", matrix: [2.5, 0, 0, 0, -2, 1] } },
    });
    const [bump, mask] = ["bump", "map_d"].map((keyword) => `newmtl Öl paint\n${keyword} wood.png`);
    expect((await materialOf(bump, pngOf(90, 90, 90, 255))).maps).toBeUndefined();
    expect((await materialOf(bump, pngOf(128, 128, 255, 255))).maps).toHaveProperty("normalMap");
    expect((await materialOf(mask, pngOf(128, 128, 128, 255))).config.alphaMode).toBe("blend");
    expect((await materialOf(mask, pngOf(255, 255, 255, 255))).config.alphaMode).toBe("mask");
  });

  test("the colour behind a 3MF texture", async () => {
    const layers = '<m:multiproperties id="9" pids="5 8"><m:multi pindices="0 0"/></m:multiproperties>';
    const model = modelPart(`${COLORS}${TEXTURE}${layers}${rectangle('id="1" pid="9" pindex="0"')}`);
    const { files } = await convert([threeMf(model, { "3D/tiles.png": pngOf(0, 0, 255, 51) })]);
    expect([...PNG.sync.read(Buffer.from(files.get("textures/0.png"))).data]).toEqual([204, 0, 51, 255]);
  });

  test("a model that is in a scene, and leaves it there", async () => {
    const scene = new Scene();
    onTestFinished(() => scene.destroy());
    const model = new Model(scene, { id: "shed", name: "Shed" });
    const material = new PhongMaterial(model, {
      diffuseMap: { image: { width: 1, height: 1, data: new Uint8Array(4) } },
    });
    const mesh = new Mesh(model, {
      id: "shed#door",
      parent: model,
      material,
      position: [1, 2, 3],
      colorize: [1, 0.5, 0],
    });
    const { files, lost } = await convert([model]);
    const [[row], [part]] = [await rowsOf(files), await exactPartsOf(files)];
    expect([row.id, part.material.config.diffuse, lost, mesh.destroyed]).toEqual([
      "door",
      [1, 0.5, 0],
      ["textures"],
      false,
    ]);
    expect(deviation(primitivesOf(mesh), part.primitives)).toBeLessThan(1e-6);
  });
});

describe("several files", () => {
  test("become groups of one model, with IDs that do not clash", async () => {
    const { files } = await convert([file("fin.stl", STL), { source: file("fin.stl", STL), position: [10, 0, 0] }], {
      name: "Fins",
    });
    const [first, mesh, second, copy] = await rowsOf(files);
    expect([first.id, second.id, copy.id, copy.parent, second.tile]).toEqual([
      "fin.stl",
      "fin.stl~2",
      `${mesh.id}~2`,
      2,
      null,
    ]);
    expect(tilesetOf(files).extensions.CUTAWAY_model).toMatchObject({
      ...{ name: "Fins", box: [0, 0, 0, 12, 1, 0] },
      sources: [{ root: 0 }, { root: 2 }],
    });
  });

  test("line up on their map as they do in a scene", async () => {
    const site = (...conversion) =>
      ifcFile((w) => {
        w.element("Box", w.box(2, 1, 1));
        w.add("MapConversion", w.context, w.add("ProjectedCRS", "'EPSG:25832'", ...Array(6).fill(null)), ...conversion);
      });
    const { files } = await convert([
      file("a.ifc", site(500_000, 5e6, 10, 1, 0, 1)),
      file("b.ifc", site(500_100, 5e6, 15, 0, 1, 1)),
    ]);
    const { box, sources } = tilesetOf(files).extensions.CUTAWAY_model;
    expect(box).toEqual([0, 0, -2, 100, 6, 0].map((x) => expect.closeTo(x, 6)));
    expect(sources[0].georeference.code).toBe("25832");
  });
});

describe("convert", () => {
  test("reports progress, warnings and what is lost, and keeps off the console", async () => {
    const writer = new GltfWriter();
    writer.show(writer.square({ material: writer.poster({ source: writer.image("gone.png") }) }));
    writer.animate(0, "translation", [0, 1], [0, 0, 0, 1, 0, 0]);
    const [heard, steps, warn] = [[], [], vi.spyOn(console, "warn")];
    onTestFinished(() => warn.mockRestore());
    const { warnings, lost } = await convert([writer.file()], {
      onWarning: (warning) => heard.push(warning),
      onProgress: (progress) => steps.push(progress),
    });
    expect(warnings).toEqual(
      [/^pump.glb: texture "gone.png" not found/, /^pump.glb: its animations are left out/].map((x) =>
        expect.stringMatching(x),
      ),
    );
    expect([heard, lost, warn.mock.calls]).toEqual([warnings, ["animations"], []]);
    const fractions = steps.map(({ fraction }) => fraction);
    expect([fractions, fractions.at(-1), steps[0].file]).toEqual([fractions.toSorted((a, b) => a - b), 1, "pump.glb"]);
  });

  test("gives the same bytes each time", async () => {
    const [first, second] = [await convert([sampler().file()]), await convert([sampler().file()])];
    expect(second.files).toEqual(first.files);
  });

  test("writes a model that has no parts", async () => {
    const writer = new GltfWriter();
    writer.root({ name: "nothing" });
    const { files, tileCount } = await convert([writer.file()]);
    expect([tileCount, tilesetOf(files).root.content, (await rowsOf(files)).length]).toEqual([0, undefined, 1]);
  });

  test.each(["reading", "tiling", "tables"])("can be aborted while at %s", async (when) => {
    const controller = new AbortController();
    const onProgress = ({ phase }) => phase === when && controller.abort();
    const converting = convert([sampler().file()], { signal: controller.signal, onProgress });
    await expect(converting).rejects.toMatchObject({ name: "AbortError" });
  });

  test("refuses bad input by its name and cause", async () => {
    const good = oneTriangle().file();
    await expect(convert([good, file("cut.glb", oneTriangle().glb().subarray(0, 50))])).rejects.toThrow(
      /^cut.glb: .*truncated/,
    );
    for (const inputs of [[], good]) await expect(convert(inputs)).rejects.toThrow("call convert([source], options)");
    for (const tolerance of [0, -1, NaN, "1"])
      await expect(convert([good], { tolerance })).rejects.toThrow("tolerance must be");
    await expect(convert([good], { instancing: true })).rejects.toThrow('instancing must be "content"');
    await expect(convert([good], { main: "a" })).rejects.toThrow("give a file's own as { source, main }");
  });
});

test.each(["", "G", "P.0", "P", "^", "^^x", "^.0", "wall"])("the ID %j comes back from its stored form", (id) => {
  expect(expandId(shortenId(id, "G", "P"), "G", "P")).toBe(id);
  expect(expandId(shortenId(id, null, null), null, null)).toBe(id);
});
