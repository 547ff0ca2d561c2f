import { TextColumn, type WordData } from "./words";

export type TextName = "id" | "name" | "guid" | "entityType";

/** The feature that stands for the model itself. */
export const MODEL = -1;

/**
 * A converted model's objects as its file lists them, a row each, which is their feature ID. They are in depth-first
 * order, so what lies below one is a run of rows.
 */
export interface ObjectColumns {
  count: number;
  parents: Int32Array;
  /** Where the run below each ends. */
  ends: Uint32Array;
  /** The number of the tile that holds a mesh in full, and -1 for a group. */
  tiles: Int32Array;
  /** The switches that start off, as bits of STATE. */
  switchedOff: Uint16Array;
  /** Of meshes, from the model's origin. */
  boxes: Float32Array;
  words: WordData;
  codes: Record<TextName, Uint32Array>;
}

export type ObjectList = ObjectColumns & Record<TextName, TextColumn>;

export function toObjectList(columns: ObjectColumns): ObjectList {
  const text = (name: TextName): TextColumn => new TextColumn(columns.words, columns.codes[name]);
  return { ...columns, id: text("id"), name: text("name"), guid: text("guid"), entityType: text("entityType") };
}
