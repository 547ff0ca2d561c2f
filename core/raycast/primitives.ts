import { clearBox, growBox } from "../math/bounds";
import { edgesOf } from "../store/edges";
import { Partition } from "../store/partition";
import type { Shape } from "../store/shape";
import type { Ray } from "./ray";

const LEAF_SIZE = 8;

/** So few are quicker to try one by one than to build a hierarchy for. */
const FEW = 48;

const CORNERS = { points: 1, lines: 2, triangles: 3 };

/** The triangles, lines or points of a shape, under a bounding volume hierarchy when they are many. */
export class Primitives {
  /** The nodes' boxes. The root is node 1, and node n splits its run in half between nodes 2n and 2n + 1. */
  private readonly boxes: Float64Array | undefined;
  private readonly order: Uint32Array | undefined;

  constructor(
    private readonly positions: Float32Array,
    readonly indices: Uint32Array,
    readonly corners: number,
  ) {
    const count = indices.length / corners;
    if (count <= FEW) return;
    const centers = new Float32Array(count * 3);
    for (let i = 0; i < indices.length; i++) {
      for (let axis = 0; axis < 3; axis++)
        centers[Math.floor(i / corners) * 3 + axis] += positions[indices[i] * 3 + axis];
    }
    this.order = new Uint32Array(count).map((_, i) => i);
    this.boxes = new Float64Array((2 << Math.ceil(Math.log2(count / LEAF_SIZE))) * 6);
    this.build(new Partition(this.order, centers), this.boxes, 1, 0, count);
  }

  get hasHierarchy(): boolean {
    return this.boxes !== undefined;
  }

  /**
   * Visits the first index of each primitive that may lie within `margin` of a ray.
   *
   * @param ray In the shape's coordinates, or null to visit all.
   */
  search(ray: Ray | null, margin: number, reach: { limit: number }, visit: (firstIndex: number) => void): void {
    const { boxes, order, corners } = this;
    if (!ray || !boxes || !order) {
      for (let i = 0; i < this.indices.length; i += corners) visit(i);
      return;
    }
    const descend = (node: number, start: number, end: number): void => {
      if (!ray.meetsBox(boxes, node * 6, margin, margin > 0 ? Infinity : reach.limit)) return;
      if (end - start <= LEAF_SIZE) {
        for (let i = start; i < end; i++) visit(order[i] * corners);
        return;
      }
      descend(node * 2, start, (start + end) >> 1);
      descend(node * 2 + 1, (start + end) >> 1, end);
    };
    descend(1, 0, order.length);
  }

  private build(partition: Partition, boxes: Float64Array, node: number, start: number, end: number): void {
    const at = node * 6;
    clearBox(boxes, at);
    if (end - start > LEAF_SIZE) {
      const middle = (start + end) >> 1;
      partition.divide(start, middle, end);
      this.build(partition, boxes, node * 2, start, middle);
      this.build(partition, boxes, node * 2 + 1, middle, end);
      growBox(boxes, at, boxes, at * 2);
      growBox(boxes, at, boxes, at * 2 + 6);
      return;
    }
    const { positions, indices, corners } = this;
    for (let i = start * corners; i < end * corners; i++) {
      const vertex = indices[partition.items[Math.floor(i / corners)] * corners + (i % corners)];
      for (let axis = 0; axis < 3; axis++) {
        boxes[at + axis] = Math.min(boxes[at + axis], positions[vertex * 3 + axis]);
        boxes[at + axis + 3] = Math.max(boxes[at + axis + 3], positions[vertex * 3 + axis]);
      }
    }
  }
}

function ownPrimitives(shape: Shape): Primitives {
  return new Primitives(shape.positions, shape.indices, CORNERS[shape.topology]);
}

function edgePrimitives(shape: Shape): Primitives {
  return new Primitives(shape.positions, shape.derive(edgesOf), 2);
}

/** What a shape draws. Small shapes, which are most, keep nothing. */
export function primitivesOf(shape: Shape): Primitives {
  return shape.indices.length > FEW * CORNERS[shape.topology] ? shape.derive(ownPrimitives) : ownPrimitives(shape);
}

/** What a pointer can snap to: the creases of triangles, or else the shape's own lines or points. */
export function snapTargetsOf(shape: Shape): Primitives {
  return shape.topology === "triangles" ? shape.derive(edgePrimitives) : primitivesOf(shape);
}
