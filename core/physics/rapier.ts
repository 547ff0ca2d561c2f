import type * as Rapier from "@dimforge/rapier3d-compat";
import type { Vector } from "../math/types";

export type { Rapier };

/** Rapier's module, once its WebAssembly is running. */
export type Engine = typeof Rapier;

let loading: Promise<Engine> | undefined;

export function loadEngine(): Promise<Engine> {
  loading ??= import("@dimforge/rapier3d-compat")
    .then((engine) => engine.init().then(() => engine))
    .catch((cause: Error) => {
      loading = undefined;
      throw new Error(`Rapier could not be loaded: ${cause.message}`, { cause });
    });
  return loading;
}

export const toXyz = (vector: Vector): Rapier.Vector => ({ x: vector[0], y: vector[1], z: vector[2] });
export const toXyzw = (quaternion: Vector): Rapier.Rotation => ({ ...toXyz(quaternion), w: quaternion[3] });
export const fromXyz = ({ x, y, z }: Rapier.Vector): number[] => [x, y, z];
export const fromXyzw = ({ x, y, z, w }: Rapier.Rotation): number[] => [x, y, z, w];
