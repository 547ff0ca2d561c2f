import { Geometry, Mesh } from "cutaway";

/** The six sides of a box, each as four corners that run anticlockwise from outside. */
export function boxSides([x0, y0, z0], [x1, y1, z1]) {
  const corner = (i) => [i & 1 ? x1 : x0, i & 2 ? y1 : y0, i & 4 ? z1 : z0];
  return ["0231", "4576", "0154", "2673", "0462", "1375"].map((side) => [...side].map((i) => corner(Number(i))));
}

export const insideOut = (polygons) => polygons.map((polygon) => polygon.toReversed());

/** A mesh of convex polygons, which share no vertices. */
export function meshOf(owner, polygons, cfg) {
  const positions = polygons.flatMap((p) => p.slice(2).flatMap((_, i) => [p[0], p[i + 1], p[i + 2]].flat()));
  const indices = Array.from({ length: positions.length / 3 }, (_, i) => i);
  return new Mesh(owner, { geometry: new Geometry(owner, { positions, indices }), ...cfg });
}

/** The points of an arc in the XY plane, with both ends. Angles are in degrees. */
export function arc([x, y], radius, steps, from = 0, to = 360) {
  return Array.from({ length: steps + 1 }, (_, i) => {
    const turn = ((from + ((to - from) * i) / steps) * Math.PI) / 180;
    return [x + radius * Math.cos(turn), y + radius * Math.sin(turn)];
  });
}

/** The wall over a line of the XY plane, from -half to half along Z. It faces the line's right. */
export function wall(line, half) {
  return line.slice(1).map((b, i) => [
    [...line[i], -half],
    [...b, -half],
    [...b, half],
    [...line[i], half],
  ]);
}

/** A closed tube along Z. */
export function tube(bore, outside, sides, half) {
  const [inner, outer] = [bore, outside].map((diameter) => arc([0, 0], diameter / 2, sides));
  const end = (z) =>
    inner.slice(1).map((_, i) => [inner[i], outer[i], outer[i + 1], inner[i + 1]].map((p) => [...p, z]));
  return [...wall(outer, half), ...insideOut(wall(inner, half)), ...end(half), ...insideOut(end(-half))];
}
