/** Which tiles to have, and which of those to draw. Nothing here loads or draws. */
import type { Tile } from "./types";

/** How much a tile is needed. */
export interface Need {
  /**
   * How far the picture is off without it, where 1 is just enough to send for it. It is Infinity for one that must be
   * there whatever it costs.
   *
   * @param coarser The tile that lacks its detail: its parent.
   * @param place The tile whose box tells where that shows.
   */
  urgencyOf(coarser: Tile, place: Tile): number;
  /** Its bytes in memory, or a guess. */
  costOf(tile: Tile): number;
}

/** Whether it has nothing to stand in for its children with, so that they come and go with it. */
export function isHollow(tile: Tile): boolean {
  return tile.contents.length === 0 && (tile.isReplaced || tile.error === Infinity || !tile.parent);
}

/** The tiles that a view needs, the most urgent first, as far as a budget goes. Each comes after its parent. */
export function chooseTiles(root: Tile, { urgencyOf, costOf }: Need, budget: number): Set<Tile> {
  // Tiles that replace one are of use only all together.
  const steps: { tiles: Tile[]; urgency: number }[] = [];
  const addStep = (siblings: readonly Tile[], urgency: number): void => {
    if (!(urgency > 1)) return;
    const tiles = [...siblings];
    for (const tile of tiles) if (isHollow(tile)) for (const child of tile.children) tiles.push(child);
    steps.push({ tiles, urgency });
  };
  addStep([root], Infinity);
  for (const { tiles, urgency } of steps) {
    for (const tile of tiles) {
      if (isHollow(tile) || tile.children.length === 0) continue;
      if (tile.isReplaced) addStep(tile.children, Math.min(urgency, urgencyOf(tile, tile)));
      else for (const child of tile.children) addStep([child], Math.min(urgency, urgencyOf(tile, child)));
    }
  }

  const chosen = new Set<Tile>();
  let left = budget;
  for (const { tiles, urgency } of steps.sort((a, b) => (a.urgency === b.urgency ? 0 : b.urgency - a.urgency))) {
    left -= tiles.reduce((sum, tile) => sum + (tile.contents.length > 0 ? costOf(tile) : 0), 0);
    if (left < 0 && urgency < Infinity) break;
    for (const tile of tiles) chosen.add(tile);
  }
  return chosen;
}

/** What there is to draw from. */
export interface Stock {
  chosen: ReadonlySet<Tile>;
  /** Those that the last cut reached, and that may stay although they are not chosen. */
  mayStay(tile: Tile): boolean;
  wasReached(tile: Tile): boolean;
  isLoaded(tile: Tile): boolean;
}

/**
 * Cuts through the tree as deep as is chosen and loaded. A tile gives way only when all that replaces it is there, so
 * no part is ever missing or drawn twice.
 */
export function cutTree(root: Tile, stock: Stock): { reached: Set<Tile>; drawn: Set<Tile> } {
  const isThere = (tile: Tile): boolean =>
    (stock.chosen.has(tile) || stock.mayStay(tile)) && (tile.contents.length === 0 || stock.isLoaded(tile));
  // What a tile adds to belongs to its level too, as far as that is chosen.
  const isWhole = (tile: Tile): boolean => {
    if (!isThere(tile)) return false;
    if (isHollow(tile)) return tile.children.every(isWhole);
    if (tile.isReplaced || stock.wasReached(tile)) return true;
    return tile.children.every((child) => !stock.chosen.has(child) || isWhole(child));
  };
  const reached = new Set(isThere(root) ? [root] : []);
  const drawn = new Set<Tile>();
  for (const tile of reached) {
    const standsIn = tile.isReplaced && !isHollow(tile);
    const givesWay = standsIn && tile.children.length > 0 && tile.children.every(isWhole);
    if (!givesWay && tile.contents.length > 0) drawn.add(tile);
    if (givesWay || !standsIn) for (const child of tile.children) if (isThere(child)) reached.add(child);
  }
  return { reached, drawn };
}
