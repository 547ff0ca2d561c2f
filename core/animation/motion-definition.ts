/** The object in which a whole Motion is written down. */
import { isList } from "../component/kinds";
import type { EnvelopeConfig } from "./envelope";
import type { KeyConfig } from "./envelope-key";
import { type Behavior, type ControllerId, type MotionId, refuse } from "./key-values";
import type { Motion } from "./motion";

/** The defaults of all that lies within a motion or a controller. */
export interface Defaults {
  envelope?: EnvelopeConfig;
  key?: KeyConfig;
}

/** The values at one time: by motion ID, as an array, or the lone number of a controller such as "fov". */
export type Pose = Partial<Record<MotionId, number | KeyConfig>> | readonly number[] | number;

/** One whole envelope: as `keys`, or as the parallel lists of CubicVR's XML, where `tcb` has three numbers a key. */
export interface ChannelDefinition {
  keys?: readonly KeyConfig[];
  time?: readonly number[] | number;
  value?: readonly number[] | number;
  tcb?: readonly number[];
  in?: Behavior;
  out?: Behavior;
}

/** Poses by time, or channels by motion ID. */
export type ControllerDefinition = Defaults & Partial<Record<MotionId, Pose | ChannelDefinition>>;

export type MotionDefinition = Defaults & EnvelopeConfig & Partial<Record<ControllerId, ControllerDefinition>>;

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

function isChannel(value: unknown): value is ChannelDefinition {
  return isObject(value) && !isList(value) && ("keys" in value || "time" in value);
}

/** Gives a motion the keys and behaviours of one controller. */
export function defineController(motion: Motion, id: ControllerId, definition: unknown): void {
  if (!isObject(definition)) refuse(`The controller "${id}"`, "an object of keys", definition);
  const { envelope, key, ...entries } = (
    isChannel(definition) ? { v: definition } : definition
  ) as ControllerDefinition;
  for (const [name, entry] of Object.entries(entries)) {
    if (isChannel(entry)) {
      // CubicVR's XML names the lone channel of "fov" after its controller.
      const motionId = (name === id && Number.isNaN(Number(id)) ? "v" : name) as MotionId;
      for (const each of keysOf(entry, `${id}.${name}`)) motion.setKey(id, motionId, { ...key, ...each });
      motion.setBehavior(id, motionId, envelope);
      motion.setBehavior(id, motionId, entry.in, entry.out);
      continue;
    }
    const time = Number(name);
    if (!Number.isFinite(time)) refuse(`Each entry of "${id}"`, "a time, or a motion ID with its keys", name);
    for (const [motionId, value] of Object.entries(isObject(entry) ? entry : { v: entry })) {
      motion.setKey(id, motionId as MotionId, { ...key, ...(isObject(value) ? value : { value }), time });
      motion.setBehavior(id, motionId as MotionId, envelope);
    }
  }
}

function keysOf({ keys, time = [], value = [], tcb }: ChannelDefinition, name: string): readonly KeyConfig[] {
  if (keys) return [keys].flat();
  const [times, values] = [[time].flat(), [value].flat()];
  if (times.length !== values.length) throw new Error(`${name} has ${times.length} times but ${values.length} values`);
  return times.map((at, i) => ({
    time: at,
    value: values[i],
    ...(tcb && { tension: tcb[i * 3], continuity: tcb[i * 3 + 1], bias: tcb[i * 3 + 2] }),
  }));
}
