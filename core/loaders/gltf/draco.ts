import wasmUrl from "asset:draco3dgltf/draco_decoder_gltf.wasm";
import workerUrl from "worker:../decoders/draco.worker.ts";
import { DecoderThread } from "../decoders/decoder-thread";
import { messageOf } from "../transfer";
import { ARRAY_TYPES, type Values, WIDTHS, normalize } from "./accessors";
import type { Asset } from "./asset";
import type { Unpack } from "./nodes";
import type { PrimitiveInfo } from "./schema";
import type { Unpacked } from "./vertices";

/** How many primitives after the one that is asked for are started too, so that the worker is never idle. */
const READ_AHEAD = 64;

/** Gives the function that unpacks a primitive of KHR_draco_mesh_compression into `unpacked`. */
export function unpackInto(unpacked: Map<PrimitiveInfo, Unpacked>, { json, views, context }: Asset): Unpack {
  const thread = new DecoderThread(context, workerUrl, async () => {
    return (await import("../decoders/decode-draco")).decodeDraco;
  });
  const all = json.meshes.flatMap((mesh) => mesh.primitives).filter((p) => p.extensions?.KHR_draco_mesh_compression);
  const places = new Map(all.map((primitive, i) => [primitive, i]));
  const jobs: Promise<void>[] = [];

  const decode = async (primitive: PrimitiveInfo): Promise<void> => {
    const { bufferView = 0, attributes: ids = {} } = primitive.extensions?.KHR_draco_mesh_compression ?? {};
    const name = `the Draco data in bufferViews[${bufferView}]`;
    const wanted = Object.entries(primitive.attributes).flatMap(([role, index = 0]) => {
      const id = Object.hasOwn(ids, role) ? ids[role] : undefined;
      return id === undefined ? [] : { id, index, componentType: json.accessors[index].componentType };
    });
    const result = await thread
      .run({ wasmUrl, bytes: views[bufferView].slice(), attributes: wanted })
      .catch((cause) => {
        throw new Error(`${name} cannot be decoded (${messageOf(cause)})`, { cause });
      });
    const attributes = new Map<number, Values>();
    wanted.forEach(({ index, componentType }, i) => {
      const { type, normalized } = json.accessors[index];
      const [ArrayType, buffer] = [ARRAY_TYPES[componentType], result.attributes[i]];
      const values = new ArrayType(buffer, 0, buffer.byteLength / ArrayType.BYTES_PER_ELEMENT);
      if (values.length !== result.vertexCount * WIDTHS[type])
        throw new Error(`${name} does not match accessors[${index}]`);
      context.reserve(values.length * 4, name);
      attributes.set(index, normalized ? normalize(values) : values);
    });
    // Draco gives a list of triangles even where the original was a strip.
    primitive.mode = 4;
    unpacked.set(primitive, { indices: new Uint32Array(result.indices), attributes });
  };

  return (primitive) => {
    const place = places.get(primitive);
    if (place === undefined) return undefined;
    for (let i = place; i < Math.min(all.length, place + READ_AHEAD); i++) {
      // One that fails matters only if it comes to be asked for.
      if (jobs[i] === undefined) (jobs[i] = decode(all[i])).catch(() => {});
    }
    return jobs[place];
  };
}
