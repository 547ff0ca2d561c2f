import { convert } from "cutaway/convert";
import { validateBytes } from "gltf-validator";
import { MeshoptDecoder } from "meshoptimizer/decoder";
import { expect, test } from "vitest";
import { decodeTile } from "../../core/tiles/decode-tile.ts";
import { SAMPLER, threeMf } from "../loaders/3mf/fixtures.js";
import { GltfWriter, quarteredPng } from "../loaders/gltf/fixtures.js";
import { SHED_MTL, SHED_OBJ } from "../loaders/obj/fixtures.js";
import { box, hall, meshOf, sampler } from "./fixtures.js";
import { jsonOf } from "./inspect.js";

/** The validator cannot read meshopt's data, and so could check no value. This gives the same tile without it. */
async function unpacked(glb) {
  await MeshoptDecoder.ready;
  const { buffers, bufferViews, ...json } = jsonOf(glb);
  const binary = glb.subarray(glb.length - buffers[0].byteLength);
  const writer = Object.assign(new GltfWriter(), { json });
  for (const { extensions, byteStride: stride, target } of bufferViews) {
    const { count, byteStride, byteOffset, byteLength, mode, filter } = extensions.EXT_meshopt_compression;
    const bytes = new Uint8Array(count * byteStride);
    MeshoptDecoder.decodeGltfBuffer(
      bytes,
      count,
      byteStride,
      binary.subarray(byteOffset, byteOffset + byteLength),
      mode,
      filter,
    );
    writer.view(bytes, { byteStride: stride, target });
  }
  return new Uint8Array(writer.glb());
}

function vast() {
  const writer = new GltfWriter();
  const mesh = meshOf(writer, box(5000, 1, 3000));
  writer.root({ mesh, rotation: [0, 0.6, 0, 0.8] });
  writer.root({ scale: [1, 2, 3], children: [writer.add("nodes", { mesh, rotation: [0.6, 0, 0, 0.8] })] });
  return writer.file();
}

const shed = [
  new File([SHED_OBJ], "shed.obj"),
  new File([SHED_MTL], "shed parts.mtl"),
  new File([quarteredPng()], "wood.png"),
];

test.each([
  ["one of everything", () => [sampler().file()]],
  ["hidden parts alone", () => [{ source: sampler().file(), visible: false }]],
  ["OBJ and 3MF", () => [shed, threeMf(SAMPLER, { "3D/tiles.png": quarteredPng() })]],
  ["parts too large for the grid", () => [vast()]],
  ["stand-ins", () => [hall({ boxes: 0, balls: 16, hasWalls: false }).file()]],
])("tiles of %s pass gltf-validator, packed and unpacked", async (_, inputs) => {
  const { files } = await convert(inputs());
  const externalResourceFunction = async (uri) => files.get(uri.replace("../", ""));
  const tiles = [...files].filter(([path]) => path.endsWith(".glb"));
  expect(tiles.length).toBeGreaterThan(0);
  for (const [, glb] of tiles) {
    for (const bytes of [glb, await unpacked(glb)]) {
      const { issues } = await validateBytes(bytes, { externalResourceFunction, maxIssues: 0 });
      expect(issues.messages.filter(({ severity }) => severity <= 1)).toEqual([]);
    }
  }
});

test("a tile that is cut short, altered or over a limit is refused by its cause", async () => {
  const glb = Buffer.from((await convert([sampler().file()])).files.get("tiles/0.glb"));
  const altered = (from, to) => Buffer.from(glb.toString("latin1").replace(from, to), "latin1");
  for (const length of [0, 10, 100, glb.length - 1]) {
    await expect(decodeTile(glb.subarray(0, length))).rejects.toThrow(`the tile is truncated: it has ${length} bytes`);
  }
  await expect(decodeTile(Buffer.from("<html>Not found</html>"))).rejects.toThrow("it is not a .glb file");
  await expect(decodeTile(altered('"nodes"', '"nodes '))).rejects.toThrow("the tile is damaged");
  await expect(decodeTile(altered('"byteStride":12,"count"', '"byteStride":13,"count"'))).rejects.toThrow("stride");
  await expect(decodeTile(altered("_FEATURE_ID_0", "_FEATURE_ID_1"))).rejects.toThrow("the tile is damaged");
  await expect(decodeTile(glb, { nodes: 3 })).rejects.toThrow("raise limits.nodes");
  await expect(decodeTile(glb, { bytes: 100 })).rejects.toThrow("raise limits.bytes");
});
