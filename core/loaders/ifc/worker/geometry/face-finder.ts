import { type Point, add, cross, dot, subtract, unit } from "./frames";

/** A flat face: its outline, and then those of its holes. */
export type Face = Point[][];

/** A box around some faces, with its two halves or else the one face that it holds. */
interface Node {
  low: Point;
  high: Point;
  halves: Node[];
  face: number;
}

function boxOf(points: Point[]): Pick<Node, "low" | "high"> {
  const most = (pick: (a: number, b: number) => number): Point =>
    [0, 1, 2].map((axis) => points.reduce((value, point) => pick(value, point[axis]), points[0][axis]));
  return { low: most(Math.min), high: most(Math.max) };
}

function join(nodes: Node[]): Node {
  if (nodes.length === 1) return nodes[0];
  const spread = boxOf(nodes.map(({ low, high }) => add(low, high)));
  const sizes = subtract(spread.high, spread.low);
  const axis = sizes.indexOf(Math.max(...sizes));
  nodes.sort((a, b) => a.low[axis] + a.high[axis] - b.low[axis] - b.high[axis]);
  const halves = [join(nodes.slice(0, nodes.length >> 1)), join(nodes.slice(nodes.length >> 1))];
  return { ...boxOf(halves.flatMap(({ low, high }) => [low, high])), halves, face: -1 };
}

/** How far a point is from a face's plane, and whether it lies over the face, by the even-odd rule. */
function locate(face: Face, point: Point): { height: number; isOver: boolean } {
  const offsets = face.map((loop) => loop.map((corner) => subtract(corner, point)));
  const [outline] = offsets;
  const normal = unit(outline.reduce((total, b, i) => add(total, cross(outline.at(i - 1) as Point, b)), [0, 0, 0]));
  const sizes = normal.map(Math.abs);
  const [u, v] = [1, 2].map((step) => (sizes.indexOf(Math.max(...sizes)) + step) % 3);
  let isOver = false;
  for (const loop of offsets) {
    for (const [i, b] of loop.entries()) {
      const a = loop.at(i - 1) as Point;
      if (a[v] > 0 !== b[v] > 0 && a[u] - (a[v] * (b[u] - a[u])) / (b[v] - a[v]) > 0) isOver = !isOver;
    }
  }
  return { height: Math.abs(dot(outline[0], normal)), isOver };
}

/** Finds the face that a point lies on, by way of a bounding volume hierarchy. */
export class FaceFinder {
  private readonly root: Node;
  /** What single precision may have moved a point by. */
  private readonly slack: number;

  /** There must be a face, and each must have a point. */
  constructor(private readonly faces: Face[]) {
    this.root = join(faces.map(([outline], face) => ({ ...boxOf(outline), halves: [], face })));
    this.slack = 1e-6 * Math.hypot(...subtract(this.root.high, this.root.low));
  }

  /** Of the whole box around the faces. */
  get centre(): Point {
    return add(this.root.low, this.root.high).map((value) => value / 2);
  }

  /** Its index. For a point on none, that of a face near it, or else -1. */
  find(point: Point): number {
    const { slack } = this;
    let best = { face: -1, height: Infinity, isOver: false };
    for (const waiting = [this.root]; waiting.length > 0;) {
      const { low, high, halves, face } = waiting.pop() as Node;
      if (point.some((value, axis) => value < low[axis] - slack || value > high[axis] + slack)) continue;
      waiting.push(...halves);
      if (face < 0) continue;
      const place = locate(this.faces[face], point);
      if (place.isOver === best.isOver ? place.height < best.height : place.isOver) best = { face, ...place };
    }
    return best.face;
  }
}
