/** Finds which parts show from outside, by drawing their numbers into a small depth buffer from all around. */
import { boxCenter } from "../math/bounds";
import { cross3Vec3, dotVec3, normalizeVec3, vec3 } from "../math/vector";
import type { Assembly } from "./assembly";
import type { Job } from "./job";
import { diagonalOf } from "./part-table";

/** Pixels across the model's diagonal. */
export const RESOLUTION = 384;

/** The largest parts are drawn until they have this many indices, or this share of all. */
const [MOST_INDICES, MOST_SHARE] = [1_500_000, 0.04];

/** Towards the eye, and what a pixel of that view counts for. Models are mostly seen from above. */
const VIEWS = [
  ...[0.5, 2.07, 3.64, 5.21].map((angle) => ({ back: [Math.cos(angle), 0.7, Math.sin(angle)], weight: 1 })),
  ...[1.3, 4.44].map((angle) => ({ back: [Math.cos(angle), 0.1, Math.sin(angle)], weight: 1 })),
  ...[2.87, 6.01].map((angle) => ({ back: [Math.cos(angle), -0.4, Math.sin(angle)], weight: 0.3 })),
];

/** An orthographic view of the whole model. */
class View {
  readonly owners = new Int32Array(RESOLUTION ** 2).fill(-1);
  private readonly nearness = new Float32Array(RESOLUTION ** 2).fill(-Infinity);
  /** Right, up and back, in pixels for each unit of length. */
  private readonly axes: Float64Array[];
  private readonly middle: Float64Array;

  constructor(back: number[], box: Float64Array) {
    const z = normalizeVec3(back, vec3());
    const x = normalizeVec3(cross3Vec3([0, 1, 0], z, vec3()));
    this.axes = [x, cross3Vec3(z, x, vec3()), z].map((axis) => axis.map((v) => (v * RESOLUTION) / diagonalOf(box)));
    this.middle = boxCenter(box);
  }

  /** Writes where some vertices lie in the view. Whole numbers are the middles of pixels. */
  project(p: Float32Array, m: Float64Array, into: Float32Array): void {
    this.axes.forEach((axis, i) => {
      const along = (at: number): number => axis[0] * m[at] + axis[1] * m[at + 1] + axis[2] * m[at + 2];
      const [x, y, z, w] = [along(0), along(4), along(8), along(12) - dotVec3(axis, this.middle) + RESOLUTION / 2];
      for (let at = 0; at < p.length; at += 3) into[at + i] = x * p[at] + y * p[at + 1] + z * p[at + 2] + w;
    });
  }

  plot(x: number, y: number, nearness: number, part: number): void {
    const pixel = y * RESOLUTION + x;
    if (!(nearness > this.nearness[pixel])) return;
    this.nearness[pixel] = nearness;
    this.owners[pixel] = part;
  }

  /** Fills a triangle by its barycentric coordinates. `a`, `b` and `c` are places in `p`. */
  fill(p: Float32Array, a: number, b: number, c: number, part: number): void {
    const left = Math.ceil(Math.min(p[a], p[b], p[c]));
    const right = Math.max(p[a], p[b], p[c]);
    if (left > right) return;
    const top = Math.max(p[a + 1], p[b + 1], p[c + 1]);
    const bx = p[b] - p[a];
    const by = p[b + 1] - p[a + 1];
    const cx = p[c] - p[a];
    const cy = p[c + 1] - p[a + 1];
    const scale = 1 / (bx * cy - by * cx);
    for (let y = Math.ceil(Math.min(p[a + 1], p[b + 1], p[c + 1])); y <= top; y++) {
      for (let x = left; x <= right; x++) {
        const u = ((x - p[a]) * cy - (y - p[a + 1]) * cx) * scale;
        const v = ((y - p[a + 1]) * bx - (x - p[a]) * by) * scale;
        if (u >= 0 && v >= 0 && u + v <= 1) this.plot(x, y, p[a + 2] * (1 - u - v) + p[b + 2] * u + p[c + 2] * v, part);
      }
    }
  }
}

/**
 * About how many pixels each part covers from outside.
 *
 * @param bySize All the parts, the largest first.
 */
export async function pixelsFromOutside(
  assembly: Assembly,
  bySize: readonly number[],
  job: Job,
): Promise<Float32Array> {
  const { parts, shapes } = assembly;
  const pixels = new Float32Array(parts.count);
  const shown = bySize.filter((part) => !parts.areHidden[part]);
  const box = parts.boxAround(shown);
  if (!(diagonalOf(box) > 0)) return pixels;
  const views = VIEWS.map(({ back }) => new View(back, box));
  const indexCount = shown.reduce((sum, part) => sum + shapes.triangles[parts.shapes[part]] * 3, 0);
  let indicesLeft = Math.max(MOST_INDICES, indexCount * MOST_SHARE);
  let projected = new Float32Array(0);
  for (const part of shown) {
    const { topology, positions, indices } = shapes.get(parts.shapes[part]);
    if (projected.length < positions.length) projected = new Float32Array(positions.length * 2);
    for (const view of views) {
      view.project(positions, parts.matrixOf(part), projected);
      if (topology === "triangles") {
        for (let i = 0; i < indices.length; i += 3) {
          view.fill(projected, indices[i] * 3, indices[i + 1] * 3, indices[i + 2] * 3, part);
        }
      } else {
        for (let at = 0; at < positions.length; at += 3) {
          view.plot(Math.round(projected[at]), Math.round(projected[at + 1]), projected[at + 2], part);
        }
      }
      await job.pace();
    }
    // One vast part must not keep all the others from being seen.
    if ((indicesLeft -= Math.min(indices.length, MOST_INDICES / 8)) < 0) break;
  }
  views.forEach(({ owners }, i) => owners.forEach((part) => part >= 0 && (pixels[part] += VIEWS[i].weight)));
  return pixels;
}
