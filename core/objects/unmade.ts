import type { StateName } from "../store/states";
import type { BoxVisitor, Tint } from "../store/types";
import type { SceneObject } from "./scene-object";
import type { TintChange } from "./tint";

/** Which objects are asked for. What is left out does not matter. */
export interface Wanted {
  /** Only those that have this, and with a `value`, only those whose is that. */
  having?: "id" | "guid" | "entityType";
  value?: string;
  /** Only one for each value. */
  distinct?: boolean;
  /** Only meshes, or only groups. */
  isMesh?: boolean;
  /** Only those with these switches on. */
  states?: number;
}

/** As much of an object as its saved state needs. An unmade one has a stand-in that offers this. */
export interface Stateful {
  readonly id: string;
  readonly name: string | null;
  readonly parent: Stateful | null;
  readonly numChildren: number;
  readonly _states: number;
  readonly _tint: Tint;
  _statefulChildren(): readonly Stateful[];
  _setState(name: StateName, value: boolean): void;
  _setTint(change: TintChange): void;
}

/**
 * The objects of a model that are only rows of a table until somebody asks for them. An object is made after all those
 * above it, and speaks for the unmade ones that it is the nearest made ancestor of: it is their `holder`.
 */
export interface Unmade {
  make(wanted: Wanted): void;
  makeChildren(holder: SceneObject): void;
  countChildren(holder: SceneObject): number;
  /** Of its children in the file, whether made or not, those that it still has. */
  statefulChildren(holder: SceneObject): Stateful[];
  /** These return whether anything changed. */
  setState(holder: SceneObject, bit: number, value: boolean): boolean;
  setTint(holder: SceneObject, change: TintChange): boolean;
  /** Where there are very many, the boxes of neighbours are joined. */
  visitBoxes(holder: SceneObject, visit: BoxVisitor): void;
}
