import { describeValue } from "../component/kinds";
import type { IFCValue } from "../loaders/ifc/types";
import { isRecord, toJson } from "./property-sets";
import type { Condition } from "./types";

/** Unit conversion leaves a difference in the last digits. */
const NEARLY = 1e-9;

function isEqual(value: IFCValue, wanted: IFCValue): boolean {
  if (typeof value === "number" && typeof wanted === "number") {
    return value === wanted || Math.abs(value - wanted) <= NEARLY * Math.abs(value);
  }
  const areComplex = typeof value === "object" && typeof wanted === "object" && value !== null && wanted !== null;
  return areComplex ? toJson(value) === toJson(wanted) : value === wanted;
}

/** Turns a condition into a test of a row's value, which is null where there is none. */
export function toTest(name: string, condition: Condition): (value: IFCValue) => boolean {
  if (typeof condition === "function") return (value) => value !== null && Boolean(condition(value));
  const orAnyItem = (test: (value: IFCValue) => boolean) => (value: IFCValue) =>
    test(value) || (Array.isArray(value) && value.some(test));
  // `search` takes no notice of the place at which a global pattern last stopped.
  if (condition instanceof RegExp)
    return orAnyItem((value) => typeof value === "string" && value.search(condition) >= 0);
  if (Array.isArray(condition)) return orAnyItem((value) => condition.some((wanted) => isEqual(value, wanted)));
  if (condition === null || isRecord(condition) || ["string", "number", "boolean"].includes(typeof condition)) {
    return orAnyItem((value) => isEqual(value, condition as IFCValue));
  }
  throw new TypeError(
    `The query's condition for "${name}" is ${describeValue(condition)}; give a value, a list, a RegExp or a function`,
  );
}
