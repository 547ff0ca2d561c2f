/** Where two faces were meshed apart, their chords differ along a curved edge, and leave slits that are no openings. */
import { clamp } from "../../math/scalar";
import { addScaledVec3, cross3Vec3, distVec3, dotVec3, lenVec3, subVec3, vec3 } from "../../math/vector";
import type { Surface } from "./surface";

/** The most that a crack may be wide: as a share of the part's size, and of the length of its own border. */
const [WIDTH_BY_SIZE, WIDTH_BY_BORDER] = [4e-3, 0.04];
/** A long border is tested at this many of its edges. */
const SAMPLES = 200;
/** The most that all cracks may be of a surface. A narrow strip has a border like a crack's. */
const SHARE_OF_AREA = 0.01;

export interface Crack {
  /** The triangles beside it, and a point of it. */
  faces: number[];
  point: number[];
  /** The area vector of the surface that would fill it. */
  filling: number[];
}

/** An edge, and how many more triangles run along it forwards than backwards. */
type Border = [edge: number, flow: number];

/** Groups the borders that hang together. */
function loopsOf({ starts, ends }: Surface, borders: Border[]): Border[][] {
  const atVertex = new Map<number, Border[]>();
  for (const border of borders) {
    for (const vertex of [starts[border[0]], ends[border[0]]])
      atVertex.set(vertex, [...(atVertex.get(vertex) ?? []), border]);
  }
  const left = new Set(borders);
  const loops: Border[][] = [];
  for (const first of left) {
    const loop = new Set([first]);
    for (const border of loop) {
      left.delete(border);
      for (const vertex of [starts[border[0]], ends[border[0]]])
        for (const other of atVertex.get(vertex) ?? []) loop.add(other);
    }
    loops.push([...loop]);
  }
  return loops;
}

/** A loop is a crack if each of its edges has another near it that runs the other way. */
function crackAlong({ triangles, starts, ends, faces }: Surface, loop: Border[]): Crack | null {
  const point = triangles.point(starts[loop[0][0]]);
  const filling = vec3();
  const sides = loop.map(([edge, flow]) => {
    const [from, to] = [starts[edge], ends[edge]].map((vertex) => subVec3(triangles.point(vertex), point, vec3()));
    addScaledVec3(filling, cross3Vec3(from, to, vec3()), -flow / 2, filling);
    return { from, way: subVec3(to, from, vec3()), flow };
  });
  const length = sides.reduce((sum, { way }) => sum + lenVec3(way), 0);
  const width = Math.min(triangles.size * WIDTH_BY_SIZE, length * WIDTH_BY_BORDER);
  const hasOpposite = (side: (typeof sides)[number]): boolean => {
    const middle = addScaledVec3(side.from, side.way, 0.5);
    return sides.some(({ from, way, flow }) => {
      // The end of a crack may be a short edge across it.
      if (lenVec3(side.way) > width && dotVec3(way, side.way) * flow * side.flow >= 0) return false;
      const share = clamp(dotVec3(subVec3(middle, from, vec3()), way) / dotVec3(way, way), 0, 1);
      return distVec3(addScaledVec3(from, way, share), middle) <= width;
    });
  };
  const stride = Math.ceil(sides.length / SAMPLES);
  const isSlit =
    lenVec3(filling) <= (width * length) / 4 && sides.every((side, i) => i % stride !== 0 || hasOpposite(side));
  return isSlit ? { faces: loop.map(([edge]) => faces[edge]), point, filling: [...filling] } : null;
}

/**
 * The borders of a surface, if all are cracks. Null if it has an opening.
 *
 * @param signs For each triangle, -1 if it is to be taken as turned over, and else 1.
 */
export function cracksOf(surface: Surface, signs: Int8Array): Crack[] | null {
  const { triangles, starts, faces } = surface;
  const borders: Border[] = [];
  starts.forEach((start, edge) => {
    const ring = surface.ringOf(edge);
    if (ring.some((other) => other < edge)) return;
    const flow = ring.reduce((sum, each) => sum + signs[faces[each]] * (starts[each] === start ? 1 : -1), 0);
    if (flow !== 0) borders.push([edge, flow]);
  });
  const cracks = loopsOf(surface, borders).map((loop) => crackAlong(surface, loop));
  if (!cracks.every((crack) => crack !== null)) return null;
  const lacking = cracks.reduce((sum, { filling }) => sum + lenVec3(filling), 0);
  return lacking <= triangles.area() * SHARE_OF_AREA ? cracks : null;
}
