import { Group, Model } from "cutaway";
import { describe, expect, test } from "vitest";
import { DEFAULT_LIMITS } from "../../core/loaders/limits";
import { transformPoint3 } from "../../core/math/matrix";
import { buildContent } from "../../core/tiles/foreign-content";
import { readTileset } from "../../core/tiles/tileset";
import { oneTriangle } from "../loaders/gltf/fixtures.js";
import { rounded, watchScene } from "../loaders/watch.js";
import { b3dm, boxAt, bytesOf, composite, subtree, tile, tileset } from "./plain-tilesets.js";

const { signal } = new AbortController();
const filesOf = (files) => ({
  read: async (path) => (path in files ? bytesOf(files[path]) : Promise.reject(new Error(`"${path}" not found`))),
});
const read = async (json, files = {}, limits = {}) =>
  (await readTileset(json, filesOf(files), signal, { ...DEFAULT_LIMITS, ...limits })).root;
const moved = (x, y, z, scale = 1) => [scale, 0, 0, 0, 0, scale, 0, 0, 0, 0, scale, 0, x, y, z, 1];
const placed = ({ matrix }, point) => rounded(transformPoint3(matrix, point));
const all = (root) => [root, ...root.children.flatMap(all)];

describe("the tree of tiles", () => {
  test("has Y up, with each transform applied and refinement inherited", async () => {
    const child = tile("b.glb", { transform: moved(1, 0, 0), boundingVolume: { sphere: [0, 1, 2, 3] } });
    const top = { transform: moved(10, 20, 30, 2), boundingVolume: boxAt([0, 0, 1], 9), refine: "ADD" };
    const root = await read(tileset(tile("a.glb", { ...top, geometricError: 4, children: [child] })));
    expect([rounded(root.box), root.error]).toEqual([[-8, 14, -38, 28, 50, -2], 8]);
    expect(rounded(root.children[0].box)).toEqual([6, 28, -28, 18, 40, -16]);
    expect(placed(root.children[0], [0, 1, 0])).toEqual([12, 32, -20]);
    expect(root.children[0]).toMatchObject({ parent: root, isReplaced: false, contents: ["b.glb"] });
  });

  test.each([
    ["X", [1, 0, 0]],
    ["Z", [0, 0, 1]],
  ])("stands glTF files with %s up upright", async (gltfUpAxis, up) => {
    expect(placed(await read(tileset(tile("a.b3dm"), { asset: { version: "1.0", gltfUpAxis } })), up)).toEqual([
      0, 1, 0,
    ]);
  });

  // 75.612 W, 40.043 N, on the ellipsoid: its east, north and up, and its place.
  const ON_EARTH = [
    ...[0.9686356343768792, 0.24848542777253735, 0, 0, -0.15986460744966327, 0.623177611820219, 0.765567091384559, 0],
    ...[0.19023226619126932, -0.7415555652213445, 0.6433560667227647, 0],
    ...[1215011.9317263428, -4736309.3434217675, 4081602.0044800863, 1],
  ];

  test("that is placed on the earth keeps its own coordinates", async () => {
    const root = await read(tileset(tile("a.glb", { transform: ON_EARTH, boundingVolume: boxAt([5, 0, 0], 10) })));
    expect(placed(root, [1, 2, 3])).toEqual([1, 2, 3]);
    expect(rounded(root.box)).toEqual([-5, -10, -10, 15, 10, 10]);
  });

  test("with regions stands on the origin", async () => {
    const [longitude, latitude] = [Math.atan2(ON_EARTH[13], ON_EARTH[12]), Math.asin(ON_EARTH[10])];
    const region = [longitude - 1e-5, latitude - 1e-5, longitude + 1e-5, latitude + 1e-5, 0, 20];
    const children = [tile("a.glb", { transform: ON_EARTH, boundingVolume: { region } })];
    const root = await read(tileset(tile(null, { boundingVolume: { region }, children })));
    expect([...root.children[0].box].map((side) => Math.round(side) + 0)).toEqual([-49, 0, -64, 49, 20, 64]);
    expect(placed(root.children[0], [1, 2, 3])).toEqual([1, 2, 3]);
  });

  test("in map coordinates is left there", async () => {
    const root = await read(tileset(tile("a.glb", { boundingVolume: boxAt([500_000, 5_400_000, 0]) })));
    expect(root.box[0]).toBe(499_999);
  });

  test("takes in further tilesets, and several contents", async () => {
    const contents = [{ uri: "x.glb" }, { uri: "../y.glb?v=1" }, { uri: "https://b.test/z.glb" }];
    const root = await read(tileset(tile("a/b/inner.json", { transform: moved(5, 0, 0) })), {
      "a/b/inner.json": tileset(tile(null, { contents, transform: moved(1, 0, 0) })),
    });
    expect(root).toMatchObject({ contents: [], error: Infinity });
    expect(root.children[0].contents).toEqual(["a/b/x.glb", "a/y.glb?v=1", "https://b.test/z.glb"]);
    expect(placed(root.children[0], [0, 0, 0])).toEqual([6, 0, 0]);
  });

  const implicit = (subdivisionScheme, more) =>
    tileset(
      tile("{level}/{x}-{y}.glb", {
        boundingVolume: boxAt([0, 0, 0], 8),
        geometricError: 16,
        implicitTiling: {
          ...{ subdivisionScheme, subtreeLevels: 2, availableLevels: 4, subtrees: { uri: "{level}.{x}.{y}" } },
          ...more,
        },
      }),
    );

  test("is spelled out of an implicit quadtree", async () => {
    const root = await read(implicit("QUADTREE"), {
      "0.0.0": subtree({ tiles: [0, 2], contents: [2], children: [6] }),
      "2.2.1": subtree({ tiles: [0, 4], contents: [0, 4], children: 0 }),
    });
    expect(all(root).map(({ contents, error, box }) => [...contents, error, rounded(box)])).toEqual([
      [16, [-8, -8, -8, 8, 8, 8]],
      ["1/1-0.glb", 8, [0, -8, 0, 8, 8, 8]],
      ["2/2-1.glb", 4, [0, -8, 0, 4, 8, 4]],
      ["3/5-3.glb", 2, [2, -8, 0, 4, 8, 2]],
    ]);
  });

  test("is spelled out of an implicit octree, within the limits", async () => {
    const full = { "0.0.0": subtree({ tiles: 1, contents: 1, children: 0 }) };
    const { children } = await read(implicit("OCTREE"), full);
    expect([children.length, rounded(children[4].box)]).toEqual([8, [-8, 0, 0, 0, 8, 8]]);
    const huge = implicit("OCTREE", { subtreeLevels: 16, availableLevels: 16 });
    await expect(read(huge, full, { nodes: 1000 })).rejects.toThrow("limits.nodes");
  });

  test("may be deeper than the stack", async () => {
    let deep = tile("a.glb");
    for (let i = 0; i < 20_000; i++) deep = tile(null, { children: [deep] });
    expect((await read(tileset(deep))).children).toHaveLength(1);
    await expect(read(tileset(deep), {}, { depth: 100 })).rejects.toThrow("limits.depth");
  });

  const withChild = (more) => tileset(tile(null, { children: [tile("a.glb", more)] }));
  test.each([
    [[], "the file must be an object, not a list of 0"],
    [{ asset: { version: "1.1" } }, "root is missing"],
    [tileset(tile(), { asset: { version: "2.0" } }), "this is 3D Tiles 2.0"],
    [tileset(tile(), { extensionsRequired: ["3DTILES_draco_point_compression"] }), '"3DTILES_draco_point_compression"'],
    [tileset(tile(), { extensions: { CUTAWAY_model: { version: 2 } } }), /version 2 .* up to version 1/],
    [tileset(tile(), { extensions: { CUTAWAY_model: { version: 1 } } }), "CUTAWAY_model.objectCount is missing"],
    [withChild({ boundingVolume: { extensions: { "3DTILES_bounding_volume_S2": {} } } }), "bounding_volume_S2"],
    [withChild({ boundingVolume: { box: [1] } }), "root.children[0].boundingVolume.box must be 12 numbers"],
    [withChild({ geometricError: "1" }), 'root.children[0].geometricError must be a number from 0 up, not "1"'],
    [withChild({ refine: "MERGE" }), "refine must be ADD or REPLACE"],
    [withChild({ boundingVolume: { sphere: [0, 0, "0", 1] } }), 'sphere[2] must be a number, not "0"'],
    [tileset(tile("Geb\ufffdude.glb")), "root.content.uri must be UTF-8 text"],
    [withChild({ content: {} }), "content.uri is missing"],
    [tileset(tile("a.pnts")), '"a.pnts" is a point cloud'],
    [tileset(tile("a.i3dm")), "an instanced model"],
    [tileset(tile("loop.json")), 'the tileset "loop.json" holds itself'],
    [tileset(tile("bad.json")), 'root.transform in "bad.json" must be 16 numbers'],
    [tileset(tile("cut.json")), '"cut.json" is cut short or is not valid JSON'],
    [tileset(tile("lost.json")), '"lost.json" not found'],
  ])("is refused by the name of what is wrong (%#)", async (json, message) => {
    const files = {
      "loop.json": tileset(tile("a/back.json")),
      "a/back.json": tileset(tile("../loop.json")),
      "bad.json": tileset(tile(null, { transform: [] })),
      "cut.json": Buffer.from('{"asset":'),
    };
    await expect(read(json, files)).rejects.toThrow(message);
  });
});

describe("another tool's content", () => {
  const watched = watchScene();
  const triangle = oneTriangle();
  function build(bytes, files = {}, upAxis = "Y") {
    const model = new Model(watched.scene);
    const parent = new Group(model, { parent: model });
    return { model, parent, done: buildContent(model, parent, "a/0", bytes, filesOf(files), {}, signal, upAxis) };
  }

  test("finds its buffer, is the model's, and goes with its parent", async () => {
    const { model, parent, done } = build(Buffer.from(triangle.gltf("../b/0.bin")), { "b/0.bin": triangle.binary });
    expect((await done).bytes).toBeGreaterThan(0);
    expect(Object.values(watched.scene.meshes).map((mesh) => mesh.model === model)).toEqual([true]);
    parent.destroy();
    const left = Object.values(watched.scene.components).filter((each) => each.model === model);
    expect(left).toEqual([]);
  });

  test.each([
    ["Y", [0, 0, -2, 2, 4, 0]],
    ["Z", [0, 0, 0, 2, 3, 3]],
  ])("may be a composite of b3dm, each about its centre, with %s up", async (upAxis, box) => {
    const bytes = composite(b3dm(triangle.glb()), b3dm(triangle.glb(), { RTC_CENTER: [1, 2, 3] }));
    const { parent, done } = build(bytes, {}, upAxis);
    await done;
    expect(rounded(parent.aabb)).toEqual(box);
  });

  test.each([
    [composite(b3dm(triangle.glb()), b3dm(triangle.glb()).fill("pnts", 0, 4)), '"0": it is a point cloud'],
    [b3dm(triangle.glb()).subarray(0, 200), "truncated"],
    [Buffer.from(triangle.gltf("0.bin")), 'buffer "a/0.bin" not found'],
    [bytesOf(tileset(tile("a.glb"))), "a further tileset"],
  ])("that cannot be built says why, and leaves nothing (%#)", async (bytes, message) => {
    const { parent, done } = build(bytes);
    await expect(done).rejects.toThrow(message);
    expect(parent.children).toEqual([]);
  });
});
