import { MeshoptDecoder } from "meshoptimizer/decoder";
import type { LoadContext } from "../load-context";

interface Packing {
  count: number;
  byteStride: number;
  mode: string;
  filter?: string;
}

/** The decoder trusts its caller on these, and runs wild otherwise. */
function isPossible({ count, byteStride, mode, filter = "NONE" }: Packing): boolean {
  if (mode !== "ATTRIBUTES") {
    return filter === "NONE" && (byteStride === 2 || byteStride === 4) && (mode === "INDICES" || count % 3 === 0);
  }
  if (filter === "QUATERNION") return byteStride === 8;
  const largest = filter === "OCTAHEDRAL" || filter === "COLOR" ? 8 : 256;
  return byteStride > 0 && byteStride % 4 === 0 && byteStride <= largest;
}

/** Gives the function that unpacks one buffer view. At a gigabyte a second it needs no worker. */
export async function startMeshopt(
  context: LoadContext,
): Promise<(packed: Uint8Array, packing: Packing, name: string) => Uint8Array> {
  await context.wait(MeshoptDecoder.ready);
  return (packed, packing, name) => {
    const { count, byteStride, mode, filter } = packing;
    if (!isPossible(packing)) throw new Error(`${name} has a count, stride or filter that meshopt does not allow`);
    // No run of 16 bytes packs into less than a quarter of a bit.
    if (count * byteStride > packed.length * 1024) {
      throw new Error(`${name} has a count of ${count}, which its ${packed.length} compressed bytes cannot hold`);
    }
    context.reserve(count * byteStride, name);
    const bytes = new Uint8Array(count * byteStride);
    try {
      MeshoptDecoder.decodeGltfBuffer(bytes, count, byteStride, packed, mode, filter);
    } catch (cause) {
      throw new Error(`${name} holds damaged meshopt data`, { cause });
    }
    return bytes;
  };
}
