import {
  Geometry,
  Mesh,
  Model,
  Scene,
  buildBoxGeometry,
  buildCylinderGeometry,
  compareModels,
  loadModel,
} from "cutaway";
import { afterAll, describe, expect, test } from "vitest";
import { guidOf } from "../loaders/ifc/fixtures.js";
import { cabin, namesOf } from "../query/fixtures.js";

const scene = new Scene();
afterAll(() => scene.destroy());

const NONE = { added: [], removed: [], changed: [] };

async function differences(before, after, options) {
  const { added, removed, changed } = await compareModels(before, after, options);
  const describe = ({ after, moved, reshaped, properties }) =>
    [
      after.name,
      moved && "moved",
      reshaped && "reshaped",
      ...properties.map((p) => `${p.name}: ${p.before} > ${p.after}`),
    ]
      .filter(Boolean)
      .join(", ");
  return { added: namesOf(added), removed: namesOf(removed), changed: changed.map(describe) };
}

describe("of IFC files", () => {
  const load = (text) => loadModel(scene, new File([text], "cabin.ifc"));
  let first;
  const against = async (text) => differences(await (first ??= load(cabin())), await load(text));

  test("another export, with other units, line numbers, order and GlobalIds, is no different", async () => {
    const lines = cabin({ unit: "mm" }).replace("2.,1.", "2000.,1000.").split("\n");
    const data = lines
      .slice(7, -3)
      .reverse()
      .join("\n")
      .replace(/#(\d+)/g, (_, line) => `#${9000 - line}`);
    const text = [...lines.slice(0, 7), data, ...lines.slice(-3)].join("\n");
    expect(await against(text.replace(/'(stool\d|storey|brick)(\w+)0'/g, "'$1$2Z'"))).toEqual(NONE);
  });

  test("each kind of difference is told apart", async () => {
    const text = cabin()
      .replace("(0.,3.,0.)", "(0.,3.01,0.)")
      .replace("4.,3.25)", "4.,3.3)")
      .replace("REI 60", "REI 90")
      .replace("'Plaster'", "'Lime'")
      .replace(guidOf("stool2x"), guidOf("new"))
      .replace("(2.,2.,0.)", "(3.,2.,0.)");
    expect(await against(text)).toEqual({
      added: ["Stool"],
      removed: ["Stool"],
      changed: [
        "South wall, Pset_WallCommon.FireRating: REI 60 > REI 90, Material: Brick,Plaster > Brick,Lime",
        "North wall, moved",
        "Floor, reshaped",
      ],
    });
  });
});

/** A model of meshes, each given as its config and the arrays of its geometry. */
function modelOf(parts, config) {
  const model = new Model(scene, config);
  for (const { arrays = buildBoxGeometry({ xSize: 1, ySize: 2, zSize: 3 }), ...part } of parts) {
    const geometry = new Geometry(model, { positions: arrays.positions, indices: arrays.indices });
    new Mesh(model, { ...part, geometry, parent: model });
  }
  return model;
}

/** The same surface, with each triangle cut in three, and in the opposite order. */
function recut({ positions, indices }) {
  const corner = (i) => Array.from(positions.slice(3 * indices[i], 3 * indices[i] + 3));
  const triangles = Array.from({ length: indices.length / 3 }, (_, t) => [0, 1, 2].map((k) => corner(3 * t + k)));
  const corners = triangles.reverse().flatMap(([a, b, c]) => {
    const inner = a.map((_, axis) => 0.2 * a[axis] + 0.3 * b[axis] + 0.5 * c[axis]);
    return [a, b, inner, b, c, inner, c, a, inner];
  });
  return { positions: corners.flat(), indices: corners.map((_, i) => i) };
}

/** A plate of 10 by 10 with a square hole of 0.02 at `x`. */
function plate(x) {
  const ring = (cx, r) => [cx - r, -r, 0, cx + r, -r, 0, cx + r, r, 0, cx - r, r, 0];
  const indices = [0, 1, 2, 3].flatMap((i) => [i, (i + 1) % 4, 4 + i, 4 + i, (i + 1) % 4, 4 + ((i + 1) % 4)]);
  return { positions: [...ring(0, 5), ...ring(x, 0.01)], indices };
}

describe("of shapes", () => {
  const rod = buildCylinderGeometry({ radialSegments: 24, height: 3 });
  const wedge = { positions: [0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3], indices: [0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3] };
  const verdict = async (before, after, options) =>
    (
      await differences(modelOf([{ name: "a", ...before }]), modelOf([{ name: "a", ...after }]), options)
    ).changed.join();

  test.each([
    ["another triangulation", { arrays: rod }, { arrays: recut(rod) }, ""],
    ["a shift within the tolerance", {}, { position: [0.0003, 0, 0] }, ""],
    ["a shift of a millimetre", {}, { position: [0.001, 0, 0] }, "a, moved"],
    ["a shift far from the origin", { position: [5e6, 0, 0] }, { position: [5e6 + 0.002, 0, 0] }, "a, moved"],
    ["a turn", {}, { rotation: [10, 20, 30] }, "a, moved"],
    ["a round part turned and cut anew", { arrays: rod }, { arrays: recut(rod), rotation: [40, 5, 0] }, "a, moved"],
    ["a stretch", {}, { scale: [1, 1, 1.001] }, "a, reshaped"],
    ["a mirror image", { arrays: wedge }, { arrays: wedge, scale: [-1, 1, 1] }, "a, reshaped"],
    ["a small hole in another place", { arrays: plate(1) }, { arrays: plate(1.05) }, "a, reshaped"],
    ["other extras", { meta: { mass: 1 } }, { meta: { mass: 2, new: true } }, "a, mass: 1 > 2, new: null > true"],
  ])("%s", async (_, before, after, expected) => expect(await verdict(before, after)).toBe(expected));

  test("the tolerance can be set", async () => {
    expect(await verdict({}, { position: [0.01, 0, 0] }, { tolerance: 0.02 })).toBe("");
    await expect(verdict({}, {}, { tolerance: 0 })).rejects.toThrow("must be a length above 0");
  });
});

describe("with no GlobalIds", () => {
  const bolts = (places) => places.map((x) => ({ name: "Bolt", position: [x, 0, 0] }));

  test("namesakes are matched by their place, in any order", async () => {
    const [before, after] = [bolts([0, 10, 20, 30]), [...bolts([30, 21, 0]), { name: "Nut" }]].map((parts) =>
      modelOf(parts),
    );
    const { added, removed, changed } = await compareModels(before, after);
    expect([added, removed]).toEqual([[after.children[3]], [before.children[1]]]);
    expect(changed).toEqual([
      { before: before.children[2], after: after.children[1], moved: true, reshaped: false, properties: [] },
    ]);
  });

  test("a nameless part is not taken for another of another size in another place", async () => {
    const after = modelOf([{ position: [50, 0, 0], scale: [2, 2, 2] }]);
    expect(await differences(modelOf([{}]), after)).toEqual({ added: [null], removed: [null], changed: [] });
  });

  test("a model in millimetres with Z up is compared in metres with Y up", async () => {
    const arrays = buildBoxGeometry({ xSize: 1000, ySize: 3000, zSize: 2000 });
    const after = modelOf([{ name: "Bolt", arrays, position: [10_000.1, 0, 0] }], { unit: "mm", upAxis: "z" });
    expect(await differences(modelOf(bolts([10])), after)).toEqual(NONE);
  });

  test("models that stand side by side are compared in their own coordinates", async () => {
    const after = modelOf(bolts([10, 0]), { position: [100, 0, 0], rotation: [0, 90, 0] });
    expect(await differences(modelOf(bolts([0, 10])), after)).toEqual(NONE);
  });
});

test("what is not a model is refused", () =>
  expect(compareModels("a.ifc", "b.ifc")).rejects.toThrow('needs two Models, not "a.ifc"'));
