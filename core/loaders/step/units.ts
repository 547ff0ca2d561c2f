import type { Entity } from "./entity";
import type { Units } from "./types";

const PREFIXES = new Map([
  [".KILO.", 1e3],
  [".HECTO.", 1e2],
  [".DECA.", 1e1],
  [".DECI.", 1e-1],
  [".CENTI.", 1e-2],
  [".MILLI.", 1e-3],
  [".MICRO.", 1e-6],
  [".NANO.", 1e-9],
]);

/** A foot may be given in inches, and those in millimetres. A longer chain is a loop. */
const LONGEST_CHAIN = 8;

/** What a file means that names no units. */
export const USUAL_UNITS: Units = { length: 1e-3, angle: 1, uncertainty: 1e-10 };

/** A measure with its unit, in metres or radians. NaN if the file does not say. */
function sizeOfMeasure(measure: Entity | undefined, depth: number): number {
  const parts = measure?.as("MEASURE_WITH_UNIT");
  return (parts?.number(0) ?? NaN) * sizeOfUnit(parts?.entity(1), depth + 1);
}

function sizeOfUnit(unit: Entity | undefined, depth = 0): number {
  if (!unit || depth > LONGEST_CHAIN) return NaN;
  if (unit.is("CONVERSION_BASED_UNIT")) return sizeOfMeasure(unit.as("CONVERSION_BASED_UNIT", 1).entity(1), depth);
  if (!unit.is("SI_UNIT")) return NaN;
  const prefix = unit.as("SI_UNIT", 1).text(0);
  return prefix ? (PREFIXES.get(prefix) ?? NaN) : 1;
}

/** The units of a representation context. Null if it has no unit of length. */
export function readUnits(context: Entity | undefined): Units | null {
  const units = context?.as("GLOBAL_UNIT_ASSIGNED_CONTEXT", 2).entities(0) ?? [];
  const [gap] = context?.as("GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT", 2).entities(0) ?? [];
  const sane = (size: number): number | undefined => (size > 1e-20 && size < 1e6 ? size : undefined);
  const find = (type: string): number | undefined => sane(sizeOfUnit(units.find((unit) => unit.is(type))));
  const length = find("LENGTH_UNIT");
  if (!length) return null;
  return {
    length,
    angle: find("PLANE_ANGLE_UNIT") ?? USUAL_UNITS.angle,
    uncertainty: sane(sizeOfMeasure(gap, 0)) ?? USUAL_UNITS.uncertainty,
  };
}
