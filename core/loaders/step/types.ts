/** What the readers of STEP and IGES make of a file, and what passes between the page and the worker. */
import type { Srgba } from "../parts/surfaces";

/** A part or an assembly, which any number of occurrences may place. Lengths are in metres. */
export interface Product {
  name: string;
  bodies: Body[];
  children: Occurrence[];
  /** From the coordinates of its bodies and children to its own. */
  offset?: Float64Array;
  /** The file that holds its shape, as the assembly spells it. */
  reference?: string;
}

/** One use of a product within another. */
export interface Occurrence {
  product: Product;
  matrix: Float64Array;
  /** Whether it is only how its parent gets its shape, and no component of it. */
  isInner?: boolean;
  paints?: OccurrencePaint[];
}

/** A colour for one use of a part. Each occurrence on the way to that use holds it. */
export interface OccurrencePaint {
  color: Srgba;
  occurrenceCount: number;
  /** The one body that it colours, if not all. */
  body?: Body;
}

/** A solid, or a set of surfaces. */
export interface Body {
  name: string;
  isHidden: boolean;
  /** Rejects with a Damaged if the fault is this body's alone. */
  tessellate(): Promise<Tessellation>;
}

export interface Look {
  name: string;
  color: Srgba | null;
}

export interface FaceRange extends Look {
  firstIndex: number;
  indexCount: number;
}

/** The triangles of a body. No two faces share a vertex. */
export interface Tessellation {
  positions: Float64Array;
  normals: Float32Array | null;
  indices: Uint32Array;
  edgeIndices: Uint32Array;
  faces: FaceRange[];
  /** How many faces of the file have no triangles here. */
  lostFaces: number;
}

/** A representation's units, in metres and radians. */
export interface Units {
  length: number;
  angle: number;
  /** The gap, in metres, below which the exporter took two points for one. */
  uncertainty: number;
}

/** How closely triangles follow a surface. */
export interface Fineness {
  /** In metres. Left out, it follows the size of what is meshed. */
  tolerance?: number;
  /** In degrees. */
  angularTolerance: number;
}

/** A body, cut out of its file with all that it refers to. */
export interface Excerpt {
  /** Without blanks, comments or the content of strings. They are numbered from #1, which is the body. */
  entities: string[];
  units: Units;
  /** By entity number. */
  faces: Map<number, Look>;
}

/** What the names of subfigures start with, on their way through the decoder. */
export const SUBFIGURE_TAG = "@subfigure";

export interface IgesNode {
  name: string;
  bodies: Tessellation[];
  children: IgesNode[];
}

export interface IgesTree {
  root: IgesNode;
  unmeshedFaces: number;
}

export interface Jobs {
  brep: { input: Excerpt; output: Tessellation };
  tessellated: { input: Excerpt; output: Tessellation };
  iges: { input: Uint8Array; output: IgesTree };
}

export type Request = {
  [Kind in keyof Jobs]: { kind: Kind; input: Jobs[Kind]["input"]; fineness: Fineness; wasmUrl: string };
}[keyof Jobs];

export type Reply = { output: Jobs[keyof Jobs]["output"] } | { error: string; isDamage: boolean };

/** A fault of one body or file, which the rest of an assembly can do without. */
export class Damaged extends Error {}
