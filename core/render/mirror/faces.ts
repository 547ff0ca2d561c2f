import type { Buffer, BufferUsage, Device, RenderPass, Resource } from "../../../backends/device";
import type { Batch, Traits } from "../../store/batch";
import type { ObjectTable } from "../../store/object-table";
import type { Shape } from "../../store/shape";
import { type Drawable, bufferOf, runningTotal } from "./drawable";
import { type Words, packBytes, scratch } from "./scratch";

const PLAIN_WORDS = 4;
const RICH_WORDS = 6;
const NO_TANGENT = 0x80808080;

/** Whether a batch needs texture coordinates and vertex colours, and the larger shader that reads them. */
export function isRich({ variant, hasColors }: Traits): boolean {
  return variant.rich || hasColors;
}

/** A direction as a point on an octahedron, unfolded into two 16-bit numbers. */
function encodeNormal(x: number, y: number, z: number): number {
  const scale = 32767 / (Math.abs(x) + Math.abs(y) + Math.abs(z) || 1);
  let u = x * scale;
  let v = y * scale;
  if (z < 0) {
    const foldedU = (32767 - Math.abs(v)) * (u < 0 ? -1 : 1);
    v = (32767 - Math.abs(u)) * (v < 0 ? -1 : 1);
    u = foldedU;
  }
  return (Math.round(u) & 0xffff) | (Math.round(v) << 16);
}

/** @param previous The shape that has been packed just before `at`. */
type Packer = (shape: Shape, first: number, end: number, into: Words, at: number, previous?: Shape) => void;

const packPlain: Packer = (
  { slab, positionsAt, normals, vertexCount },
  first,
  end,
  { floats, words },
  at,
  previous,
) => {
  const repeats = normals === previous?.normals;
  for (let from = first * 3; from < end * 3; from += 3, at += PLAIN_WORDS) {
    floats[at] = slab[positionsAt + from];
    floats[at + 1] = slab[positionsAt + from + 1];
    floats[at + 2] = slab[positionsAt + from + 2];
    if (!normals) words[at + 3] = 0;
    else if (repeats) words[at + 3] = words[at + 3 - vertexCount * PLAIN_WORDS];
    else words[at + 3] = encodeNormal(normals[from], normals[from + 1], normals[from + 2]);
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

/** The vertex buffers of some shapes, one after another. */
class Vertices implements Resource {
  private readonly streams: { buffer: Buffer; stride: number; pack: Packer }[] = [];

  constructor(
    private readonly device: Device,
    private readonly shapes: readonly (Shape | null)[],
    private readonly count: number,
  ) {
    this.addStream(PLAIN_WORDS, packPlain);
  }

  addRich(): void {
    if (this.streams.length === 1) this.addStream(RICH_WORDS, packRich);
  }

  /** Sends some vertices of a shape again. */
  rewrite(shape: Shape, first: number, end: number, firstInBuffer: number): void {
    for (const { buffer, stride, pack } of this.streams) {
      const data = scratch((end - first) * stride);
      pack(shape, first, end, data, 0);
      this.device.writeBuffer(buffer, firstInBuffer * stride * 4, data.words);
    }
  }

  bind(pass: RenderPass, rows: Buffer): void {
    pass.setVertexBuffer(0, this.streams[0].buffer);
    pass.setVertexBuffer(1, rows);
    if (this.streams[1]) pass.setVertexBuffer(2, this.streams[1].buffer);
  }

  destroy(): void {
    for (const { buffer } of this.streams) buffer.destroy();
  }

  private addStream(stride: number, pack: Packer): void {
    const data = scratch(this.count * stride);
    let at = 0;
    let previous: Shape | undefined;
    for (const shape of this.shapes) {
      if (!shape) continue;
      pack(shape, 0, shape.vertexCount, data, at, previous);
      at += shape.vertexCount * stride;
      previous = shape;
    }
    this.streams.push({ buffer: bufferOf(this.device, "vertices", ["vertex"], data.words), stride, pack });
  }
}

/** The triangles of a batch. Its `list` is what culling can thin out: the indices, or else the rows of the instances. */
export interface Faces extends Drawable {
  readonly list: Buffer;
}

function listUsage(device: Device, usage: BufferUsage): BufferUsage[] {
  return device.compute ? [usage, "storage"] : [usage];
}

/** The triangles of many shapes in shared buffers, each vertex with its row. */
export class PooledFaces implements Faces, Resource {
  readonly starts: Uint32Array;
  readonly indexCount = 0;
  readonly list: Buffer;
  private readonly firstVertices: Uint32Array;
  private readonly vertices: Vertices;
  private readonly rows: Buffer;

  constructor(
    private readonly device: Device,
    objects: ObjectTable,
    { rows, traits }: Batch,
  ) {
    const shapes = Array.from(rows, (row) => objects.shapes[row]);
    const starts = (this.starts = runningTotal(rows, (row) => objects.shape(row).indices.length));
    const firsts = (this.firstVertices = runningTotal(rows, (row) => objects.shape(row).vertexCount));
    this.vertices = new Vertices(device, shapes, firsts[rows.length]);
    if (isRich(traits)) this.vertices.addRich();
    shapes.length = 0;

    const rowWords = scratch(firsts[rows.length]).words;
    rows.forEach((row, slot) => rowWords.fill(row, firsts[slot], firsts[slot + 1]));
    this.rows = bufferOf(device, "rows", ["vertex"], rowWords);

    const indexWords = scratch(starts[rows.length]).words;
    rows.forEach((row, slot) => {
      if (row === 0) return;
      const { indices } = objects.shape(row);
      const first = firsts[slot];
      for (let i = 0, at = starts[slot]; i < indices.length; i++) indexWords[at++] = indices[i] + first;
    });
    this.list = bufferOf(device, "indices", listUsage(device, "index"), indexWords);
  }

  /** Hands the vertices of a part that has left to row 0, which no pass draws. */
  vacate(slot: number): void {
    const count = this.firstVertices[slot + 1] - this.firstVertices[slot];
    if (count > 0) this.device.writeBuffer(this.rows, this.firstVertices[slot] * 4, scratch(count).words.fill(0));
  }

  rewrite(slot: number, shape: Shape): void {
    this.vertices.rewrite(shape, 0, shape.vertexCount, this.firstVertices[slot]);
  }

  bind(pass: RenderPass, list = this.list): void {
    this.vertices.bind(pass, this.rows);
    pass.setIndexBuffer(list, "uint32");
  }

  destroy(): void {
    for (const resource of [this.vertices, this.rows, this.list]) resource.destroy();
  }
}

/** The triangles of one shape, for every batch of its instances. */
export class ShapeFaces implements Resource {
  readonly vertices: Vertices;
  readonly indices: Buffer;

  constructor(device: Device, shape: Shape) {
    this.vertices = new Vertices(device, [shape], shape.vertexCount);
    this.indices = bufferOf(device, "indices", ["index"], shape.indices);
  }

  destroy(): void {
    this.vertices.destroy();
    this.indices.destroy();
  }
}

export function instanceRowsOf(device: Device, batch: Batch): Buffer {
  return bufferOf(device, "instances", listUsage(device, "vertex"), batch.rows);
}

export function instancedFaces(faces: ShapeFaces, shape: Shape, traits: Traits, rows: Buffer): Faces {
  if (isRich(traits)) faces.vertices.addRich();
  return {
    starts: null,
    indexCount: shape.indices.length,
    list: rows,
    bind(pass, list = rows) {
      faces.vertices.bind(pass, list);
      pass.setIndexBuffer(faces.indices, "uint32");
    },
  };
}
