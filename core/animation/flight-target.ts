/** Where a camera can be sent. */
import type { Pose } from "../camera/camera";
import { Component } from "../component/component";
import {
  InvalidValue,
  type Kind,
  boolean,
  clamped,
  direction,
  isList,
  numbers,
  positive,
  vec3,
} from "../component/kinds";
import { instanceOf } from "../component/property";
import type { Numbers } from "../math/types";

/** A pose, or some of one; or else a box, which defaults to all that shows. The rest overrides the flight's properties. */
export interface FlightParams extends Partial<Pose> {
  aabb?: Numbers;
  /** The point to look at, in place of the middle of `aabb`. */
  poi?: Numbers;
  orthoScale?: number;
  duration?: number;
  fit?: boolean;
  fitFOV?: number;
}

/** Besides params: a component that has an `aabb`, its ID, a list of those, or a box. */
export type FlightTarget = FlightParams | Component | string | number | Numbers | readonly (Component | string)[];

const PARAM_KINDS: Record<keyof FlightParams, Kind<unknown>> = {
  eye: vec3,
  look: vec3,
  up: direction,
  aabb: (value, owner) => (isList(value) && value[0] === Infinity ? value : numbers(6)(value, owner)),
  poi: vec3,
  orthoScale: positive,
  duration: clamped(0),
  fit: boolean,
  fitFOV: positive,
};

const anyComponent = instanceOf<Component>(() => Component);

/** Turns any FlightTarget into checked params. */
export const flightParams: Kind<FlightParams> = (target, owner) => {
  if (isList(target)) {
    if (target.length === 6 && typeof target[0] === "number") return flightParams({ aabb: target }, owner);
    return { aabb: owner.scene.getAABB(Array.from(target, (each) => anyComponent(each ?? "", owner).id)) };
  }
  if (typeof target !== "object" || target instanceof Component) {
    const component = anyComponent(target, owner);
    if (component === owner.scene) return {};
    const { aabb, eye, look, up } = component as FlightParams;
    return { aabb, eye, look, up };
  }
  const params: Record<string, unknown> = {};
  for (const [name, kind] of Object.entries(PARAM_KINDS)) {
    const value: unknown = Reflect.get(target as object, name);
    try {
      if (value !== undefined && value !== null) params[name] = kind(value, owner);
    } catch (error) {
      throw new InvalidValue(`has a wrong value: ${name} ${(error as Error).message}`);
    }
  }
  return params;
};
