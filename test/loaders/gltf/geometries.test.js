import { loadModel } from "cutaway";
import { describe, expect, test } from "vitest";
import { rounded, watchScene } from "../watch.js";
import { withDraco, withMeshopt } from "./compressors.js";
import { GltfWriter, TRIANGLE } from "./fixtures.js";

const watched = watchScene();

async function geometriesOf(bytes) {
  return Object.values((await loadModel(watched.scene, bytes)).meshes).map((mesh) => mesh.geometry);
}

async function geometryOf(makePrimitive) {
  const writer = new GltfWriter();
  return (await geometriesOf(writer.show(makePrimitive(writer)).glb()))[0];
}

describe("accessors", () => {
  test("interleaved", async () => {
    const geometry = await geometryOf((writer) => {
      const bufferView = writer.view(Float32Array.of(0, 0, 0, 5, 6, 1, 0, 0, 7, 8, 0, 1, 0, 9, 10), { byteStride: 20 });
      const at = (byteOffset, type) =>
        writer.add("accessors", { bufferView, byteOffset, type, componentType: 5126, count: 3 });
      return { attributes: { POSITION: at(0, "VEC3"), TEXCOORD_0: at(12, "VEC2") } };
    });
    expect([[...geometry.positions], [...geometry.uv]]).toEqual([TRIANGLE, [5, 6, 7, 8, 9, 10]]);
  });

  test.each([3, 300])("interleaved in parts of %d vertices keep their values while others are read", async (count) => {
    const writer = new GltfWriter();
    const interleaved = (value, length) => {
      const bufferView = writer.view(new Float32Array(length * 4).fill(value), { byteStride: 16 });
      return writer.add("accessors", { bufferView, componentType: 5126, type: "VEC3", count: length });
    };
    const [one, two] = [1, 2].map((value) => interleaved(value, count));
    writer.show(
      { attributes: { POSITION: one } },
      { attributes: { POSITION: two } },
      { attributes: { POSITION: one }, mode: 0 },
    );
    writer.json.nodes[0].extensions = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: interleaved(10, 2) } } };
    const { meshes } = await loadModel(watched.scene, writer.glb());
    expect(Object.values(meshes).map(({ aabb }) => aabb[0])).toEqual([11, 12, 11, 11, 12, 11]);
  });

  test("normalised and quantised", async () => {
    const normalized = true;
    const geometry = await geometryOf((writer) => ({
      attributes: {
        POSITION: writer.accessor(Int16Array.of(0, 0, 0, -300, 0, 0, 0, 200, 0), "VEC3"),
        NORMAL: writer.accessor(Int8Array.of(0, 0, 127, 0, 0, -127, 0, 0, -128), "VEC3", { normalized }),
        TEXCOORD_1: writer.accessor(Uint16Array.of(0, 65535, 32768, 0, 0, 0), "VEC2", { normalized }),
        COLOR_0: writer.accessor(Uint8Array.of(255, 0, 0, 0, 51, 0, 0, 0, 255), "VEC3", { normalized }),
      },
    }));
    expect([...geometry.positions]).toEqual([0, 0, 0, -300, 0, 0, 0, 200, 0]);
    expect([...geometry.normals]).toEqual([0, 0, 1, 0, 0, -1, 0, 0, -1]);
    expect(rounded(geometry.uv2)).toEqual([0, 1, 0.5, 0, 0, 0]);
    expect(rounded(geometry.colors)).toEqual([1, 0, 0, 1, 0, 0.2, 0, 1, 0, 0, 1, 1]);
  });

  test("sparse, over zeros or over data that stays as it was", async () => {
    const writer = new GltfWriter();
    const plain = writer.accessor(TRIANGLE, "VEC3");
    const indices = { bufferView: writer.view(Uint8Array.of(2)), componentType: 5121 };
    const sparse = { count: 1, indices, values: { bufferView: writer.view(Float32Array.of(7, 8, 9)) } };
    const changed = (bufferView) => writer.add("accessors", { ...writer.json.accessors[plain], bufferView, sparse });
    writer.show(...[changed(0), changed(undefined), plain].map((POSITION) => ({ attributes: { POSITION } })));
    expect((await geometriesOf(writer.glb())).map(({ positions }) => [...positions])).toEqual([
      [0, 0, 0, 1, 0, 0, 7, 8, 9],
      [0, 0, 0, 0, 0, 0, 7, 8, 9],
      TRIANGLE,
    ]);
  });
});

describe("primitives", () => {
  const modes = ["points", "lines", "line-loop", "line-strip", "triangles", "triangle-strip", "triangle-fan"];
  test.each([...modes.entries()])("mode %d is %s", async (mode, name) => {
    expect((await geometryOf((writer) => writer.square({ mode }))).primitive).toBe(name);
  });

  test("that share one long list of vertices keep only their own", async () => {
    const writer = new GltfWriter();
    const POSITION = writer.accessor([...TRIANGLE, ...TRIANGLE.map((x) => x + 10)], "VEC3");
    const attributes = { POSITION, TEXCOORD_0: writer.accessor([0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5], "VEC2") };
    const part = (...indices) => ({ attributes, indices: writer.accessor(Uint8Array.from(indices), "SCALAR") });
    const [first, second] = await geometriesOf(writer.show(part(0, 1, 2), part(5, 3, 4, 4, 3, 5)).glb());
    expect([...first.positions]).toEqual(TRIANGLE);
    expect([...second.aabb]).toEqual([10, 10, 10, 11, 11, 10]);
    expect([...second.indices].map((index) => second.uv[index * 2])).toEqual([5, 3, 4, 4, 3, 5]);
  });

  test("with the same accessors share a Geometry", async () => {
    const writer = new GltfWriter();
    const square = writer.square();
    writer
      .show(square)
      .show({ ...square, material: writer.add("materials", {}) })
      .show({ ...square, mode: 1 });
    const [plain, painted, lines] = await geometriesOf(writer.glb());
    expect([painted === plain, lines === plain]).toEqual([true, false]);
  });

  test.each([0, NaN])("whose normals are all %d are shaded flat", async (value) => {
    const withNormals = (writer) =>
      writer.triangle({ attributes: { NORMAL: writer.accessor(Array(9).fill(value), "VEC3") } });
    expect((await geometryOf(withNormals)).normals).toBe(null);
  });

  test("with no positions are left out with a warning", async () => {
    expect(await geometryOf(() => ({ attributes: {} }))).toBe(undefined);
    expect(watched.warnings).toEqual([expect.stringContaining("no POSITION")]);
  });
});

describe.each([
  ["Draco", withDraco, "KHR_draco_mesh_compression"],
  ["meshopt", withMeshopt, "EXT_meshopt_compression"],
])("%s", (name, compress, extension) => {
  const writer = new GltfWriter();
  const colors = Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 51, 51, 51, 255);
  writer.show(writer.square({ attributes: { COLOR_0: writer.accessor(colors, "VEC4", { normalized: true }) } }));

  /** Compressors reorder triangles and vertices. */
  function cornersOf({ indices, positions, uv, colors }) {
    const at = (values, index, width) => rounded(values.slice(index * width, (index + 1) * width));
    return Array.from(indices, (i) => `${at(positions, i, 3)} ${at(uv, i, 2)} ${at(colors, i, 4)}`).sort();
  }

  test("gives the vertices of the plain file", async () => {
    const packed = await compress(writer.glb());
    expect(packed.includes(extension)).toBe(true);
    expect(cornersOf((await geometriesOf(packed))[0])).toEqual(cornersOf((await geometriesOf(writer.glb()))[0]));
  });

  test("that is damaged is refused by name", async () => {
    const packed = await compress(writer.glb());
    packed.fill(0xff, 28 + packed.readUInt32LE(12));
    await watched.expectRefusal(
      loadModel(watched.scene, new File([packed], "pump.glb")),
      new RegExp(`^pump.glb: .*${name}`),
    );
  });
});
