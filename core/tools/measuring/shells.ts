/** The closed shells of a surface, and the volume that they enclose. */
import { emptyBox, growBox } from "../../math/bounds";
import { cross3Vec3, dotVec3, lenVec3, subVec3 } from "../../math/vector";
import { type Crack, cracksOf } from "./cracks";
import type { Surface } from "./surface";
import type { Triangles } from "./triangles";

export interface Shell {
  triangles: Triangles;
  members: number[];
  /** For each of `triangles`, -1 if it must be turned over to agree with its neighbours, and else 1. */
  signs: Int8Array;
  /** Negative if it faces inwards. */
  volume: number;
}

/**
 * Makes neighbours agree, across the edges that have just two triangles. Each patch that is found so keeps the winding
 * that most of its area has.
 */
function orient(surface: Surface): Int8Array {
  const { triangles, starts, faces, next } = surface;
  const signs = new Int8Array(triangles.count);
  for (let seed = 0; seed < signs.length; seed++) {
    if (signs[seed] !== 0) continue;
    signs[seed] = 1;
    const patch = [seed];
    for (const face of patch) {
      for (const edge of surface.edgesOf(face)) {
        const twin = next[edge];
        if (next[twin] !== edge || signs[faces[twin]] !== 0) continue;
        signs[faces[twin]] = starts[twin] === starts[edge] ? -signs[face] : signs[face];
        patch.push(faces[twin]);
      }
    }
    const turned = patch.filter((face) => signs[face] < 0);
    if (turned.length > 0 && triangles.area(turned) * 2 > triangles.area(patch))
      for (const face of patch) signs[face] *= -1;
  }
  return signs;
}

/** Null if the surface has an opening, has a crack that is not to be filled, or encloses nothing. */
export function shellsOf(surface: Surface, fillsCracks: boolean): Shell[] | null {
  const { triangles } = surface;
  const signs = orient(surface);
  const cracks = cracksOf(surface, signs);
  if (!cracks || (cracks.length > 0 && !fillsCracks)) return null;
  const cracksBeside = new Map<number, Crack[]>();
  for (const crack of cracks) {
    for (const face of crack.faces) cracksBeside.set(face, [...(cracksBeside.get(face) ?? []), crack]);
  }

  const shells: Shell[] = [];
  const isTaken = new Uint8Array(triangles.count);
  for (const seed of surface.faces) {
    if (isTaken[seed]) continue;
    const [members, crossed] = [[] as number[], new Set<Crack>()];
    const take = (face: number): void => {
      if (!isTaken[face]) members.push(face);
      isTaken[face] = 1;
    };
    take(seed);
    for (const face of members) {
      surface.neighboursOf(face).forEach(take);
      for (const crack of cracksBeside.get(face) ?? []) {
        if (!crossed.has(crack)) crack.faces.forEach(take);
        crossed.add(crack);
      }
    }
    // By the divergence theorem: the cones from one apex to every triangle, and to what fills the cracks.
    const [apex] = triangles.cornersOf(seed);
    const cone = (point: number[], areaVector: number[]): number =>
      dotVec3(subVec3(point, apex, [0, 0, 0]), areaVector) / 3;
    let volume = 0;
    for (const face of members)
      volume += signs[face] * cone(triangles.point(triangles.indices[face * 3]), triangles.areaVector(face));
    for (const { point, filling } of crossed) volume += cone(point, filling);
    // A sheet that is given once for each side has no border, and no inside either.
    if (Math.abs(volume) > (triangles.area(members) * triangles.rounding) / 8)
      shells.push({ triangles, members, signs, volume });
  }
  return shells.length > 0 ? shells : null;
}

/** By the solid angles of its triangles (Van Oosterom and Strackee, 1983). */
function surrounds({ triangles, members, signs }: Shell, point: number[]): boolean {
  let sum = 0;
  for (const face of members) {
    const [a, b, c] = triangles.cornersOf(face).map((corner) => subVec3(corner, point));
    const [la, lb, lc] = [a, b, c].map(lenVec3);
    const below = la * lb * lc + dotVec3(a, b) * lc + dotVec3(b, c) * la + dotVec3(c, a) * lb;
    sum += signs[face] * 2 * Math.atan2(dotVec3(a, cross3Vec3(b, c, [0, 0, 0])), below);
  }
  return Math.abs(sum) > 3 * Math.PI;
}

/**
 * The volume of one part's shells, which share an origin. A shell within another that faces the other way is a
 * cavity. Any other counts in full, also if it is inside out.
 */
export function enclosedVolume(shells: Shell[]): number {
  if (shells.every(({ volume }) => volume * shells[0].volume > 0)) {
    return Math.abs(shells.reduce((sum, { volume }) => sum + volume, 0));
  }
  const placed: { shell: Shell; box: Float64Array; weight: number }[] = [];
  for (const shell of shells.toSorted((a, b) => Math.abs(b.volume) - Math.abs(a.volume))) {
    const points = shell.members.flatMap((face) => shell.triangles.cornersOf(face));
    const box = emptyBox();
    for (const point of points) growBox(box, 0, [...point, ...point], 0);
    const around = placed.findLast(
      (other) => other.box.every((x, i) => (i < 3 ? x <= box[i] : x >= box[i])) && surrounds(other.shell, points[0]),
    );
    placed.push({ shell, box, weight: around?.weight ?? Math.sign(shell.volume) });
  }
  return placed.reduce((sum, { shell, weight }) => sum + weight * shell.volume, 0);
}
