import type { Shape } from "../store/shape";
import type { Mesh } from "./simplify";

/** A smaller shape has nothing to spare. */
const LEAST_TRIANGLES = 24;

export function isWorthSimplifying({ topology, indices }: Shape): boolean {
  return topology === "triangles" && indices.length >= LEAST_TRIANGLES * 3;
}

/** A copy, since a shape's arrays lie in slabs that it shares. */
export function meshOf({ positions, indices, normals, uv, uv2, colors }: Shape): Mesh {
  const painted = [uv, uv2, colors].filter((array) => array !== null).map((array) => array.slice());
  return { positions: positions.slice(), indices: indices.slice(), normals: normals?.slice() ?? null, painted };
}
