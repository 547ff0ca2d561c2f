import { BEHAVIORS, CHANNELS, CONTROLLERS, SHAPES } from "../../animation/key-values";
import { SceneEvent } from "../../animation/scene-event";
import { AXES, PROJECTIONS } from "./uv-projections";

export type Capitalised<T> = { readonly [Name in keyof T & string as Uppercase<Name>]: T[Name] };

function capitalised<T extends object>(values: T): Capitalised<T> {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name.toUpperCase(), value]),
  ) as Capitalised<T>;
}

/** Each name stands for itself, so that it equals what a property gives back. */
function named<T extends string>(names: readonly T[]): Capitalised<{ [Name in T]: Name }> {
  return capitalised(Object.fromEntries(names.map((name) => [name, name])) as { [Name in T]: Name });
}

const { TICK, MOVE, COLLIDE, CONTACT, CONTACT_GHOST } = SceneEvent;

/** CubicVR's constants. Wherever one is taken, so is its name as text. */
export const enums = {
  motion: capitalised({ ...CONTROLLERS, ...CHANNELS }),
  envelope: { shape: named(SHAPES), behavior: named(BEHAVIORS) },
  event: { TICK, MOVE, COLLIDE, CONTACT, CONTACT_GHOST },
  uv: { axis: named(AXES), projection: named(PROJECTIONS) },
} as const;
