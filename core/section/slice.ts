import type { ObjectTable } from "../store/object-table";
import { type SectionPlane, dotAt } from "./plane";
import { Welder } from "./welder";

/** A few roundings of a float, as a fraction of its size. */
const ROUNDING = 4e-7;

/** Files hold translations as floats up to about here. Site coordinates, which are larger, come as doubles. */
const FLOAT_TRANSLATIONS = 256;

/** The segments in which a plane meets a row's triangles. Each has the back of its triangle on its left. */
export interface Slice {
  welder: Welder;
  /** The numbers of each segment's first and last point. */
  ends: number[];
}

/** Of the vertices of the shape that is being sliced, above the plane. */
let heights = new Float64Array(1024);

/** The largest coordinate that a row's vertices can have before it is translated, which their rounding follows. */
function magnitudeOf(objects: ObjectTable, row: number): number {
  const { slab, boundsAt } = objects.shape(row);
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const at = row * 9 + axis * 3;
    const scale = Math.max(Math.abs(objects.axes[at]), Math.abs(objects.axes[at + 1]), Math.abs(objects.axes[at + 2]));
    sum += scale * Math.max(Math.abs(slab[boundsAt + axis]), Math.abs(slab[boundsAt + axis + 3]));
  }
  return sum;
}

function remotenessOf({ translations }: ObjectTable, row: number): number {
  return Math.abs(translations[row * 3]) + Math.abs(translations[row * 3 + 1]) + Math.abs(translations[row * 3 + 2]);
}

/** How far below a plane a vertex of a row may lie and still count as in it. */
export function roundingOf(objects: ObjectTable, row: number): number {
  return ROUNDING * (magnitudeOf(objects, row) + Math.min(remotenessOf(objects, row), FLOAT_TRANSLATIONS));
}

/** A vertex in the plane counts as cut away. So a slab is sliced at its top face, and a wall that stands there is not. */
export function sliceRow(objects: ObjectTable, row: number, plane: SectionPlane): Slice {
  const { slab, positionsAt, vertexCount, indices } = objects.shape(row);
  const { axes, translations } = objects;
  const inShape = (axis: ArrayLike<number>): number[] => [
    dotAt(axis, axes, row * 9),
    dotAt(axis, axes, row * 9 + 3),
    dotAt(axis, axes, row * 9 + 6),
    dotAt(axis, translations, row * 3),
  ];
  const [normal, xAxis, yAxis] = [inShape(plane.equation), inShape(plane.xAxis), inShape(plane.yAxis)];
  const offset = normal[3] + plane.equation[3];
  if (heights.length < vertexCount) heights = new Float64Array(vertexCount);
  for (let i = 0; i < vertexCount; i++) heights[i] = dotAt(normal, slab, positionsAt + i * 3) + offset;

  const level = -roundingOf(objects, row);
  /** For each segment, the kept and the lost vertex of the side where it starts, then of the side where it ends. */
  const sides: number[] = [];
  for (let i = 0; i < indices.length; i += 3) {
    const a = indices[i];
    const b = indices[i + 1];
    const c = indices[i + 2];
    const kept = (heights[a] < level ? 1 : 0) | (heights[b] < level ? 2 : 0) | (heights[c] < level ? 4 : 0);
    if (kept === 0 || kept === 7 || Number.isNaN(heights[a] + heights[b] + heights[c])) continue;
    if (kept === 1) sides.push(a, c, a, b);
    else if (kept === 2) sides.push(b, a, b, c);
    else if (kept === 4) sides.push(c, b, c, a);
    else if (kept === 6) sides.push(b, a, c, a);
    else if (kept === 5) sides.push(c, b, a, b);
    else sides.push(a, c, b, c);
  }

  const tolerance = ROUNDING * magnitudeOf(objects, row) + 16 * Number.EPSILON * remotenessOf(objects, row);
  const welder = new Welder(tolerance, sides.length / 4);
  const ends: number[] = [];
  for (let i = 0; i < sides.length; i += 2) {
    const t = Math.min(1, heights[sides[i]] / (heights[sides[i]] - heights[sides[i + 1]]));
    const from = positionsAt + sides[i] * 3;
    const to = positionsAt + sides[i + 1] * 3;
    const x = dotAt(xAxis, slab, from) * (1 - t) + dotAt(xAxis, slab, to) * t;
    const y = dotAt(yAxis, slab, from) * (1 - t) + dotAt(yAxis, slab, to) * t;
    ends.push(welder.add(x + xAxis[3], y + yAxis[3]));
  }
  if (objects.isMirrored(row) !== objects.surface(row).variant.clockwise) ends.reverse();
  return { welder, ends };
}
