/** The names and numbers that motions are written in. A name's place in its list is its number in CubicVR. */
import { describeValue } from "../component/kinds";

export const SHAPES = ["tcb", "herm", "bezi", "line", "step", "bez2"] as const;
export const BEHAVIORS = ["reset", "constant", "repeat", "oscillate", "offset", "linear"] as const;

export const CONTROLLERS = {
  pos: 0,
  position: 0,
  rot: 1,
  rotation: 1,
  scl: 2,
  scale: 2,
  fov: 3,
  lens: 4,
  nearclip: 5,
  farclip: 6,
  intensity: 7,
} as const;
export const CHANNELS = { x: 0, y: 1, z: 2, v: 3 } as const;

export type KeyShape = (typeof SHAPES)[number];
export type Behavior = (typeof BEHAVIORS)[number];
/** What is animated: a standard name, or a whole number. Those above 7 are free for the application. */
export type ControllerId = keyof typeof CONTROLLERS | number;
/** Which of a controller's values: "x", "y", "z", "v" for a lone value, or a whole number. */
export type MotionId = keyof typeof CHANNELS | number;

export function refuse(name: string, wanted: string, value: unknown): never {
  throw new Error(`${name} must be ${wanted}, not ${describeValue(value)}`);
}

export function toFinite(name: string, value: unknown): number {
  return Number.isFinite(value) ? (value as number) : refuse(name, "a finite number", value);
}

/** Takes a name in either case, or its number. */
export function toName<T extends string>(name: string, names: readonly T[], value: unknown): T {
  const found = typeof value === "number" ? names[value] : names.find((each) => each === String(value).toLowerCase());
  return found ?? refuse(name, `one of ${names.join(", ")}`, value);
}

function toId(name: string, ids: Readonly<Record<string, number>>, value: unknown): number {
  const text = String(value).toLowerCase();
  if (Object.hasOwn(ids, text)) return ids[text];
  if (/^\d{1,9}$/.test(text)) return Number(text);
  return refuse(name, `a whole number or one of ${Object.keys(ids).join(", ")}`, value);
}

export const toControllerId = (value: unknown): number => toId("A controller ID", CONTROLLERS, value);
export const toMotionId = (value: unknown): number => toId("A motion ID", CHANNELS, value);
