import { farthestAlong, nearestAlong } from "../math/bounds";
import { cross3Vec3, dotVec3, lenVec3, normalizeVec3 } from "../math/vector";
import { SectionPlane } from "../section/plane";
import type { Plane } from "./half-spaces";
import type { CuttingPlane, SectionOptions } from "./types";

function checkVector(name: string, value: ArrayLike<number> | undefined): number[] {
  const vector = Array.from(value ?? []);
  if (vector.length === 3 && vector.every(Number.isFinite)) return vector;
  throw new TypeError(`drawSection: ${name} must be three finite numbers, not ${value && `[${vector.join(", ")}]`}`);
}

function checkDirection(name: string, value: ArrayLike<number> | undefined): number[] {
  const vector = checkVector(name, value);
  if (lenVec3(vector) > 0) return normalizeVec3(vector);
  throw new RangeError(`drawSection: ${name} has no length; give a direction, such as [0, 1, 0]`);
}

function equationOf(cut: CuttingPlane | undefined, prefix = ""): number[] {
  const pos = checkVector(`${prefix}pos`, cut?.pos);
  // A subclass of Clip may mean the other side by `dir`.
  const normal = checkDirection(`${prefix}dir`, (cut as { _cutDir?: number[] })._cutDir ?? cut?.dir);
  return [...normal, -dotVec3(normal, pos)];
}

/** What a drawing shows, and its coordinates: x to the right, y up, and z from the plane towards the eye. */
export class View {
  readonly plane: SectionPlane;
  readonly depth: number;
  /** The other planes that trim the drawing, in the world. */
  readonly clips: Plane[];

  constructor(options: SectionOptions) {
    const equation = equationOf(options);
    const { depth = Infinity, clips = [] } = options;
    const up = options.up && checkDirection("up", options.up);
    if (up && lenVec3(cross3Vec3(up, equation, [0, 0, 0])) < 1e-6)
      throw new RangeError("drawSection: up runs along dir; give a direction that lies in the plane");
    if (typeof depth !== "number" || !(depth >= 0))
      throw new RangeError(`drawSection: depth must be a distance of 0 or more, not ${depth}`);
    this.plane = new SectionPlane(equation, up);
    this.depth = depth;
    this.clips = clips.map((clip, i) => equationOf(clip, `clips[${i}].`)).filter((clip) => !this.plane.equals(clip));
  }

  /** Whether anything in a box of the world may be in the drawing. */
  reaches(boxes: ArrayLike<number>, at: number, margin: number): boolean {
    const { equation } = this.plane;
    return (
      nearestAlong(equation, 0, boxes, at) <= margin &&
      farthestAlong(equation, 0, boxes, at) >= -this.depth - margin &&
      this.clips.every((clip) => nearestAlong(clip, 0, boxes, at) <= margin)
    );
  }

  /** A direction of the world, in the view. */
  turn(vector: ArrayLike<number>): number[] {
    const { xAxis, yAxis, equation } = this.plane;
    return [dotVec3(xAxis, vector), dotVec3(yAxis, vector), dotVec3(equation, vector)];
  }

  /** A point of the world, in the view. */
  place(point: ArrayLike<number>): number[] {
    const [x, y, z] = this.turn(point);
    return [x, y, z + this.plane.equation[3]];
  }

  /** A plane of the world, in the view. */
  placePlane(plane: Plane): Plane {
    const [a, b, c] = this.turn(plane);
    return [a, b, c, plane[3] - c * this.plane.equation[3]];
  }

  /**
   * The planes that bound the view, in its own coordinates. As on the screen, what lies in a cutting plane counts as
   * cut away. What lies at the full depth is kept.
   *
   * @param rounding How far from a plane a point may be, and still lie in it.
   */
  bounds(rounding: number, except?: Plane): Plane[] {
    const clips = this.clips.filter((clip) => clip !== except).map((clip) => this.placePlane(clip));
    const planes = [[0, 0, 1, 0], ...clips].map(([a, b, c, d]) => [a, b, c, d + rounding]);
    return this.depth < Infinity ? [...planes, [0, 0, -1, -this.depth - rounding]] : planes;
  }
}
