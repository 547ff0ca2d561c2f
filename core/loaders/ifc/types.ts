/** What the page and the IFC worker say to each other. */
import type { PropertyTable } from "../../query/property-table";
import type { Srgba } from "../parts/surfaces";

/** A list or table is an array. A range or a complex property is an object. */
export type IFCValue = string | number | boolean | null | IFCValue[] | { [name: string]: IFCValue };

/** Values by name. Lengths, areas and volumes are in metres, square metres and cubic metres. */
export type IFCValues = Record<string, IFCValue>;

/** An object's entry in a classification system. What the file does not say is null. */
export interface IFCClassification {
  /** The name of the system: "Uniclass". */
  system: string | null;
  edition: string | null;
  /** The code: "EF_25_10". */
  identification: string | null;
  /** What the code stands for: "Walls". */
  name: string | null;
  /** Where it is described, usually a URL. */
  location: string | null;
  /** The entries that it comes under, the broadest first. */
  parents: { identification: string | null; name: string | null }[];
}

/** What a file says of an object, or of a type of objects. */
export interface IFCDefinition {
  /** Exactly as in the file: "IfcWallStandardCase" where the `entityType` is "IfcWall". */
  ifcClass: string;
  /** Those that are set and hold a value, such as `GlobalId`, `Name` and `OverallHeight`. */
  attributes: IFCValues;
  /** By the name of the set. */
  propertySets: Record<string, IFCValues>;
  quantities: Record<string, IFCValues>;
  /** The names of what it is made of. */
  materials: string[];
  /** An object's include those of its type, except in a system where it has its own. */
  classifications: IFCClassification[];
}

export interface IFCProperties extends IFCDefinition {
  /** What it shares with all objects of its type. Its own properties override these. */
  type: IFCDefinition | null;
  /** The GlobalId of the storey, space or other place that contains it, or the whole that it is part of. */
  container: string | null;
}

/** A product, as a node of the tree. */
export interface Product {
  /** Its number in the file: 12 for "#12". */
  line: number;
  /** The line of its parent, or 0. */
  parent: number;
  entityType: string;
  guid: string;
  name: string;
  /** Whether it has children or is a place, so that it stays a Group even with one piece. */
  isGroup: boolean;
  pieces: Piece[];
}

/** A shape of one colour, in its place in the model. */
export interface Piece {
  /** Counts the shapes of all batches so far. */
  shape: number;
  matrix: number[];
  color: Srgba | null;
}

export interface ShapeData {
  positions: Float32Array<ArrayBuffer>;
  indices: Uint32Array<ArrayBuffer>;
  /** The sRGB and alpha of each vertex, where the faces differ in colour. */
  colors?: Float32Array<ArrayBuffer>;
}

/** Where a model lies on a map. */
export interface Georeference {
  /** The EPSG code of the map's coordinate system, if the file gives one. */
  code: string | null;
  /** Both in metres, with Y up. */
  mapFromModel: number[];
}

/** What is known of a file before any shape is built. */
export interface Summary {
  schema: string;
  productCount: number;
  depth: number;
  georeference: Georeference | null;
}

/** The next products, parents first, with the shapes that they are the first to use. */
export interface Batch {
  products: Product[];
  shapes: ShapeData[];
  /** How many products have been dealt with, counting these. */
  done: number;
}

/** How much a table of properties holds. */
export type TableScope = "classes" | "all";

/** What the worker does on request. */
export interface IfcService {
  /** Takes the next block of the file's text. */
  append(text: string): void;
  open(wasmUrl: string): Promise<Summary>;
  next(): Batch;
  /** What went wrong without stopping the load. */
  warnings(): string[];
  properties(line: number): IFCProperties;
  /** Of all products, by their lines. */
  table(scope: TableScope): Promise<PropertyTable>;
}

export interface Request {
  id: number;
  method: keyof IfcService;
  argument: unknown;
}

export interface Reply {
  id: number;
  result?: unknown;
  error?: string;
}
