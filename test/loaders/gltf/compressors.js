/** Compresses fixtures with the formats' own encoders. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { NodeIO } from "@gltf-transform/core";
import { ALL_EXTENSIONS, EXTMeshoptCompression, KHRDracoMeshCompression } from "@gltf-transform/extensions";
import draco from "draco3dgltf";
import { MeshoptEncoder } from "meshoptimizer/encoder";
import { PNG } from "pngjs";

async function compress(glb, extension, dependencies) {
  const io = new NodeIO().registerExtensions(ALL_EXTENSIONS).registerDependencies(dependencies);
  const document = await io.readBinary(new Uint8Array(glb));
  document.createExtension(extension).setRequired(true);
  return Buffer.from(await io.writeBinary(document));
}

export async function withDraco(glb) {
  return compress(glb, KHRDracoMeshCompression, { "draco3d.encoder": await draco.createEncoderModule() });
}

export async function withMeshopt(glb) {
  await MeshoptEncoder.ready;
  return compress(glb, EXTMeshoptCompression, { "meshopt.encoder": MeshoptEncoder });
}

let basis;

/** `mode` is "ETC1S" or "UASTC". */
export async function toKtx2(png, mode) {
  const read = (name) => readFileSync(new URL(`libs/${name}`, import.meta.resolve("@loaders.gl/textures")));
  // A classic script in a package of modules, which Node will not import.
  const evaluate = new Function("require", "__dirname", `${read("basis_encoder.js")};return BASIS;`);
  basis ??= await evaluate(createRequire(import.meta.url), "")({ wasmBinary: read("basis_encoder.wasm"), print() {} });
  basis.initializeBasis();
  const { data, width, height } = PNG.sync.read(png);
  const encoder = new basis.BasisEncoder();
  encoder.setCreateKTX2File(true);
  encoder.setKTX2UASTCSupercompression(true);
  encoder.setSliceSourceImage(0, data, width, height, 0);
  encoder.setUASTC(mode === "UASTC");
  encoder.setQualityLevel(255);
  encoder.setMipGen(true);
  const bytes = new Uint8Array(65_536);
  const length = encoder.encode(bytes);
  encoder.delete();
  return bytes.slice(0, length);
}
