import type { LoadContext } from "../load-context";
import { toBytes } from "../source";
import type { GLTFOptions } from "./gltf-model";
import type { Gltf } from "./schema";

/** A run of bytes in a buffer. */
export interface Range {
  buffer: number;
  byteOffset?: number;
  byteLength: number;
}

async function readBuffer(uri: string, context: LoadContext, { loadBuffer }: GLTFOptions): Promise<Uint8Array> {
  if (!loadBuffer || uri.startsWith("data:")) return (await context.read(uri, "buffer")).bytes;
  const given = new Promise<ArrayBuffer | ArrayBufferView>((resolve, reject) => {
    loadBuffer(uri, resolve, (cause) => reject(new Error(`buffer "${uri}" could not be loaded (${cause})`)));
  });
  return toBytes(await context.wait(given));
}

/** The bytes of each buffer view, unpacked where they were compressed. */
export async function readBufferViews(
  json: Gltf,
  binary: Uint8Array | undefined,
  context: LoadContext,
  options: GLTFOptions,
): Promise<Uint8Array[]> {
  const packings = json.bufferViews.map(
    ({ extensions }) => extensions?.EXT_meshopt_compression ?? extensions?.KHR_meshopt_compression,
  );
  // This leaves out the buffers that only stand in for compressed ones.
  const needed = new Set(json.bufferViews.map((view, i) => (packings[i] ?? view).buffer));
  const buffers = await Promise.all(
    json.buffers.map(({ uri }, i) => {
      if (!needed.has(i)) return undefined;
      return uri ? readBuffer(uri, context, options) : i === 0 ? binary : undefined;
    }),
  );
  const unpack = packings.some(Boolean) ? await (await context.wait(import("./meshopt"))).startMeshopt(context) : null;

  const views: Uint8Array[] = [];
  for (let i = 0; i < packings.length; i++) {
    const packing = packings[i];
    const { buffer, byteOffset = 0, byteLength }: Range = packing ?? json.bufferViews[i];
    const bytes = buffers[buffer];
    const end = byteOffset + byteLength;
    if (!bytes) throw new Error(`buffers[${buffer}] has no uri, and the file does not hold its bytes`);
    if (end > bytes.length) {
      const { uri, byteLength: announced } = json.buffers[buffer];
      const name = uri && !uri.startsWith("data:") ? `buffer "${uri}"` : `buffers[${buffer}]`;
      throw new Error(
        end > announced
          ? `bufferViews[${i}] is out of range: it ends at byte ${end}, and ${name} has ${bytes.length}`
          : `${name} is truncated: it has ${bytes.length} bytes, and needs ${announced}`,
      );
    }
    const view = bytes.subarray(byteOffset, end);
    views.push(packing && unpack ? unpack(view, packing, `bufferViews[${i}]`) : view);
    if (packing || i % 1024 === 0) await context.pace();
  }
  return views;
}
