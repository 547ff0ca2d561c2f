import { NumberList } from "../parts/number-list";

export type Primitive = "triangles" | "lines" | "points";

/** In place of the index of a texture coordinate or normal, or of a colour's channel. */
export const NONE = -1;

/** The elements of a group that are of one kind and one material: what becomes a mesh. */
export interface Part {
  primitive: Primitive;
  /** Null before any "usemtl". */
  material: string | null;
  elements: number[];
}

/** What a "g" statement names, or an object's elements before the first. */
export interface ObjGroup {
  name: string | null;
  parts: Map<string, Part>;
}

/** What an "o" statement names, or the file's groups before the first. Only groups that hold something are kept. */
export interface ObjObject {
  name: string | null;
  groups: Map<string | null, ObjGroup>;
}

/** The content of an OBJ file. An element is a face, a polyline or a list of points. All indices count from 0. */
export class ObjFile {
  readonly positions = new NumberList(Float64Array);
  /** RGB as the file has it. It stops at the last vertex that has a colour. */
  readonly colors = new NumberList(Float32Array);
  /** What stands for full brightness in `colors`. */
  colorScale = 1;
  readonly uv = new NumberList(Float32Array);
  /** Each is one long, or zero. */
  readonly normals = new NumberList(Float32Array);
  /** The index of each corner's position, texture coordinate and normal. */
  readonly corners = new NumberList(Int32Array);
  /** Where each element starts in `corners`, and where the last ends. */
  readonly starts = new NumberList(Uint32Array);
  /** The smoothing group of each element, or 0. */
  readonly smoothing = new NumberList(Uint32Array);
  readonly objects: ObjObject[] = [];
  /** What follows each "mtllib". */
  readonly libraries = new Set<string>();

  constructor() {
    this.starts.push(0);
  }

  *parts(): Generator<Part> {
    for (const object of this.objects) for (const group of object.groups.values()) yield* group.parts.values();
  }
}
