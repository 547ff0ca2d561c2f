import { MeshoptDecoder } from "meshoptimizer/decoder";
import { type Limits, checkLimit } from "../loaders/limits";
import { BYTE, FLOAT, GLB_MAGIC, SHORT, type TileJson, UNSIGNED_BYTE, UNSIGNED_INT } from "./tile-format";

export const readerReady = MeshoptDecoder.ready;

/** For each kind of normalised integer: its array, and the value that stands for 1. */
const NORMALIZED = {
  [BYTE]: [Int8Array, 127],
  [UNSIGNED_BYTE]: [Uint8Array, 255],
  [SHORT]: [Int16Array, 32767],
} as const;

/** No run of 16 bytes packs into less than a quarter of a bit. */
const HIGHEST_RATIO = 1024;

export class DamagedTile extends Error {
  constructor(fault: string, options?: ErrorOptions) {
    super(`the tile is damaged: ${fault}; copy or convert the model again`, options);
  }
}

/** Opens a converted model's .glb, and unpacks its accessors. What it gives may be changed in place. */
export class TileReader {
  readonly json: TileJson;
  private readonly binary: Uint8Array;
  private readonly views: ArrayBuffer[] = [];
  private bytes = 0;

  constructor(
    glb: Uint8Array,
    private readonly limits: Limits,
  ) {
    const header = new DataView(glb.buffer, glb.byteOffset, glb.length);
    if (glb.length >= 4 && header.getUint32(0, true) !== GLB_MAGIC) throw new DamagedTile("it is not a .glb file");
    const length = glb.length < 20 ? 20 : header.getUint32(8, true);
    if (glb.length < length) throw new Error(`the tile is truncated: it has ${glb.length} bytes, and needs ${length}`);
    const jsonEnd = 20 + header.getUint32(12, true);
    this.json = JSON.parse(new TextDecoder().decode(glb.subarray(20, jsonEnd)));
    this.binary = glb.subarray(jsonEnd + 8, length);
  }

  /** An accessor's numbers, `width` for each element. */
  floats(index: number, width: number): Float32Array {
    const { componentType, count } = this.json.accessors[index];
    const { buffer, byteOffset, byteStride } = this.locate(index);
    if (componentType === FLOAT && byteStride === width * 4) return new Float32Array(buffer, byteOffset, count * width);
    const [type, one] = NORMALIZED[componentType];
    const stride = byteStride / type.BYTES_PER_ELEMENT;
    const stored = new type(buffer, byteOffset, count * stride);
    this.reserve(count * width * 4);
    const values = new Float32Array(count * width);
    for (let i = 0; i < count; i++)
      for (let j = 0; j < width; j++) values[i * width + j] = stored[i * stride + j] / one;
    return values;
  }

  integers(index: number): Uint32Array {
    const { componentType, count } = this.json.accessors[index];
    if (componentType !== UNSIGNED_INT) throw new DamagedTile(`accessors[${index}] does not hold indices`);
    const { buffer, byteOffset } = this.locate(index);
    return new Uint32Array(buffer, byteOffset, count);
  }

  private locate(index: number): { buffer: ArrayBuffer; byteOffset: number; byteStride: number } {
    const { bufferView, byteOffset = 0 } = this.json.accessors[index];
    const { byteStride } = this.json.bufferViews[bufferView].extensions.EXT_meshopt_compression;
    return { buffer: (this.views[bufferView] ??= this.unpack(bufferView)), byteOffset, byteStride };
  }

  private unpack(index: number): ArrayBuffer {
    const packing = this.json.bufferViews[index].extensions.EXT_meshopt_compression;
    const { byteOffset, byteLength, byteStride, count, mode, filter } = packing;
    const packed = this.binary.subarray(byteOffset, byteOffset + byteLength);
    // The decoder trusts its caller on these.
    const strides = mode !== "ATTRIBUTES" ? [4] : filter === "OCTAHEDRAL" ? [4, 8] : [4, 8, 12, 16];
    const isWhole = Number.isInteger(mode === "TRIANGLES" ? count / 3 : count);
    if (!strides.includes(byteStride) || !isWhole || !(count * byteStride <= packed.length * HIGHEST_RATIO)) {
      throw new DamagedTile(`bufferViews[${index}] has an impossible count or stride`);
    }
    this.reserve(count * byteStride);
    const bytes = new Uint8Array(count * byteStride);
    MeshoptDecoder.decodeGltfBuffer(bytes, count, byteStride, packed, mode, filter);
    return bytes.buffer;
  }

  private reserve(bytes: number): void {
    checkLimit(this.limits, "bytes", (this.bytes += bytes), "the tile");
  }
}
