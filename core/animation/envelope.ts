import { clamp } from "../math/scalar";
import { EnvelopeKey, type KeyConfig } from "./envelope-key";
import { BEHAVIORS, type Behavior, toFinite, toName } from "./key-values";
import { END, START, interpolate, tangent } from "./spans";

export interface EnvelopeConfig {
  /** Stands for both of the others. "constant" by default. */
  behavior?: Behavior | number;
  in_behavior?: Behavior | number;
  out_behavior?: Behavior | number;
}

/**
 * One number as a function of time: a curve through keys, and what it does before the first and after the last.
 *
 * ```ts
 * const height = new Envelope({ out_behavior: "oscillate" });
 * height.addKey(0, 1);
 * height.addKey(2, 5, { shape: "line" });
 * height.evaluate(3); // 3
 * ```
 */
export class Envelope {
  private readonly sorted: EnvelopeKey[] = [];
  private before: Behavior = "constant";
  private after: Behavior = "constant";

  constructor(cfg?: EnvelopeConfig | null) {
    this.setBehavior(cfg ?? {});
  }

  /** In order of time. */
  get keys(): readonly EnvelopeKey[] {
    return this.sorted;
  }

  /** What it does before its first key. */
  get in_behavior(): Behavior {
    return this.before;
  }

  set in_behavior(value: Behavior | number) {
    this.before = toName("A behavior", BEHAVIORS, value);
  }

  /** What it does after its last key. */
  get out_behavior(): Behavior {
    return this.after;
  }

  set out_behavior(value: Behavior | number) {
    this.after = toName("A behavior", BEHAVIORS, value);
  }

  /** Sets the behaviours that are given. */
  setBehavior(before?: Behavior | number | EnvelopeConfig | null, after?: Behavior | number | null): void {
    if (before && typeof before === "object") {
      return this.setBehavior(before.in_behavior ?? before.behavior, before.out_behavior ?? before.behavior);
    }
    this.in_behavior = before ?? this.before;
    this.out_behavior = after ?? this.after;
  }

  /** Adds a key, in place of any that it has at that time. */
  addKey(key: KeyConfig): EnvelopeKey;
  addKey(time: number, value: number, options?: KeyConfig | null): EnvelopeKey;
  addKey(time: number | KeyConfig, value?: number, options?: KeyConfig | null): EnvelopeKey {
    const key = new EnvelopeKey(this, time && typeof time === "object" ? time : { ...options, time, value });
    this._insert(key);
    return key;
  }

  /** Returns whether it had the key. */
  removeKey(key: EnvelopeKey): boolean {
    const index = this.lastKeyUpTo(key.time);
    return this.sorted[index] === key && this.sorted.splice(index, 1).length > 0;
  }

  /** The value at a time. With no keys, it is 0. */
  evaluate(time: number): number {
    toFinite("The time", time);
    const keys = this.sorted;
    if (keys.length === 0) return 0;
    const [first, last] = [keys[0], keys[keys.length - 1]];
    const [start, end] = [first.time, last.time];
    if (time >= start && time <= end) return this.valueWithin(time);

    const isBefore = time < start;
    const behavior = isBefore ? this.before : this.after;
    const nearest = isBefore ? first : last;
    if (behavior === "reset") return 0;
    if (behavior === "constant" || first === last) return nearest.value;
    if (behavior === "linear") {
      const span = isBefore ? 0 : keys.length - 2;
      const slope = tangent(keys, span, isBefore ? START : END) / (keys[span + 1].time - keys[span].time);
      return nearest.value + slope * (time - nearest.time);
    }
    const cycle = Math.floor((time - start) / (end - start));
    const elapsed = time - start - cycle * (end - start);
    const isBackwards = behavior === "oscillate" && cycle % 2 !== 0;
    const value = this.valueWithin(clamp(isBackwards ? end - elapsed : start + elapsed, start, end));
    return behavior === "offset" ? value + cycle * (last.value - first.value) : value;
  }

  /** @internal */
  _insert(key: EnvelopeKey): void {
    const index = this.lastKeyUpTo(key.time);
    if (this.sorted[index]?.time === key.time) this.sorted[index] = key;
    else this.sorted.splice(index + 1, 0, key);
  }

  private valueWithin(time: number): number {
    const span = this.lastKeyUpTo(time);
    return span === this.sorted.length - 1 ? this.sorted[span].value : interpolate(this.sorted, span, time);
  }

  /** The index of the last key at or before a time, or -1. */
  private lastKeyUpTo(time: number): number {
    let low = 0;
    let high = this.sorted.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.sorted[middle].time <= time) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }
}
