import type { Buffer, Device, Resource, VertexBufferLayout } from "../../../backends/device";
import { type Caps, capsOf } from "../../section/caps";
import type { Store } from "../../store/store";
import { Cache } from "./cache";
import { bufferOf } from "./drawable";
import { scratch } from "./scratch";

/** What wgsl/cap.wgsl reads. */
export const CAP_VERTICES: VertexBufferLayout = {
  stride: 32,
  stepMode: "vertex",
  attributes: [
    { location: 0, format: "float32x3", offset: 0 },
    { location: 1, format: "float32x4", offset: 12 },
    { location: 2, format: "uint32", offset: 28 },
  ],
};

const VERTEX_WORDS = CAP_VERTICES.stride / 4;

/** Half the width of an outline, in CSS pixels. */
const HALF_WIDTH = 0.6;

/** The caps of one plane: their triangles, and after those a quad for each side of their outlines. */
export class CapMesh implements Resource {
  readonly vertices: Buffer;
  readonly indices: Buffer;
  readonly indexCount: number;

  constructor(
    device: Device,
    readonly caps: Caps,
    normal: ArrayLike<number>,
  ) {
    const { rows, triangles, outlines } = caps;
    this.vertices = bufferOf(device, "cap vertices", ["vertex"], packVertices(caps, normal));
    this.indexCount = triangles.length + outlines.length * 3;
    const { words } = scratch(this.indexCount);
    words.set(triangles);
    for (let at = triangles.length, corner = rows.length; at < this.indexCount; at += 6, corner += 4)
      words.set([corner, corner + 1, corner + 2, corner + 2, corner + 1, corner + 3], at);
    this.indices = bufferOf(device, "cap indices", ["index"], words);
  }

  /** The runs of indices that fill the cuts of some rows, or of all. */
  fillRanges(accepts: ((row: number) => boolean) | null): [first: number, count: number][] {
    const { triangles, rows } = this.caps;
    if (!accepts) return [[0, triangles.length]];
    const ranges: [number, number][] = [];
    for (let at = 0; at < triangles.length; at += 3) {
      if (!accepts(rows[triangles[at]])) continue;
      const last = ranges.at(-1);
      if (last && last[0] + last[1] === at) last[1] += 3;
      else ranges.push([at, 3]);
    }
    return ranges;
  }

  destroy(): void {
    this.vertices.destroy();
    this.indices.destroy();
  }
}

function packVertices({ positions, rows, outlines, outlineWidths }: Caps, normal: ArrayLike<number>): Uint32Array {
  const { words, floats } = scratch((rows.length + outlines.length * 2) * VERTEX_WORDS);
  let at = 0;
  const add = (vertex: number, widening: readonly number[], scale: number, thickness: number): void => {
    for (let axis = 0; axis < 3; axis++) {
      floats[at + axis] = positions[vertex * 3 + axis];
      floats[at + 3 + axis] = widening[axis] * scale;
    }
    floats[at + 6] = thickness;
    words[at + 7] = rows[vertex];
    at += VERTEX_WORDS;
  };
  const across = [0, 0, 0];
  for (let vertex = 0; vertex < rows.length; vertex++) add(vertex, across, 0, 0);
  for (let side = 0; side < outlineWidths.length; side++) {
    const start = outlines[side * 2];
    const end = outlines[side * 2 + 1];
    const along = (axis: number): number => positions[end * 3 + (axis % 3)] - positions[start * 3 + (axis % 3)];
    for (let axis = 0; axis < 3; axis++)
      across[axis] = along(axis + 1) * normal[(axis + 2) % 3] - along(axis + 2) * normal[(axis + 1) % 3];
    const scale = HALF_WIDTH / (Math.hypot(across[0], across[1], across[2]) || 1);
    for (let corner = 0; corner < 4; corner++)
      add(corner < 2 ? start : end, across, corner & 1 ? scale : -scale, outlineWidths[side]);
  }
  return words;
}

/** The caps of the active clips on the GPU, by the clips' numbers. */
export class CapMeshes {
  private readonly meshes = new Cache<number, CapMesh>();

  constructor(
    private readonly device: Device,
    private readonly store: Store,
  ) {}

  /** Null if the plane cuts no solid. */
  get(index: number, plane: ArrayLike<number>): CapMesh | null {
    const caps = capsOf(this.store, plane);
    if (this.meshes.get(index)?.caps !== caps) this.meshes.drop(index);
    return caps.triangles.length > 0 ? this.meshes.obtain(index, () => new CapMesh(this.device, caps, plane)) : null;
  }

  keepOnly(count: number): void {
    for (const index of this.meshes.keys()) if (index >= count) this.meshes.drop(index);
  }
}
