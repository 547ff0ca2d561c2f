/** Whether two surfaces cover each other to within a distance, however each is cut into triangles. */
import type { Pace } from "../query/pace";
import type { Surface } from "./surface";

const LEAF_SIZE = 8;

/** The square of the distance from p to the segment from the origin to d. */
function toSegment(px: number, py: number, pz: number, dx: number, dy: number, dz: number): number {
  const t = Math.max(0, Math.min(1, (px * dx + py * dy + pz * dz) / (dx * dx + dy * dy + dz * dz) || 0));
  return (px - t * dx) ** 2 + (py - t * dy) ** 2 + (pz - t * dz) ** 2;
}

/** The square of the distance from a point to a triangle, which may have no area. */
function toTriangle({ positions: p, indices }: Surface, triangle: number, x: number, y: number, z: number): number {
  const a = indices[triangle * 3] * 3;
  const b = indices[triangle * 3 + 1] * 3;
  const c = indices[triangle * 3 + 2] * 3;
  const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2]; // prettier-ignore
  const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2]; // prettier-ignore
  const wx = x - p[a], wy = y - p[a + 1], wz = z - p[a + 2]; // prettier-ignore
  const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx; // prettier-ignore
  const normal = nx * nx + ny * ny + nz * nz;
  // The barycentric coordinates of its foot. They are NaN where there is no area.
  const s = ((wy * vz - wz * vy) * nx + (wz * vx - wx * vz) * ny + (wx * vy - wy * vx) * nz) / normal;
  const t = ((uy * wz - uz * wy) * nx + (uz * wx - ux * wz) * ny + (ux * wy - uy * wx) * nz) / normal;
  if (s >= 0 && t >= 0 && s + t <= 1)
    return (wx - s * ux - t * vx) ** 2 + (wy - s * uy - t * vy) ** 2 + (wz - s * uz - t * vz) ** 2;
  return Math.min(
    toSegment(wx, wy, wz, ux, uy, uz),
    toSegment(wx, wy, wz, vx, vy, vz),
    toSegment(wx - ux, wy - uy, wz - uz, vx - ux, vy - uy, vz - uz),
  );
}

interface Node {
  box: number[];
  triangles: Uint32Array;
  children?: [Node, Node];
}

/** A bounding volume hierarchy over a surface. A node is split when a search first enters it. */
export class Neighbourhood {
  private readonly root: Node;
  private lastFound = 0;

  constructor(
    private readonly surface: Surface,
    readonly reach: number,
  ) {
    this.root = this.makeNode(new Uint32Array(surface.indices.length / 3).map((_, triangle) => triangle));
  }

  holds(x: number, y: number, z: number): boolean {
    const { surface, reach, lastFound } = this;
    // Points come in the order of their triangles, and two exports often agree in that.
    for (let next = lastFound; next < Math.min(lastFound + 2, this.root.triangles.length); next++) {
      if (toTriangle(surface, next, x, y, z) <= reach * reach) return this.found(next);
    }
    for (const waiting = [this.root]; waiting.length > 0;) {
      const node = waiting.pop() as Node;
      const { box, triangles } = node;
      if (x < box[0] || y < box[1] || z < box[2] || x > box[3] || y > box[4] || z > box[5]) continue;
      if (triangles.length > LEAF_SIZE) waiting.push(...(node.children ??= this.split(node)));
      else
        for (const each of triangles) if (toTriangle(surface, each, x, y, z) <= reach * reach) return this.found(each);
    }
    return false;
  }

  /** Whether it holds the middle and the corners of each of some triangles, once a matrix has moved them. */
  async covers({ positions: p, indices }: Surface, m: ArrayLike<number>, pace: Pace): Promise<boolean> {
    const holds = (x: number, y: number, z: number): boolean =>
      this.holds(
        m[0] * x + m[4] * y + m[8] * z + m[12],
        m[1] * x + m[5] * y + m[9] * z + m[13],
        m[2] * x + m[6] * y + m[10] * z + m[14],
      );
    const isTried = new Uint8Array(p.length / 3);
    for (let i = 0; i < indices.length; i += 3) {
      let [x, y, z] = [0, 0, 0];
      for (let k = i; k < i + 3; k++) {
        x += p[indices[k] * 3] / 3;
        y += p[indices[k] * 3 + 1] / 3;
        z += p[indices[k] * 3 + 2] / 3;
      }
      if (!holds(x, y, z)) return false;
      for (let k = i; k < i + 3; k++) {
        const vertex = indices[k];
        if (!isTried[vertex] && !holds(p[vertex * 3], p[vertex * 3 + 1], p[vertex * 3 + 2])) return false;
        isTried[vertex] = 1;
      }
      if (i % 3072 === 3069) await pace();
    }
    return true;
  }

  private found(triangle: number): true {
    this.lastFound = triangle;
    return true;
  }

  private makeNode(triangles: Uint32Array): Node {
    const { positions, indices } = this.surface;
    const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
    for (const triangle of triangles) {
      for (let k = triangle * 3; k < triangle * 3 + 3; k++) {
        for (let axis = 0; axis < 3; axis++) {
          const at = positions[indices[k] * 3 + axis];
          box[axis] = Math.min(box[axis], at - this.reach);
          box[axis + 3] = Math.max(box[axis + 3], at + this.reach);
        }
      }
    }
    return { box, triangles };
  }

  /** At the middle of its longest side, or in halves if that parts nothing. */
  private split({ box, triangles }: Node): [Node, Node] {
    const { positions: p, indices } = this.surface;
    const sizes = [0, 1, 2].map((axis) => box[axis + 3] - box[axis]);
    const axis = sizes.indexOf(Math.max(...sizes));
    const middle = 1.5 * (box[axis] + box[axis + 3]);
    let count = 0;
    for (let i = 0; i < triangles.length; i++) {
      const triangle = triangles[i];
      const k = triangle * 3;
      if (p[indices[k] * 3 + axis] + p[indices[k + 1] * 3 + axis] + p[indices[k + 2] * 3 + axis] >= middle) continue;
      triangles[i] = triangles[count];
      triangles[count++] = triangle;
    }
    if (count === 0 || count === triangles.length) count = triangles.length >> 1;
    return [this.makeNode(triangles.subarray(0, count)), this.makeNode(triangles.subarray(count))];
  }
}
