import type { Component } from "../component/component";
import { type Kind, checkNumbers, fraction } from "../component/kinds";
import { check } from "../component/property";
import type { Tint } from "../store/types";

export const NO_TINT: Tint = { color: null, colorize: [1, 1, 1], opacity: 1 };

/** Gives what a tint becomes, or that very tint if it stays the same. */
export type TintChange = (tint: Tint) => Tint;

const rgb: Kind<number[]> = (value) => Array.from(checkNumbers(value, 3)).slice(0, 3);
const KINDS: { [Name in keyof Tint]: Kind<Tint[Name]> } = { color: rgb, colorize: rgb, opacity: fraction };
export const TINT_NAMES = Object.keys(KINDS) as (keyof Tint)[];

function isSame(a: Tint[keyof Tint], b: Tint[keyof Tint]): boolean {
  if (typeof a === "number" || typeof b === "number" || !a || !b) return a === b;
  return a[0] === b[0] && a[1] === b[1] && a[2] === b[2];
}

/** The members in which a tint differs from another. */
export function tintDifference(tint: Tint, other: Tint): Partial<Tint> {
  if (tint === other) return {};
  const names = TINT_NAMES.filter((name) => !isSame(tint[name], other[name]));
  return Object.fromEntries(names.map((name) => [name, tint[name]]));
}

/** Checks the members that are given. Null stands for the default, and a wrong value is reported and left out. */
export function checkTint(reporter: Component, given: Partial<Record<keyof Tint, unknown>>): Partial<Tint> {
  const checked: Record<string, unknown> = {};
  for (const name of TINT_NAMES) {
    if (given[name] === undefined) continue;
    const value = given[name] === null ? NO_TINT[name] : check<unknown>(reporter, name, KINDS[name], given[name]);
    if (value !== undefined) checked[name] = value;
  }
  return checked;
}

let latest = NO_TINT;

/** Objects that come to have one tint, one after another, share it. */
export function changeTo(values: Partial<Tint>): TintChange {
  let from: Tint | undefined;
  let to = NO_TINT;
  return (tint) => {
    if (tint === from) return to;
    const next = { ...(from = tint), ...values };
    to = [tint, NO_TINT, latest].find((known) => TINT_NAMES.every((name) => isSame(known[name], next[name]))) ?? next;
    return (latest = to);
  };
}
