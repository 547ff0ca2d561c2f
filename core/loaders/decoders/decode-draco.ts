import createDraco, { type Draco, type DracoType } from "draco3dgltf/draco_decoder_gltf_nodejs.js";
import { readAsset } from "./serve";

export interface DracoJob {
  wasmUrl: string;
  bytes: Uint8Array;
  /** The attributes to unpack, by Draco's IDs, and the glTF component type that each is wanted in. */
  attributes: { id: number; componentType: number }[];
}

export interface DracoResult {
  /** Of 32-bit integers. */
  indices: ArrayBuffer;
  vertexCount: number;
  attributes: ArrayBuffer[];
}

const TYPES: Record<number, [DracoType, bytes: number]> = {
  5120: ["DT_INT8", 1],
  5121: ["DT_UINT8", 1],
  5122: ["DT_INT16", 2],
  5123: ["DT_UINT16", 2],
  5125: ["DT_UINT32", 4],
  5126: ["DT_FLOAT32", 4],
};

let started: Promise<Draco> | undefined;

export async function decodeDraco(job: DracoJob, transfer: Transferable[]): Promise<DracoResult> {
  try {
    const draco = await (started ??= readAsset(job.wasmUrl).then((wasmBinary) => createDraco({ wasmBinary })));
    const result = unpack(draco, job);
    transfer.push(result.indices, ...result.attributes);
    return result;
  } catch (error) {
    // After a failure its memory is not to be trusted.
    started = undefined;
    throw error;
  }
}

function unpack(draco: Draco, { bytes, attributes }: DracoJob): DracoResult {
  const decoder = new draco.Decoder();
  const mesh = new draco.Mesh();
  const copyOut = (byteLength: number, fill: (byteLength: number, address: number) => boolean): ArrayBuffer => {
    const address = draco._malloc(byteLength);
    if (!address || !fill(byteLength, address)) throw new Error("its arrays cannot be unpacked");
    const copy = draco.HEAPU8.buffer.slice(address, address + byteLength);
    draco._free(address);
    return copy;
  };
  const status = decoder.DecodeArrayToMesh(bytes, bytes.length, mesh);
  if (!status.ok()) throw new Error(status.error_msg());
  const vertexCount = mesh.num_points();
  const result = {
    vertexCount,
    indices: copyOut(mesh.num_faces() * 12, (...place) => decoder.GetTrianglesUInt32Array(mesh, ...place)),
    attributes: attributes.map(({ id, componentType }) => {
      const attribute = decoder.GetAttributeByUniqueId(mesh, id);
      if (!attribute.ptr) throw new Error(`it has no attribute ${id}`);
      const [type, size] = TYPES[componentType];
      return copyOut(vertexCount * attribute.num_components() * size, (...place) =>
        decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, draco[type], ...place),
      );
    }),
  };
  draco.destroy(mesh);
  draco.destroy(decoder);
  return result;
}
