import { mat4ToEuler } from "../math/compose";
import { inverseMat4, mat4, transformPoint3 } from "../math/matrix";
import { DEGTORAD, RADTODEG } from "../math/scalar";
import type { Vector } from "../math/types";
import { addScaledVec3, cross3Vec3, dotVec3, normalizeVec3, subVec3, vec3 } from "../math/vector";
import { CELL_TRIANGLES, type HeightField } from "./height-field";

export type Placement = [position: number[], rotation: number[]];

/** A rectangle in the world, with axes of length 1. */
interface Base {
  center: Vector;
  right: Vector;
  up: Vector;
  forward: Vector;
  width: number;
  length: number;
}

/** A height field as it lies in the world, where Y is up. */
export class Ground {
  private readonly fieldFromWorld: Float64Array;

  constructor(
    private readonly field: HeightField,
    private readonly worldFromField: Float64Array,
  ) {
    this.fieldFromWorld = inverseMat4(worldFromField, mat4());
  }

  /** The height of the surface over a place, or undefined beyond its rim. */
  heightAt(x: number, z: number): number | undefined {
    const y = this.nearestHeight(x, z);
    const local = this.toField([x, y, z]);
    return this.field.contains(local[0], local[2]) ? y : undefined;
  }

  /** Tilts a rectangle to the slope under its corners, and lowers it until it touches. */
  rest(x: number, z: number, width: number, length: number, heading: number): Placement {
    const [sine, cosine] = [Math.sin(heading * DEGTORAD), Math.cos(heading * DEGTORAD)];
    // A base with no extent still needs a slope.
    const least = this.field.cellSize / 1000;
    const [across, along] = [Math.max(width, least), Math.max(length, least)];
    const corners = [-0.5, 0.5].flatMap((v) =>
      [-0.5, 0.5].map((u) => {
        const cornerX = x + u * across * cosine + v * along * sine;
        const cornerZ = z - u * across * sine + v * along * cosine;
        return [cornerX, this.nearestHeight(cornerX, cornerZ), cornerZ];
      }),
    );
    const [a, b, c, d] = corners.map((corner) => corner[1]);
    const forward = normalizeVec3([sine, (c + d - a - b) / 2 / along, cosine]);
    const up = normalizeVec3(cross3Vec3(forward, [cosine, (b + d - a - c) / 2 / across, -sine], vec3()));
    const right = cross3Vec3(up, forward, vec3());
    const center = [x, (a + b + c + d) / 4, z];
    const lift = this.highestAbove({ center, right, up, forward, width: across, length: along });
    if (lift === -Infinity)
      return [
        [x, 0, z],
        [0, heading, 0],
      ];
    return [[x, center[1] + lift, z], eulerNear(heading, [...right, 0, ...up, 0, ...forward, 0])];
  }

  private toField(point: Vector): Float64Array {
    return transformPoint3(this.fieldFromWorld, point);
  }

  /** Like `heightAt`, but as if the rim went on outwards. */
  private nearestHeight(x: number, z: number): number {
    const clearance = (y: number): number => {
      const local = this.toField([x, y, z]);
      return local[1] - this.field.heightAt(local[0], local[2]);
    };
    const [sideways, upwards, forwards] = this.fieldFromWorld.subarray(4, 7);
    const guess = 0 - clearance(0) / upwards;
    if (Math.hypot(sideways, forwards) <= 1e-12 * Math.abs(upwards)) return guess;

    // A vertical line crosses the cells of a tilted field, so the surface is bracketed and then closed in on.
    let reach = this.field.cellSize / Math.abs(upwards);
    for (let i = 0; i < 40 && clearance(guess - reach) * clearance(guess + reach) > 0; i++) reach *= 2;
    let y = guess;
    for (let i = 0; i < 52; i++) y -= Math.sign(clearance(y) * upwards) * (reach /= 2);
    return y;
  }

  /** How far the highest ground under a rectangle lies above it. -Infinity if there is no ground under it. */
  private highestAbove(base: Base): number {
    const { field } = this;
    const { center, right, up, forward, width, length } = base;
    const corners = [-0.5, 0.5].flatMap((u) =>
      [-0.5, 0.5].map((v) => {
        const [x, , z] = addScaledVec3(addScaledVec3(center, right, u * width, vec3()), forward, v * length);
        return this.toField([x, this.nearestHeight(x, z), z]);
      }),
    );
    const [columns, rows] = [corners.map(([x]) => field.columnAt(x)), corners.map(([, , z]) => field.rowAt(z))];
    const region = field.crop({
      left: Math.floor(Math.min(...columns)) - 1,
      top: Math.floor(Math.min(...rows)) - 1,
      right: Math.ceil(Math.max(...columns)) + 1,
      bottom: Math.ceil(Math.max(...rows)) + 1,
    });

    /** A point of the field as where it falls on the base, across and along, and how far it falls to get there. */
    const overBase = (column: number, row: number): Vector => {
      const point = [field.xOf(column), field.get(column, row), field.zOf(row)];
      const offset = subVec3(transformPoint3(this.worldFromField, point), center);
      const drop = dotVec3(offset, up) / up[1];
      offset[1] -= drop;
      return [dotVec3(offset, right), dotVec3(offset, forward), drop];
    };
    let highest = -Infinity;
    for (let row = region.top; row < region.bottom; row++) {
      for (let column = region.left; column < region.right; column++) {
        for (const triangle of CELL_TRIANGLES) {
          let polygon = triangle.map(([across, down]) => overBase(column + across, row + down));
          for (const side of [-1, 1]) polygon = clip(clip(polygon, 0, side, width / 2), 1, side, length / 2);
          for (const corner of polygon) highest = Math.max(highest, corner[2]);
        }
      }
    }
    return highest;
  }
}

/** The part of a polygon that reaches no further than a limit, on one side along an axis (Sutherland and Hodgman). */
function clip(polygon: Vector[], axis: number, side: number, limit: number): Vector[] {
  return polygon.flatMap((point, i) => {
    const next = polygon[(i + 1) % polygon.length];
    const [spare, nextSpare] = [limit - side * point[axis], limit - side * next[axis]];
    const kept = spare >= 0 ? [point] : [];
    if (spare * nextSpare >= 0) return kept;
    return [...kept, addScaledVec3(point, subVec3(next, point, vec3()), spare / (spare - nextSpare), vec3())];
  });
}

/** Of the Euler angles that make a rotation, those that read as a heading and a tilt. */
function eulerNear(heading: number, matrix: Vector): number[] {
  let [x, y, z] = mat4ToEuler(matrix).map((angle) => angle * RADTODEG);
  if (Math.abs(x) > 90) [x, y, z] = [x - Math.sign(x) * 180, 180 - y, z > 0 ? z - 180 : z + 180];
  return [x, y + 360 * Math.round((heading - y) / 360), z];
}
