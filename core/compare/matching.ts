/** Pairs the parts of two models: by GlobalId, then by name at the same place, then by name alone. */
import { lowerBound } from "../query/sources";
import type { Part } from "./parts";

/** Up to this many pairs of namesakes, each is weighed against all the others. */
const MOST_PAIRS = 100_000;

/** Along this skew line, few boxes of a regular grid fall together. The weights add up to less than 1. */
const WEIGHTS = [0.2317, 0.1129, 0.1733, 0.0971, 0.2113, 0.1607];

const rankOf = ({ box }: Part): number => WEIGHTS.reduce((sum, weight, i) => sum + weight * box[i], 0);
const inRank = (parts: Part[]): Part[] => parts.toSorted((a, b) => rankOf(a) - rankOf(b));

/** How far the furthest side of a box has gone. */
const distance = (a: Part, b: Part): number =>
  a.box.reduce((most, at, i) => Math.max(most, Math.abs(at - b.box[i])), 0);

/** The sides of its box from the shortest up, which a quarter turn does not change. */
const sizesOf = ({ box }: Part): number[] => [0, 1, 2].map((i) => box[i + 3] - box[i]).sort((a, b) => a - b);

const overlap = ({ box: a }: Part, { box: b }: Part): boolean =>
  [0, 1, 2].every((i) => a[i] <= b[i + 3] && b[i] <= a[i + 3]);

class Matcher {
  /** The earlier part of each later one. */
  readonly pairs = new Map<Part, Part>();
  private readonly taken = new Set<Part>();

  constructor(
    private readonly before: Part[],
    private readonly after: Part[],
    private readonly tolerance: number,
  ) {}

  /** Calls back with the unmatched parts that share each key. A null key matches nothing. */
  eachGroup(keyOf: (part: Part) => string | null, match: (before: Part[], after: Part[]) => void): void {
    const groups = new Map<string, [Part[], Part[]]>();
    for (const [side, parts] of [this.before, this.after].entries()) {
      for (const part of parts) {
        const key = this.taken.has(part) ? null : keyOf(part);
        if (key === null) continue;
        if (!groups.has(key)) groups.set(key, [[], []]);
        groups.get(key)?.[side].push(part);
      }
    }
    for (const [before, after] of groups.values()) if (before.length > 0 && after.length > 0) match(before, after);
  }

  pairInPlace(before: Part[], after: Part[]): void {
    const sorted = inRank(before);
    const ranks = sorted.map(rankOf);
    // Where very many parts coincide, those that are taken are not walked past again.
    let untaken = 0;
    for (const later of inRank(after)) {
      const rank = rankOf(later);
      untaken = Math.max(untaken, lowerBound(ranks, rank - this.tolerance));
      while (this.taken.has(sorted[untaken])) untaken++;
      for (let i = untaken; ranks[i] <= rank + this.tolerance; i++) {
        if (distance(sorted[i], later) <= this.tolerance && this.pair(sorted[i], later)) break;
      }
    }
  }

  /** Those of one size first, and of those the nearest. */
  pairNearest(before: Part[], after: Part[], mayBe: (a: Part, b: Part, isOneSize: boolean) => boolean): void {
    const candidates: { a: Part; b: Part; isOneSize: boolean; apart: number }[] = [];
    const offer = (a: Part, b: Part | undefined): void => {
      if (!b) return;
      const sizes = sizesOf(b);
      const isOneSize = sizesOf(a).every((size, i) => Math.abs(size - sizes[i]) <= 2 * this.tolerance);
      if (mayBe(a, b, isOneSize)) candidates.push({ a, b, isOneSize, apart: distance(a, b) });
    };
    if (before.length * after.length <= MOST_PAIRS) {
      for (const a of before) for (const b of after) offer(a, b);
    } else {
      // So many are left when they have all shifted, which keeps their order.
      const later = inRank(after);
      inRank(before).forEach((a, index) => offer(a, later[index]));
    }
    candidates.sort((p, q) => Number(q.isOneSize) - Number(p.isOneSize) || p.apart - q.apart);
    for (const { a, b } of candidates) this.pair(a, b);
  }

  /** False if either has been paired already. */
  pair(before: Part, after: Part): boolean {
    if (this.taken.has(before) || this.taken.has(after)) return false;
    this.taken.add(before).add(after);
    this.pairs.set(after, before);
    return true;
  }
}

/** For each later part that has one, its earlier self. */
export function matchParts(before: Part[], after: Part[], tolerance: number): Map<Part, Part> {
  const matcher = new Matcher(before, after, tolerance);
  const guidOf = ({ object }: Part): string | null => object.guid;
  const nameOf = ({ object, meshes }: Part): string => `${meshes.length > 0} ${object.entityType} ${object.name ?? ""}`;
  matcher.eachGroup(guidOf, (a, b) => (a.length + b.length > 2 ? matcher.pairInPlace(a, b) : matcher.pair(a[0], b[0])));
  matcher.eachGroup(guidOf, (a, b) => matcher.pairNearest(a, b, () => true));
  // Some exporters make new GlobalIds each time.
  matcher.eachGroup(nameOf, (a, b) => matcher.pairInPlace(a, b));
  // With another GlobalId and another place, it is another element. With no name, it must have its size or its place.
  const mayBe = (a: Part, b: Part, isOneSize: boolean): boolean =>
    !(guidOf(a) && guidOf(b)) && (Boolean(a.object.name) || isOneSize || overlap(a, b));
  matcher.eachGroup(nameOf, (a, b) => matcher.pairNearest(a, b, mayBe));
  return matcher.pairs;
}
