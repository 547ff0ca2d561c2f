import type { SceneObject } from "../objects/scene-object";

/** A plane as a Clip has it. A Clip will do. */
export interface CuttingPlane {
  /** A point on the plane. */
  pos: ArrayLike<number>;
  /** Points to the side that is cut away, from which the drawing is seen. */
  dir: ArrayLike<number>;
}

export type DrawingUnit = "mm" | "cm" | "m" | "in" | "ft";

export interface SectionOptions extends CuttingPlane {
  /** How far beyond the plane edges are drawn. No limit by default; 0 gives the cut alone. */
  depth?: number;
  /** What points up on the sheet. By default the world's Y, or for a level plane -Z, which is an IFC file's north. */
  up?: ArrayLike<number>;
  /** More planes that cut away from the drawing, such as the sides of a section box. */
  clips?: readonly CuttingPlane[];
  /** The length of one unit of the scene. Metres by default. */
  unit?: DrawingUnit;
  /** Whether the rooms that the plane cuts are found and named, hidden or not. True by default. */
  rooms?: boolean;
  /** Aborts the work, which then fails with the signal's reason. */
  signal?: AbortSignal;
  /** Called now and then with the share of the parts that have been drawn, and last with 1. */
  onProgress?: (fraction: number) => void;
}

/** Points are `x, y, x, y...` in the plane, in the scene's units. */
export interface DrawingPolygon {
  /** Anticlockwise. Its last point joins its first. */
  outline: number[];
  /** Clockwise. */
  holes: number[][];
  /** Without the holes. */
  area: number;
}

/** One connected piece of the cut through a part. */
export interface DrawingRegion extends DrawingPolygon {
  /** The part, as `partOf` gives it. */
  object: SceneObject;
  /** The part's class, or "Parts" if it has none. */
  layer: string;
}

/** A run of edges that shows. */
export interface DrawingLine {
  object: SceneObject;
  layer: string;
  /** `x, y, x, y...`. A closed run ends where it starts. */
  points: number[];
  /** True where the plane cuts a surface that encloses nothing. Other lines lie beyond the plane. */
  isCut: boolean;
}

/** An IfcSpace that the plane cuts. */
export interface DrawingRoom {
  object: SceneObject;
  /** Its LongName, or else its Name. */
  name: string;
  /** Its Name, where it has a LongName too. */
  number: string | null;
  /** The area of its shape, seen from above. Null unless the plane is level. */
  floorArea: number | null;
  /** Largest first. */
  polygons: DrawingPolygon[];
}

/** A line of text, in the plane's coordinates. */
export interface DrawingText {
  text: string;
  /** The middle of its baseline. */
  x: number;
  y: number;
  /** The font's size. */
  size: number;
  /** In degrees, anticlockwise. */
  angle: number;
  /** Whether it is a name, and not the figures below one. */
  isName: boolean;
}

export interface RoomLabel {
  room: DrawingRoom;
  /** `[xmin, ymin, xmax, ymax]`: inside the room, and clear of every other label. */
  extent: number[];
  texts: DrawingText[];
}

/** Colours are "#rrggbb", and weights are millimetres on paper. */
export interface LayerStyle {
  /** Of its cuts. Null leaves them empty. */
  fill: string | null;
  cutColor: string;
  cutWeight: number;
  /** Of the edges beyond the plane. */
  lineColor: string;
  lineWeight: number;
}

export interface SheetOptions {
  /** 100 for 1:100, and 0.5 for 2:1. By default, the largest usual scale at which it fits on A3. */
  scale?: number;
  /** The size of room names, in millimetres on paper. 2.5 by default. */
  textSize?: number;
  /** Changes to the styles of some layers, by name. */
  styles?: Record<string, Partial<LayerStyle>>;
}

export interface SVGOptions extends SheetOptions {
  /** Goes into the caption. */
  title?: string;
  /** Whether the title, the scale and a scale bar stand below the drawing. True by default. */
  caption?: boolean;
}

export interface DXFOptions extends SheetOptions {
  /** The unit of the file's coordinates. The scene's by default. */
  unit?: DrawingUnit;
}

/** What `drawSection` gives: plain figures, which later changes to the scene leave alone. */
export interface Drawing {
  /** Largest first. */
  readonly regions: readonly DrawingRegion[];
  readonly lines: readonly DrawingLine[];
  readonly rooms: readonly DrawingRoom[];
  /** `[xmin, ymin, xmax, ymax]`, or zeros if it is empty. */
  readonly extent: readonly number[];
  readonly unit: DrawingUnit;
  /** The point of the world that a point of the drawing stands for. */
  toWorld(x: number, y: number): Float64Array;
  /** Lays out the rooms' names, with a font size in the scene's units. A room that is too small gets none. */
  placeLabels(size: number): RoomLabel[];
  /** A sheet whose size is in millimetres, so that it prints to scale. */
  toSVG(options?: SVGOptions): string;
  /** An AutoCAD 2007 file, at full size and in the plane's coordinates. The scale sets the size of its text. */
  toDXF(options?: DXFOptions): string;
}

export interface StoreyOptions {
  /** How far above the floor a plan is cut, in metres. 1.2 by default. */
  cutHeight?: number;
}

/** A level of a building, in all the models that have it. */
export interface Storey {
  name: string;
  /** The height of its floor: a Y in the world. */
  elevation: number;
  /** The IfcBuildingStorey of each model. */
  objects: SceneObject[];
  /** The cut that gives its plan, for `drawSection`. It looks down as far as the floor below. */
  plan: { pos: number[]; dir: number[]; depth: number };
}
