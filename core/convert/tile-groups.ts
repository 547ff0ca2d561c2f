/**
 * Sorts a tile's parts into the groups that each become a glTF primitive, and puts them on a grid.
 *
 * Merged parts share one grid across all tiles, with a step of the tolerance. So a corner that two of them share stays
 * shared, faces that lie in one plane along the axes stay in one, and round coordinates stay exact.
 */
import { composeMat4, decomposeMat4 } from "../math/compose";
import { determinantMat4, identityMat4, mat4 } from "../math/matrix";
import { ATTRIBUTES } from "../tiles/tile-format";
import type { Assembly } from "./assembly";
import { INSTANCE_GRAIN } from "./glb-writer";
import { largestScaleOf } from "./part-table";
import { type PlainShape, packedBytesOf } from "./shape-table";
import { instancingPays } from "./tile-costs";

/** A part as a tile holds it: in full, or as a stand-in. */
export interface Piece {
  part: number;
  /** One object for all the pieces of a tile that share it. */
  shape: PlainShape;
}

/** In steps: the largest part that floats can hold within the tolerance once it has been rounded to the grid. */
export const LARGEST_ON_GRID = 2 ** 21;

/** In steps: the parts of a group lie in one cell of this size, so that their coordinates fit in 24 bits. */
const CELL = 3_500_000;

/**
 * An instance is off by its shape's rounding, its translation's, its rotation's and what `EqualShapes` allows.
 * Each gets one of this many shares of the tolerance.
 */
export const TOLERANCE_SHARES = 4;

export interface Instance {
  part: number;
  /** In the group's steps. */
  translation: number[];
  rotation: number[];
  scale: number[];
}

export interface Group {
  material: number;
  isHidden: boolean;
  /** With the matrix that takes each to the group's coordinates. */
  pieces: (Piece & { matrix: Float64Array })[];
  /** Where those coordinates lie in the glTF's scene. With a matrix, they are floats, on no grid. */
  frame: { translation: number[]; step: number } | { matrix: Float64Array };
  /** Of its one piece. */
  instances?: Instance[];
}

/** Takes the columns of `m` times `factor`, and then moves by `offset` times it. */
function rescaled(m: Float64Array, offset: ArrayLike<number>, factor: number): Float64Array {
  const result = identityMat4();
  for (let axis = 0; axis < 3; axis++) {
    for (let column = 0; column < 12; column += 4) result[column + axis] = m[column + axis] * factor;
    result[12 + axis] = (m[12 + axis] - offset[axis]) * factor;
  }
  return result;
}

/** The most that the rotation and scale of two matrices can put a vector of length 1 apart. */
function distanceOf(a: Float64Array, b: Float64Array): number {
  let squared = 0;
  for (let i = 0; i < 11; i++) squared += (a[i] - b[i]) ** 2;
  return Math.sqrt(squared);
}

/** How far its farthest vertex lies from its first. */
function reachOf({ positions: p }: PlainShape): number {
  let squared = 0;
  for (let at = 3; at < p.length; at += 3) {
    squared = Math.max(squared, (p[at] - p[0]) ** 2 + (p[at + 1] - p[1]) ** 2 + (p[at + 2] - p[2]) ** 2);
  }
  return Math.sqrt(squared);
}

function push<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}

class Grouper {
  readonly groups: Group[] = [];
  private readonly merged = new Map<string, Group>();
  /** In steps from the model's origin. */
  private readonly middle: number[];

  constructor(
    private readonly assembly: Assembly,
    pieces: readonly Piece[],
    private readonly step: number,
  ) {
    const { parts, origin, materials } = assembly;
    const box = parts.boxAround(pieces.map(({ part }) => part));
    this.middle = origin.map((x, axis) => Math.round(((box[axis] + box[axis + 3]) / 2 - x) / step));
    const byShape = new Map<PlainShape, Piece[]>();
    const rest: Piece[] = [];
    for (const piece of pieces) {
      // A volume's thickness is in the shape's own units.
      const hasVolume = materials.materials[parts.materials[piece.part]].config.thickness;
      if (hasVolume || parts.sizeOf(piece.part) > LARGEST_ON_GRID * step) this.addExact(piece);
      else push(byShape, piece.shape, piece);
    }
    for (const [shape, copies] of byShape) {
      const bytes = packedBytesOf(shape);
      // Other readers instance only triangles.
      const pays = (count: number): boolean => shape.topology === "triangles" && instancingPays(bytes, count);
      for (const alike of pays(copies.length) ? this.sortCopies(copies) : [copies]) {
        for (const piece of pays(alike.length) ? this.addInstances(alike) : alike) rest.push(piece);
      }
    }
    for (const piece of rest.sort((a, b) => a.part - b.part)) this.addMerged(piece);
  }

  /** The middle of its cell, in the glTF's scene. */
  private cellOf(part: number): number[] {
    const { parts, origin } = this.assembly;
    return this.middle.map((middle, axis) => {
      const cell = Math.round(((parts.middleOf(part, axis) - origin[axis]) / this.step - middle) / CELL);
      return Number(((middle + cell * CELL) * this.step).toPrecision(15));
    });
  }

  private lookOf(part: number): Pick<Group, "material" | "isHidden"> {
    const { materials, areHidden } = this.assembly.parts;
    return { material: materials[part], isHidden: areHidden[part] };
  }

  /** Into the sets that can be instances of one node. */
  private sortCopies(copies: Piece[]): Iterable<Piece[]> {
    const { parts } = this.assembly;
    const sets = new Map<string, Piece[]>();
    for (const piece of copies) {
      const { part } = piece;
      const isMirrored = determinantMat4(parts.matrixOf(part)) < 0;
      push(sets, `${parts.materials[part]} ${parts.areHidden[part]} ${isMirrored} ${this.cellOf(part)}`, piece);
    }
    return sets.values();
  }

  /** Gives back those that no translation, rotation and scale can place within the tolerance. */
  private addInstances(copies: Piece[]): Piece[] {
    const { parts, origin } = this.assembly;
    const [{ shape, part: first }] = copies;
    const step = this.step / TOLERANCE_SHARES;
    const cell = this.cellOf(first);
    const reach = reachOf(shape);
    const pivot = shape.positions.subarray(0, 3);
    // The shape is stored at its largest, and mirrored if they are: not every reader can mirror an instance.
    const size = copies.reduce((most, { part }) => Math.max(most, largestScaleOf(parts.matrixOf(part))), 0);
    const sizes = [determinantMat4(parts.matrixOf(first)) < 0 ? -size : size, size, size];
    if (!(reach * size <= LARGEST_ON_GRID * step)) return copies;

    const instances: Instance[] = [];
    const round = (value: number): number => Math.round(value / INSTANCE_GRAIN) * INSTANCE_GRAIN + 0;
    const misfits = copies.filter(({ part }) => {
      const m = parts.matrixOf(part);
      const [turn, stretch] = [Array<number>(4), Array<number>(3)];
      decomposeMat4(m, [], turn, stretch);
      const rotation = turn.map((value) => round(turn[3] < 0 ? -value : value));
      const scale = stretch.map((value, axis) =>
        Math.abs(value / sizes[axis] - 1) * reach * size < step / 8 ? 1 : round(value / sizes[axis]),
      );
      const whole = scale.map((value, axis) => value * sizes[axis]);
      if (!(distanceOf(composeMat4([0, 0, 0], rotation, whole, mat4()), m) * reach <= step)) return true;
      const translation = cell.map((start, axis) => {
        const placed = m[axis] * pivot[0] + m[4 + axis] * pivot[1] + m[8 + axis] * pivot[2] + m[12 + axis];
        return Math.round((placed - origin[axis] - start) / step);
      });
      instances.push({ part, translation, rotation, scale });
      return false;
    });
    if (instances.length < 2) return copies;
    // Runs of one rotation cost next to nothing.
    const order = (a: number[], b: number[]): number => a[0] - b[0] || a[1] - b[1] || a[2] - b[2];
    instances.sort((a, b) => order(a.rotation, b.rotation) || a.part - b.part);
    const factors = sizes.map((value) => value / step);
    const start = factors.map((factor, axis) => -pivot[axis] * factor);
    const pieces = [{ part: first, shape, matrix: composeMat4(start, [0, 0, 0, 1], factors, mat4()) }];
    this.groups.push({ ...this.lookOf(first), pieces, frame: { translation: cell, step }, instances });
    return misfits;
  }

  private addMerged({ part, shape }: Piece): void {
    const { parts, origin } = this.assembly;
    const cell = this.cellOf(part);
    const layout = ATTRIBUTES.map(({ array }) => Number(!shape[array]));
    const kind = `${shape.topology} ${layout} ${shape.edgeThreshold} ${!shape.edgeIndices} ${!shape.faces}`;
    const key = `${parts.materials[part]} ${parts.areHidden[part]} ${kind} ${cell}`;
    let group = this.merged.get(key);
    if (!group) {
      group = { ...this.lookOf(part), pieces: [], frame: { translation: cell, step: this.step } };
      this.merged.set(key, group);
      this.groups.push(group);
    }
    const start = cell.map((x, axis) => x + origin[axis]);
    group.pieces.push({ part, shape, matrix: rescaled(parts.matrixOf(part), start, 1 / this.step) });
  }

  /** Keeps its floats and its matrix as they are. Only a shear, which a node may not have, goes into the floats. */
  private addExact(piece: Piece): void {
    const placed = rescaled(this.assembly.parts.matrixOf(piece.part), this.assembly.origin, 1);
    const [position, rotation, scale] = [[], [], []];
    decomposeMat4(placed, position, rotation, scale);
    const isSheared =
      distanceOf(composeMat4(position, rotation, scale, mat4()), placed) > largestScaleOf(placed) * 1e-5;
    const matrix = isSheared ? rescaled(placed, position, 1) : identityMat4();
    const frame = { matrix: isSheared ? composeMat4(position, [0, 0, 0, 1], [1, 1, 1], mat4()) : placed };
    this.groups.push({ ...this.lookOf(piece.part), pieces: [{ ...piece, matrix }], frame });
  }
}

export function groupPieces(assembly: Assembly, pieces: readonly Piece[], step: number): Group[] {
  return new Grouper(assembly, pieces, step).groups;
}
