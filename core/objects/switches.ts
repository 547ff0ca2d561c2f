import { DEFAULT_STATES, STATE, type StateName } from "../store/states";
import type { SceneObject } from "./scene-object";

/** The switches of an object, which pass down to all that is below it. */
export interface Switches {
  /** It is drawn, and can be picked, while it is visible and not culled. */
  visible: boolean;
  /** Hides it like `visible`, for an application's own culling, which then leaves the user's choice alone. */
  culled: boolean;
  /** Draws it with its `ghostMaterial` in place of its own. */
  ghosted: boolean;
  /** Draws its `highlightMaterial` over it, through whatever hides it. */
  highlighted: boolean;
  /** Draws its `selectedMaterial` over it, through whatever hides it. */
  selected: boolean;
  /** Draws its creases with its `edgeMaterial`. */
  edges: boolean;
  /** Draws a rim around it with its `outlineMaterial`. */
  outlined: boolean;
  /** When false, picks pass through it. */
  pickable: boolean;
  /** When false, clips leave it whole. */
  clippable: boolean;
  /** When false, it is left out of the boundaries of its parents and the scene. */
  collidable: boolean;
  castShadow: boolean;
  receiveShadow: boolean;
}

/** Declares one of the switches. */
export function inherited(prototype: object, name: StateName): void {
  const bit = STATE[name];
  Object.defineProperty(prototype, name, {
    configurable: true,
    get(this: SceneObject) {
      return (this._states & bit) !== 0;
    },
    set(this: SceneObject, value: boolean | undefined) {
      this._setState(name, value ?? (DEFAULT_STATES & bit) !== 0, bit);
    },
  });
}
