import type { Buffer, Device, RenderPass, Resource } from "../../../backends/device";
import { packOctahedral } from "../../math/octahedral";
import type { Traits } from "../../store/batch";
import type { Shape } from "../../store/shape";
import { bufferOf } from "./drawable";
import { type Words, packBytes, scratch } from "./scratch";

const PLAIN_WORDS = 4;
const RICH_WORDS = 6;
const NO_TANGENT = 0x80808080;

/** Whether a batch needs texture coordinates and vertex colours, and the larger shader that reads them. */
export function isRich({ variant, hasColors }: Traits): boolean {
  return variant.rich || hasColors;
}

/** For a shape with no normals: that of its box's largest side, which is all that the coplanar bias needs. */
function largestSideNormal({ slab, boundsAt: at }: Shape): number {
  const [x, y, z] = [slab[at + 3] - slab[at], slab[at + 4] - slab[at + 1], slab[at + 5] - slab[at + 2]];
  const axis = y <= x && y <= z ? 1 : x <= z ? 0 : 2;
  return packOctahedral(Number(axis === 0), Number(axis === 1), Number(axis === 2), 16, 0);
}

/** @param previous The shape that has been packed just before `at`. */
type Packer = (shape: Shape, first: number, end: number, into: Words, at: number, previous?: Shape) => void;

const packPlain: Packer = (shape, first, end, { floats, words }, at, previous) => {
  const { slab, positionsAt, normals, vertexCount } = shape;
  const repeats = normals === previous?.normals;
  const standIn = normals ? 0 : largestSideNormal(shape);
  for (let from = first * 3; from < end * 3; from += 3, at += PLAIN_WORDS) {
    floats[at] = slab[positionsAt + from];
    floats[at + 1] = slab[positionsAt + from + 1];
    floats[at + 2] = slab[positionsAt + from + 2];
    if (!normals) words[at + 3] = standIn;
    else if (repeats) words[at + 3] = words[at + 3 - vertexCount * PLAIN_WORDS];
    else words[at + 3] = packOctahedral(normals[from], normals[from + 1], normals[from + 2], 16, 0);
  }
};

const packRich: Packer = ({ uv, uv2, colors, tangents }, first, end, { floats, words }, at) => {
  for (let vertex = first; vertex < end; vertex++, at += RICH_WORDS) {
    for (let i = 0; i < 2; i++) {
      floats[at + i] = uv?.[vertex * 2 + i] ?? 0;
      floats[at + 2 + i] = uv2?.[vertex * 2 + i] ?? floats[at + i];
    }
    words[at + 4] = packBytes(colors, vertex);
    words[at + 5] = tangents ? packBytes(tangents, vertex, 127, 128) : NO_TANGENT;
  }
};

const STREAMS = [
  { stride: PLAIN_WORDS, pack: packPlain },
  { stride: RICH_WORDS, pack: packRich },
];

/** Packs one of the two streams of some shapes into the scratch memory. */
export function packVertices(stream: number, shapes: readonly (Shape | null)[], count: number): Uint32Array {
  const { stride, pack } = STREAMS[stream];
  const data = scratch(count * stride);
  let at = 0;
  let previous: Shape | undefined;
  for (const shape of shapes) {
    if (!shape) continue;
    pack(shape, 0, shape.vertexCount, data, at, previous);
    at += shape.vertexCount * stride;
    previous = shape;
  }
  return data.words;
}

/** The vertex buffers of some shapes, one after another. */
export class Vertices implements Resource {
  private readonly buffers: Buffer[] = [];

  constructor(private readonly device: Device) {}

  /** Uploads the streams that it lacks. */
  fill(isRich: boolean, wordsOf: (stream: number) => Uint32Array): void {
    const { buffers } = this;
    while (buffers.length < (isRich ? 2 : 1))
      buffers.push(bufferOf(this.device, "vertices", ["vertex"], wordsOf(buffers.length)));
  }

  /** Sends some vertices of a shape again. */
  rewrite(shape: Shape, first: number, end: number, firstInBuffer: number): void {
    this.buffers.forEach((buffer, stream) => {
      const { stride, pack } = STREAMS[stream];
      const data = scratch((end - first) * stride);
      pack(shape, first, end, data, 0);
      this.device.writeBuffer(buffer, firstInBuffer * stride * 4, data.words);
    });
  }

  bind(pass: RenderPass, rows: Buffer): void {
    pass.setVertexBuffer(0, this.buffers[0]);
    pass.setVertexBuffer(1, rows);
    if (this.buffers[1]) pass.setVertexBuffer(2, this.buffers[1]);
  }

  destroy(): void {
    for (const buffer of this.buffers) buffer.destroy();
  }
}
