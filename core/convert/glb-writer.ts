import { MeshoptEncoder } from "meshoptimizer/encoder";
import { BINARY_CHUNK, GLB_MAGIC, JSON_CHUNK } from "../tiles/tile-format";
import { BYTE, FLOAT, SHORT, UNSIGNED_BYTE, UNSIGNED_INT } from "../tiles/tile-format";
import type { Packing, TileAccessor, TileView } from "../tiles/tile-format";

const [VERTICES, INDICES] = [34962, 34963];

/** The exponential filter has 24 signed bits for a mantissa. */
const LARGEST_MANTISSA = 2 ** 23 - 1;

/** How one kind of data is stored. Each has a buffer view, which all of a tile's accessors of that kind share. */
interface Stream extends Pick<Packing, "byteStride" | "mode" | "filter"> {
  /** Numbers in an element. */
  width: number;
  componentType: number;
  target?: number;
  pack(values: Numbers): ArrayBufferView;
}

type Numbers = Float32Array | Float64Array | Uint32Array;

/** Rounds to multiples of two to the `exponent`, or of more for a value that is too large for that. */
function floats(width: number, exponent: number, target?: number): Stream {
  const scale = 2 ** -exponent;
  const pack = (values: Numbers): Int32Array => {
    const words = new Int32Array(values.length);
    for (let i = 0; i < values.length; i++) {
      let [mantissa, power] = [values[i] * scale, exponent];
      for (; Math.abs(mantissa) > LARGEST_MANTISSA && power < 100; power++) mantissa /= 2;
      words[i] = (power << 24) | (Math.round(mantissa) & 0xffffff);
    }
    return words;
  };
  return {
    width,
    componentType: FLOAT,
    byteStride: width * 4,
    mode: "ATTRIBUTES",
    filter: "EXPONENTIAL",
    target,
    pack,
  };
}

/** It takes four numbers for each, whatever the width. */
function directions(width: number, componentType: number, byteStride: number, bits: number): Stream {
  const pack = (values: Numbers): Uint8Array =>
    MeshoptEncoder.encodeFilterOct(values as Float32Array, values.length / 4, byteStride, bits);
  return { width, componentType, byteStride, mode: "ATTRIBUTES", filter: "OCTAHEDRAL", target: VERTICES, pack };
}

function integers(mode: Packing["mode"], target?: number): Stream {
  return { width: 1, componentType: UNSIGNED_INT, byteStride: 4, mode, target, pack: (values) => values };
}

const VERTEX = { mode: "ATTRIBUTES", target: VERTICES } as const;

/** Rotations and scales are multiples of this. */
export const INSTANCE_GRAIN = 2 ** -22;

const STREAMS = {
  steps: floats(3, 0, VERTICES),
  exactPositions: { ...VERTEX, width: 3, componentType: FLOAT, byteStride: 12, pack: (values) => values },
  normals: directions(3, SHORT, 8, 11),
  tangents: directions(4, BYTE, 4, 8),
  uv: floats(2, -16, VERTICES),
  uv2: floats(2, -16, VERTICES),
  colors: {
    ...VERTEX,
    width: 4,
    componentType: UNSIGNED_BYTE,
    byteStride: 4,
    pack: (values) => new Uint8ClampedArray(values.map((value) => Math.round(value * 255))),
  },
  features: floats(1, 0, VERTICES),
  triangles: integers("TRIANGLES", INDICES),
  lines: integers("INDICES", INDICES),
  edges: integers("INDICES"),
  faces: integers("INDICES"),
  translations: floats(3, 0),
  rotations: floats(4, Math.log2(INSTANCE_GRAIN)),
  scales: floats(3, Math.log2(INSTANCE_GRAIN)),
  instanceFeatures: floats(1, 0),
} satisfies Record<string, Stream>;

export type StreamName = keyof typeof STREAMS;

const padded = (length: number): number => Math.ceil(length / 4) * 4;

/** Joins some bytes, each starting at a multiple of four. */
function join(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(chunks.reduce((sum, { length }) => sum + padded(length), 0));
  chunks.reduce((at, chunk) => (joined.set(chunk, at), at + padded(chunk.length)), 0);
  return joined;
}

function boundsOf(values: Numbers): { min: number[]; max: number[] } {
  const [min, max] = [Array.from(values.subarray(0, 3)), Array.from(values.subarray(0, 3))];
  for (let at = 3; at < values.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], values[at + axis]);
      max[axis] = Math.max(max[axis], values[at + axis]);
    }
  }
  return { min, max };
}

/** Gathers a tile's accessors, and packs them into a .glb with EXT_meshopt_compression. */
export class GlbWriter {
  /** Those that it uses. */
  readonly extensions = new Set(["EXT_meshopt_compression"]);
  private readonly accessors: TileAccessor[] = [];
  private readonly views = new Map<StreamName, { index: number; chunks: Uint8Array[]; length: number }>();

  /** Gives the index of a new accessor. */
  add(name: StreamName, values: Numbers): number {
    const { width, componentType, byteStride, pack }: Stream = STREAMS[name];
    const view = this.views.get(name) ?? { index: this.views.size, chunks: [], length: 0 };
    this.views.set(name, view);
    const { buffer, byteOffset, byteLength } = pack(values);
    const accessor: TileAccessor = {
      bufferView: view.index,
      byteOffset: view.length || undefined,
      componentType,
      normalized: componentType < UNSIGNED_INT || undefined,
      count: byteLength / byteStride,
      type: width === 1 ? "SCALAR" : `VEC${width}`,
      ...((name === "steps" || name === "exactPositions") && boundsOf(values)),
    };
    view.chunks.push(new Uint8Array(buffer, byteOffset, byteLength));
    view.length += byteLength;
    if (name === "normals" || name === "tangents") this.extensions.add("KHR_mesh_quantization");
    return this.accessors.push(accessor) - 1;
  }

  /** @param content The rest of its JSON. Empty lists, which glTF forbids, are left out. */
  finish(content: Record<string, object>): Uint8Array<ArrayBuffer> {
    const bufferViews: TileView[] = [];
    const packed: Uint8Array[] = [];
    let [packedAt, plainAt] = [0, 0];
    for (const [name, { chunks, length }] of this.views) {
      const { byteStride, mode, filter, target }: Stream = STREAMS[name];
      const count = length / byteStride;
      const bytes = MeshoptEncoder.encodeGltfBuffer(join(chunks), count, byteStride, mode);
      const packing = { buffer: 0, byteOffset: packedAt, byteLength: bytes.length, byteStride, count, mode, filter };
      bufferViews.push({
        ...{ buffer: 1, byteOffset: plainAt, byteLength: length, target },
        byteStride: target === VERTICES ? byteStride : undefined,
        extensions: { EXT_meshopt_compression: packing },
      });
      packed.push(bytes);
      packedAt += padded(bytes.length);
      plainAt += length;
    }
    const binary = join(packed);
    const extensionsUsed = [...this.extensions];
    const text = new TextEncoder().encode(
      JSON.stringify({
        asset: { version: "2.0", generator: "Cutaway" },
        extensionsUsed,
        extensionsRequired: extensionsUsed.filter((name) => /meshopt|quantization|instancing|webp|basisu/.test(name)),
        scene: 0,
        ...Object.fromEntries(Object.entries(content).filter(([, value]) => Object.keys(value).length > 0)),
        accessors: this.accessors,
        bufferViews,
        buffers: [
          { byteLength: binary.length },
          { byteLength: plainAt, extensions: { EXT_meshopt_compression: { fallback: true } } },
        ],
      }),
    );
    const json = new Uint8Array(padded(text.length)).fill(0x20);
    json.set(text);
    const words = (...values: number[]): Uint8Array => new Uint8Array(Uint32Array.from(values).buffer);
    const header = words(GLB_MAGIC, 2, 28 + json.length + binary.length, json.length, JSON_CHUNK);
    return join([header, json, words(binary.length, BINARY_CHUNK), binary]);
  }
}
