import type { IFCValue } from "../loaders/ifc/types";
import type { SceneObject } from "../objects/scene-object";

export interface CompareOptions {
  /**
   * How far two surfaces may lie apart and be the same, in metres. It is 0.0005 by default, or more where
   * a model was converted more coarsely.
   */
  tolerance?: number;
  /** Called with the share of the work that is done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
  signal?: AbortSignal;
}

/** A value is null on the side that lacks it. */
export interface PropertyChange {
  /** As queries name it: "Pset_WallCommon.FireRating". */
  name: string;
  before: IFCValue;
  after: IFCValue;
}

/** A part that both models have, and how it differs. */
export interface Change {
  before: SceneObject;
  after: SceneObject;
  /** It has the same shape, and has been shifted or turned. */
  moved: boolean;
  /** It has another shape. */
  reshaped: boolean;
  properties: PropertyChange[];
}

/** Each list is in the order of its model's tree. */
export interface Comparison {
  /** Objects of the later model. */
  added: SceneObject[];
  /** Objects of the earlier model. */
  removed: SceneObject[];
  changed: Change[];
}
