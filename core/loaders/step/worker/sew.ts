/** Most IGES files hold a solid as loose surfaces, facing either way. This finds the solids again. */
import { cross3Vec3, dotVec3, subVec3 } from "../../../math/vector";
import { type Face, extentOf, pointsOf, rimOf, sideKey } from "./faces";

/** Of the model's size: how far apart the rims of neighbours may be. */
const GAP = 1e-5;

interface Neighbour {
  face: number;
  /** Faces that look the same way run along their common side in opposite directions. */
  agrees: boolean;
}

/** A side of a face's rim, and which way the face runs along it. */
interface Use {
  face: number;
  rises: boolean;
}

function findSides(faces: Face[], gap: number): Use[][] {
  const positions = faces.flatMap((face) => face.positions);
  const points = pointsOf(positions, extentOf(positions) * gap || 1);
  const sides = new Map<number, Use[]>();
  let firstVertex = 0;
  for (const [face, { indices, positions }] of faces.entries()) {
    const corners = indices.map((index) => index + firstVertex);
    for (const [from, to] of rimOf(corners, points)) {
      const [key, use] = [sideKey(points, from, to), { face, rises: points[from] < points[to] }];
      if (!sides.get(key)?.push(use)) sides.set(key, [use]);
    }
    firstVertex += positions.length / 3;
  }
  return [...sides.values()];
}

/** Where more than two faces share a side, solids touch there, and it joins none. */
function findNeighbours(faces: Face[]): Neighbour[][] {
  const neighbours = faces.map((): Neighbour[] => []);
  for (const [a, b, third] of findSides(faces, GAP)) {
    if (!b || third) continue;
    neighbours[a.face].push({ face: b.face, agrees: a.rises !== b.rises });
    neighbours[b.face].push({ face: a.face, agrees: a.rises !== b.rises });
  }
  return neighbours;
}

function turnOver(face: Face): Face {
  return { ...face, indices: face.indices.toReversed(), normals: face.normals?.map((x) => -x) ?? null };
}

/** Six times the volume that faces enclose, negative if they look inwards. */
function signedVolume(shell: Face[]): number {
  const origin = shell[0].positions;
  let volume = 0;
  for (const { positions, indices } of shell) {
    const corner = (i: number): Float64Array => subVec3(positions.slice(indices[i] * 3, indices[i] * 3 + 3), origin);
    for (let i = 0; i < indices.length; i += 3) volume += dotVec3(corner(i), cross3Vec3(corner(i + 1), corner(i + 2)));
  }
  return volume;
}

/** Whether faces make a solid as they are: the sides of their rims pair off exactly, and they look outwards. */
export function isWatertight(faces: Face[]): boolean {
  const isPaired = ([a, b]: Use[]): boolean => b !== undefined && a.rises !== b.rises;
  return faces.length > 0 && findSides(faces, 1e-12).every(isPaired) && signedVolume(faces) > 0;
}

/** Groups faces into shells by the sides that they share, and turns those of each shell outwards. */
export function sew(faces: Face[]): Face[][] {
  const neighbours = findNeighbours(faces);
  const isTaken = new Uint8Array(faces.length);
  const shells: Face[][] = [];
  for (const first of faces.keys()) {
    if (isTaken[first]) continue;
    isTaken[first] = 1;
    const members = [{ face: first, isTurned: false }];
    for (const member of members) {
      for (const { face, agrees } of neighbours[member.face]) {
        if (!isTaken[face]) members.push({ face, isTurned: agrees === member.isTurned });
        isTaken[face] = 1;
      }
    }
    members.sort((a, b) => a.face - b.face);
    const shell = members.map(({ face, isTurned }) => (isTurned ? turnOver(faces[face]) : faces[face]));
    shells.push(signedVolume(shell) < 0 ? shell.map(turnOver) : shell);
  }
  return shells;
}
