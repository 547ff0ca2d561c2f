/** What these give lies in the scratch memory, and so is valid until that is next used. */
import type { Shape } from "../../store/shape";
import { type Level, LevelPlanner, prefixSum } from "./drawable";
import { scratch } from "./scratch";

export interface PackedIndices {
  levels: Level[];
  words: Uint32Array;
}

/** The row of each vertex. */
export function packRows(rows: Uint32Array, firstVertices: Uint32Array): Uint32Array {
  const { words } = scratch(firstVertices[rows.length]);
  rows.forEach((row, slot) => words.fill(row, firstVertices[slot], firstVertices[slot + 1]));
  return words;
}

/**
 * The indices of some shapes, at as many levels of detail as fit.
 *
 * @param scales Of each shape in the world.
 */
export function packIndices(
  shapes: readonly (Shape | null)[],
  firstVertices: ArrayLike<number>,
  scales: ArrayLike<number>,
  maxBytes: number,
): PackedIndices {
  const planner = new LevelPlanner();
  let total = 0;
  shapes.forEach((shape, slot) => {
    let count = shape?.indices.length ?? 0;
    total += count;
    for (const { error, indices } of shape?.levels ?? []) {
      planner.add(error * scales[slot], count - indices.length);
      count = indices.length;
    }
  });
  const indicesAt = (slot: number, error: number): Uint32Array | undefined => {
    const shape = shapes[slot];
    const level = error > 0 ? shape?.levels?.findLast((each) => each.error * scales[slot] <= error) : null;
    return (level ?? shape)?.indices;
  };
  const levels: Level[] = [];
  let end = 0;
  for (const error of planner.errors(total)) {
    const starts = prefixSum(shapes.length, (slot) => indicesAt(slot, error)?.length ?? 0, end);
    if (end > 0 && starts[shapes.length] * 4 > maxBytes) break;
    levels.push({ error, starts });
    end = starts[shapes.length];
  }

  const { words } = scratch(end);
  for (const { error, starts } of levels) {
    for (let slot = 0; slot < shapes.length; slot++) {
      const indices = indicesAt(slot, error);
      const first = firstVertices[slot];
      if (indices) for (let i = 0, at = starts[slot]; i < indices.length; i++) words[at++] = indices[i] + first;
    }
  }
  return { levels, words };
}
