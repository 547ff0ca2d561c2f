/** What the parts of the tile loader hand to each other. docs/converted-models.md describes the files. */
import type { BrepFace } from "../picking/faces";
import type { ShapeArrays } from "../store/types";

/** The files of a tileset, wherever they lie: in a folder on a host, in a .3tz, or among dropped files. */
export interface TileFiles {
  /** Reads a file by its path from the tileset's folder, or by a whole URL. It tries once, and names the cause. */
  read(path: string, signal: AbortSignal): Promise<Uint8Array>;
  /** Reads the bytes of a file from `start` up to `end`. */
  slice(path: string, start: number, end: number, signal: AbortSignal): Promise<Uint8Array>;
  /** From now on a file fails to be read unless it has the length and the CRC-32 that are listed for its path. */
  expect?(sizes: Record<string, number>, checksums: Record<string, number>): void;
}

/** A node of a tileset. All lengths are in the model's coordinates, with Y up and every transform applied. */
export interface Tile {
  readonly parent: Tile | null;
  readonly children: Tile[];
  /** `[xmin, ymin, zmin, xmax, ymax, zmax]`, around all that it and the tiles below it hold. */
  readonly box: Float64Array;
  /** How far the picture may be from the truth while it is drawn and its children are not. */
  readonly error: number;
  /** Whether its children stand in its place, or are drawn as well. */
  readonly isReplaced: boolean;
  /** The paths of its glTF files. A converted model's tile has one at most. */
  readonly contents: readonly string[];
  /** Model from the scene of those glTF files, column by column. */
  readonly matrix: Float64Array;
  /** The axis that is up in those files, which `matrix` has already turned. */
  readonly upAxis?: "X" | "Y" | "Z";
}

/** A shape of a tile. Its arrays are typed ones. */
export interface TileShape extends ShapeArrays {
  /** Those of a CAD body, where the tile holds it whole. */
  faces?: BrepFace[];
}

/** A mesh of the source, at one level of detail. A tile holds each once at most. */
export interface TilePart {
  /** Its row in the table of objects. */
  feature: number;
  /** Indices into the tile's shapes, and into its glTF's materials. */
  shape: number;
  material: number;
  /** The glTF's scene from the shape, column by column. */
  matrix: Float64Array;
  /** Whether it starts hidden, as a room does. */
  isHidden: boolean;
}

/** A converted model's tile, unpacked. */
export interface DecodedTile {
  shapes: TileShape[];
  parts: TilePart[];
  /** What `TileMaterials` needs of the glTF's JSON. It can be sent between threads. */
  materials: unknown;
}
