/**
 * All that the scene's own classes know of motions and events. Motion and SceneEvent plug themselves in here when they
 * are imported, so a bundle that uses neither holds neither.
 */
import type { Component } from "./component";
import { type Kind, expected } from "./kinds";
import { property } from "./property";
import type { EventHandler } from "../animation/event-handler";
import type { Motion } from "../animation/motion";

/** A component that has a `motion`. */
export type Movable = Component & { motion: Motion | null };

export const hooks: {
  toMotion?: (value: unknown) => Motion;
  handlerOf?: (holder: Component) => EventHandler;
  runEvents?: (scene: Component, time: number) => void;
} = {};

const aMotion: Kind<Motion> = (value, holder) => {
  const motion = hooks.toMotion?.(value) ?? expected("a Motion", value);
  (holder.scene._movables ??= new Set()).add(holder as Movable);
  return motion;
};

/** Declares the `motion` of a class. */
export const keyframed: (prototype: Component, name: "motion") => void = property(aMotion, null);

export function applyMotions(movables: Set<Movable> | undefined, time: number): void {
  for (const movable of movables ?? []) {
    if (movable.motion && !movable.destroyed) movable.motion.apply(time, movable);
    else movables?.delete(movable);
  }
}

export function eventHandlerOf(holder: Component): EventHandler {
  if (hooks.handlerOf) return hooks.handlerOf(holder);
  throw new Error("SceneEvent is not in this bundle: give addEvent a new SceneEvent({ ... })");
}
