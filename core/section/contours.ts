import { type Extent, type Path, cornersOf, distance, extentOf, reversed, signedArea } from "./rings";
import type { Slice } from "./slice";
import { type Walk, trace } from "./trace";
import { Welder } from "./welder";

/** A run of a surface's slice. It goes the way that most of its length does, which outvotes a few flipped faces. */
export interface Chain {
  /** The row that gave most of it. */
  row: number;
  path: Path;
  /** Without the gaps that were bridged. */
  length: number;
  tolerance: number;
}

/** A chain that closes. It runs anticlockwise round a solid and clockwise round a hole, unless its part is inside out. */
export interface Loop extends Chain {
  area: number;
  extent: Extent;
}

/** The widest gaps that are bridged, as fractions of a chain's length. Three sides of a square, with a third, stay open. */
const GAP_TO_ITSELF = 0.29;
const GAP_WITHIN_ROW = 0.1;
const GAP_BETWEEN_ROWS = 0.01;

/** Each round of bridging at least joins the nearest ends, and usually halves the number of chains. */
const BRIDGING_ROUNDS = 12;

function addLoop(loops: Loop[], { row, path: ring, length, tolerance }: Chain): void {
  const path = cornersOf(ring, tolerance);
  const area = signedArea(path);
  if (Math.abs(area) > (tolerance * length) / 2)
    loops.push({ row, path, length, tolerance, area, extent: extentOf(path) });
}

/** Links the segments of one row. */
export function contoursOf(row: number, { welder, ends }: Slice): { loops: Loop[]; chains: Chain[] } {
  const { points, tolerance } = welder;
  const toChain = (walk: Walk): Chain => {
    const path = [points[ends[walk[0]] * 2], points[ends[walk[0]] * 2 + 1]];
    let length = 0;
    let vote = 0;
    for (const step of walk) {
      const to = ends[step ^ 1] * 2;
      const stride = distance(points[to] - path[path.length - 2], points[to + 1] - path[path.length - 1]);
      length += stride;
      vote += step & 1 ? -stride : stride;
      path.push(points[to], points[to + 1]);
    }
    return { row, path: vote < 0 ? reversed(path) : path, length, tolerance };
  };
  const { cycles, open } = trace(ends, welder.count);
  const loops: Loop[] = [];
  for (const cycle of cycles) addLoop(loops, toChain(cycle));
  return { loops, chains: open.map(toChain) };
}

/** The loops that open chains make together: those of a part that is split by material, or has cracks. */
export function closeChains(chains: Chain[]): Loop[] {
  const loops: Loop[] = [];
  const finest = chains.reduce((least, chain) => Math.min(least, chain.tolerance), Infinity);
  // Ends that meet are joined first, then those with a gap between them.
  const welder = new Welder(finest, chains.length * 2);
  let ends = chains.flatMap(({ path }) => [welder.add(path[0], path[1]), welder.add(path.at(-2)!, path.at(-1)!)]);
  for (let round = 0; round <= BRIDGING_ROUNDS && ends.length > 0; round++) {
    const { cycles, open } = trace(ends, ends.length);
    for (let i = 0; i < chains.length; i++) if (ends[i * 2] === ends[i * 2 + 1]) cycles.push([i * 2]);
    for (const cycle of cycles) addLoop(loops, concatenate(chains, cycle));
    chains = open.map((walk) => concatenate(chains, walk));
    ends = pairEnds(chains);
  }
  return loops;
}

function concatenate(chains: Chain[], walk: Walk): Chain {
  if (walk.length === 1) return chains[walk[0] >> 1];
  const path: Path = [];
  const shares = new Map<number, number>();
  let { row, tolerance } = chains[walk[0] >> 1];
  let length = 0;
  let vote = 0;
  for (const step of walk) {
    const chain = chains[step >> 1];
    for (const value of step & 1 ? reversed(chain.path) : chain.path) path.push(value);
    length += chain.length;
    vote += step & 1 ? -chain.length : chain.length;
    tolerance = Math.max(tolerance, chain.tolerance);
    shares.set(chain.row, (shares.get(chain.row) ?? 0) + chain.length);
    if (shares.get(chain.row)! > shares.get(row)!) row = chain.row;
  }
  return { row, path: vote < 0 ? reversed(path) : path, length, tolerance };
}

/** The widest gap between two ends that is bridged. End `2i` is the start of chain `i`, and `2i + 1` its finish. */
function widestGap(chains: Chain[], end: number, other: number): number {
  const a = chains[end >> 1];
  const b = chains[other >> 1];
  if (a === b) return a.length * GAP_TO_ITSELF;
  // Sheets that lie side by side and face the same way, as slats do, meet start to start.
  if (a.row === b.row && (end ^ other) & 1) return Math.max(a.length, b.length) * GAP_WITHIN_ROW;
  return Math.max(Math.min(a.length, b.length) * GAP_BETWEEN_ROWS, a.tolerance + b.tolerance);
}

/** Numbers the chains' ends so that two share a number where a gap is bridged, nearest first. Empty if none is. */
function pairEnds(chains: Chain[]): number[] {
  const xs = chains.flatMap(({ path }) => [path[0], path[path.length - 2]]);
  const ys = chains.flatMap(({ path }) => [path[1], path[path.length - 1]]);
  const order = xs.map((_, end) => end).sort((a, b) => xs[a] - xs[b]);
  const pairs: { end: number; other: number; gap: number }[] = [];
  order.forEach((end, place) => {
    const nearest = { end, other: -1, gap: chains[end >> 1].length * GAP_TO_ITSELF };
    for (let way = -1; way <= 1; way += 2) {
      for (
        let i = place + way;
        i >= 0 && i < order.length && Math.abs(xs[order[i]] - xs[end]) < nearest.gap;
        i += way
      ) {
        const gap = distance(xs[order[i]] - xs[end], ys[order[i]] - ys[end]);
        if (gap >= nearest.gap || gap > widestGap(chains, end, order[i])) continue;
        nearest.other = order[i];
        nearest.gap = gap;
      }
    }
    if (nearest.other >= 0) pairs.push(nearest);
  });
  const numbers = xs.map((_, end) => end);
  const paired = new Set<number>();
  for (const { end, other } of pairs.sort((a, b) => a.gap - b.gap)) {
    if (paired.has(end) || paired.has(other)) continue;
    paired.add(end).add(other);
    numbers[other] = end;
  }
  return paired.size > 0 ? numbers : [];
}
