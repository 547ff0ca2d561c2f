/** What a query is made of, and what it gives. */
import type { IFCValue } from "../loaders/ifc/types";
import type { SceneObject } from "../objects/scene-object";

/** It is called only for values that are set. It may name the type that it expects of them. */
export type PropertyTest = { test(value: IFCValue): unknown }["test"];

/**
 * What a property must be: a value, one of a list of values, text that matches a pattern, or whatever passes a test.
 * Null matches where the property is missing or unset. A property that holds a list matches if one of its items does.
 */
export type Condition = string | number | boolean | null | RegExp | readonly IFCValue[] | PropertyTest;

/** An object matches if it meets all that is given. */
export interface Query {
  /** A class, or any of several, in any case. An IFC class includes its subclasses. */
  type?: string | readonly string[];
  /** Conditions by the name of a property: "Pset_WallCommon.IsExternal", "LongName", "Material", "Storey". */
  where?: Readonly<Record<string, Condition>>;
  /** Words that must each be found in an object's name, class or properties. */
  text?: string;
  /** Looks at this object's children alone. */
  parent?: SceneObject;
  signal?: AbortSignal;
}

/** Objects in the order of the tree. A converted model makes each only when it is read. */
export interface ObjectList extends Iterable<SceneObject> {
  readonly length: number;
  at(index: number): SceneObject | undefined;
  /** -1 if it is not in the list. */
  indexOf(object: SceneObject): number;
}

/** The objects that share a value. Null stands for those that have none. */
export interface ObjectGroup {
  value: IFCValue;
  objects: ObjectList;
}

export interface CSVOptions {
  /** The names of the properties to write, or "all". By default, what identifies each object, and its quantities. */
  columns?: readonly string[] | "all";
  signal?: AbortSignal;
}
