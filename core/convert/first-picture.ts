/** Chooses what the root tile holds: the most of the view from outside that a small file can. */
import type { Assembly } from "./assembly";
import type { Job } from "./job";
import { RESOLUTION } from "./outside";
import type { StandIns } from "./stand-ins";
import { Tally, bytesOfCopies } from "./tile-costs";

export const ROOT_BYTES = 200_000;

/** The share of the outside's pixels at which a root looks like the whole. */
const ENOUGH = 0.9;

/** Stand-ins repeat parts, so they must cover this much more of it than exact parts do. */
const WORTHWHILE_GAIN = 0.08;

/** The errors that are tried for stand-ins, in pixels of a view of the whole. */
const ERRORS = [0.25, 0.5, 1, 2, 4];

/** No more parts than this can fit, however simple. */
const MOST_CANDIDATES = 8000;

export interface RootChoice {
  parts: number[];
  /** What its stand-ins are allowed, or 0 if the parts are exact. */
  error: number;
}

/** Fills a root greedily with the parts that are worth most for their bytes. */
function fill(
  { parts }: Assembly,
  candidates: readonly number[],
  worth: Float32Array,
  bytesOf: (part: number) => number,
): { parts: number[]; worth: number } {
  const copies = new Map<number, number>();
  for (const part of candidates) copies.set(parts.shapes[part], (copies.get(parts.shapes[part]) ?? 0) + 1);
  const ranked = candidates.map((part) => {
    const [bytes, count] = [bytesOf(part), copies.get(parts.shapes[part]) as number];
    return { part, bytes, rank: (worth[part] * count) / bytesOfCopies(bytes, count) };
  });
  const tally = new Tally();
  const chosen = { parts: [] as number[], worth: 0 };
  for (const { part, bytes } of ranked.sort((a, b) => b.rank - a.rank)) {
    if (tally.bytes + tally.priceOf(parts.shapes[part], bytes) > ROOT_BYTES) continue;
    tally.add(parts.shapes[part], bytes);
    chosen.parts.push(part);
    chosen.worth += worth[part];
  }
  return chosen;
}

/**
 * @param pixels What each part covers from outside.
 * @param size The diagonal of the model.
 */
export async function chooseRoot(
  assembly: Assembly,
  pixels: Float32Array,
  size: number,
  standIns: StandIns,
  job: Job,
): Promise<RootChoice> {
  const { parts, shapes } = assembly;
  // A part that no view met still counts for a little, by its size, so that there is a choice where none was met.
  const worth = pixels.map(
    (count, part) => count + (parts.areHidden[part] ? 0 : parts.sizeOf(part) / (size || 1)) ** 2,
  );
  const byWorth = Array.from(worth.keys()).sort((a, b) => worth[b] - worth[a]);
  const candidates = byWorth.slice(0, MOST_CANDIDATES);
  const total = worth.reduce((sum, value) => sum + value, 0);
  const exact = fill(assembly, candidates, worth, (part) => shapes.bytes[parts.shapes[part]]);
  if (exact.parts.length > 0 && exact.worth >= total * ENOUGH) return { parts: exact.parts, error: 0 };

  const seen = candidates.filter((part, i) => i === 0 || pixels[part] > 0);
  await standIns.prepare(seen, job);
  let best = { ...exact, error: 0 };
  for (const error of ERRORS.map((count) => (count * size) / RESOLUTION)) {
    const coarse = fill(assembly, seen, worth, (part) => standIns.bytesOf(part, error));
    if (coarse.worth > best.worth + total * WORTHWHILE_GAIN) best = { ...coarse, error };
    if (best.worth >= total * ENOUGH) break;
  }
  // A part that is most of the picture, and cannot be made small enough, makes a large root.
  const [first] = byWorth;
  return best.worth < worth[first] || best.parts.length === 0
    ? oversized(first, size, standIns, shapes.bytes[parts.shapes[first]])
    : best;
}

function oversized(part: number, size: number, standIns: StandIns, exactBytes: number): RootChoice {
  const error = size / 16;
  return { parts: [part], error: standIns.bytesOf(part, error) < exactBytes / 2 ? error : 0 };
}
