import type { DrawingUnit } from "./types";

export const METRES: Readonly<Record<DrawingUnit, number>> = { mm: 0.001, cm: 0.01, m: 1, in: 0.0254, ft: 0.3048 };

export function checkUnit(caller: string, unit: DrawingUnit): DrawingUnit {
  if (Object.hasOwn(METRES, unit)) return unit;
  throw new RangeError(`${caller}: unit must be one of ${Object.keys(METRES).join(", ")}, not "${unit}"`);
}

export function checkPositive(caller: string, name: string, value: number): number {
  if (Number.isFinite(value) && value > 0) return value;
  throw new RangeError(`${caller}: ${name} must be a number above 0, not ${JSON.stringify(value)}`);
}

export function isImperial(unit: DrawingUnit): boolean {
  return unit === "in" || unit === "ft";
}

/** A room's area, in square metres or square feet. */
export function formatArea(area: number, unit: DrawingUnit): string {
  const shown = isImperial(unit) ? "ft" : "m";
  return `${(area * (METRES[unit] / METRES[shown]) ** 2).toFixed(shown === "m" ? 1 : 0)} ${shown}²`;
}
