/** What a model's coordinates mean, where its file does not say or is wrong. The world is in metres, with Y up. */
import { type Kind, oneOf } from "../component/kinds";

export type LengthUnit = "m" | "cm" | "mm" | "ft" | "in";
export type UpAxis = "y" | "z";

/** How many metres each unit is. */
export const metresPerUnit: Readonly<Record<LengthUnit, number>> = {
  m: 1,
  cm: 0.01,
  mm: 0.001,
  ft: 0.3048,
  in: 0.0254,
};

export const lengthUnit: Kind<LengthUnit> = oneOf(...(Object.keys(metresPerUnit) as LengthUnit[]));
export const upAxis: Kind<UpAxis> = oneOf("y", "z");

/** The matrix that takes such coordinates to metres with Y up, or undefined if they are that already. */
export function basisOf(unit: LengthUnit, up: UpAxis): number[] | undefined {
  const s = metresPerUnit[unit];
  if (up === "z") return [s, 0, 0, 0, 0, 0, -s, 0, 0, s, 0, 0, 0, 0, 0, 1];
  return s === 1 ? undefined : [s, 0, 0, 0, 0, s, 0, 0, 0, 0, s, 0, 0, 0, 0, 1];
}
