import type { AnyGeometry } from "../geometry/geometry";
import type { Shape } from "../store/shape";

/** A face of a CAD model's body, such as the wall of a hole: a run of its geometry's indices. */
export interface BrepFace {
  /** Its number among the faces of its body, from 0. */
  readonly index: number;
  /** What the file calls it. Most give it no name, and this is empty. */
  readonly name: string;
  readonly firstIndex: number;
  readonly indexCount: number;
}

/** By shape, so that they go when a geometry is given other arrays. */
const facesOfShapes = new WeakMap<Shape, readonly BrepFace[]>();

/** Tells picks the faces of a geometry, in the order of its indices. */
export function nameFaces(geometry: Pick<AnyGeometry, "_shape">, faces: readonly BrepFace[]): void {
  facesOfShapes.set(geometry._shape, faces);
}

export function facesOf(shape: Shape): readonly BrepFace[] | undefined {
  return facesOfShapes.get(shape);
}

/** The face that holds a place among a shape's indices. */
export function faceAt(shape: Shape, place: number): BrepFace | undefined {
  return facesOfShapes.get(shape)?.findLast(({ firstIndex }) => firstIndex <= place);
}
