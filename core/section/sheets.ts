import { boxSideSum } from "../math/bounds";
import { cross3Vec3 } from "../math/vector";
import type { ObjectTable } from "../store/object-table";
import type { Shape } from "../store/shape";
import type { Store } from "../store/store";
import { isClosed } from "../store/closed";

/** The area of its openings, over its own, from which a surface is a sheet. A cube that lacks a face has 0.2. */
const WIDE_OPEN = 0.24;

/** How near two rims must come to be one seam, as a fraction of the sum of the mesh's sides. Compressed files round this much. */
const SEAM = 5e-4;

/** How many vertices of a rim are looked for in other meshes. */
const PROBES = 8;

const verdicts = new WeakMap<Store, { version: number; rows: Map<number, boolean> }>();

/**
 * Whether a row encloses nothing, though its slice may be a loop, as a bowl's or a sleeve's is: it is wide open, and no
 * other mesh goes on from its rim.
 */
export function isSheet(store: Store, row: number): boolean {
  const { objects, boundsVersion } = store;
  if (objects.shape(row).derive(isClosed)) return false;
  if (verdicts.get(store)?.version !== boundsVersion) verdicts.set(store, { version: boundsVersion, rows: new Map() });
  const { rows } = verdicts.get(store)!;
  if (!rows.has(row)) rows.set(row, opennessOf(objects, row) > WIDE_OPEN && !hasSeam(store, row));
  return rows.get(row)!;
}

/** The edges that an odd number of triangles have, as pairs of vertices, in a list for each opening. */
function rimsOf({ positions, indices, vertexCount }: Shape): number[][] {
  const compare = (a: number, b: number): number =>
    positions[a * 3] - positions[b * 3] ||
    positions[a * 3 + 1] - positions[b * 3 + 1] ||
    positions[a * 3 + 2] - positions[b * 3 + 2];
  const welded = new Uint32Array(vertexCount);
  const order = Array.from(welded.keys()).sort(compare);
  order.forEach(
    (vertex, i) => (welded[vertex] = i > 0 && !compare(vertex, order[i - 1]) ? welded[order[i - 1]] : vertex),
  );

  const unpaired = new Map<number, [number, number]>();
  for (let i = 0; i < indices.length; i++) {
    const from = welded[indices[i]];
    const to = welded[indices[i % 3 === 2 ? i - 2 : i + 1]];
    const key = Math.min(from, to) * vertexCount + Math.max(from, to);
    if (from !== to && !unpaired.delete(key)) unpaired.set(key, [from, to]);
  }
  const parents = welded.map((_, vertex) => vertex);
  const rootOf = (vertex: number): number => {
    while (parents[vertex] !== vertex) vertex = parents[vertex] = parents[parents[vertex]];
    return vertex;
  };
  for (const [from, to] of unpaired.values()) parents[rootOf(from)] = rootOf(to);
  const rims = new Map<number, number[]>();
  for (const edge of unpaired.values()) if (!rims.get(rootOf(edge[0]))?.push(...edge)) rims.set(rootOf(edge[0]), edge);
  return [...rims.values()];
}

function worldPositionOf(objects: ObjectTable, row: number, vertex: number): number[] {
  const { slab, positionsAt } = objects.shape(row);
  const { axes, translations } = objects;
  const at = positionsAt + vertex * 3;
  const along = (i: number): number => axes[i] * slab[at] + axes[i + 3] * slab[at + 1] + axes[i + 6] * slab[at + 2];
  return [0, 1, 2].map((i) => along(row * 9 + i) + translations[row * 3 + i]);
}

function opennessOf(objects: ObjectTable, row: number): number {
  const shape = objects.shape(row);
  const rims = shape.derive(rimsOf);
  if (rims.length === 0) return 0;
  const points = Array.from({ length: shape.vertexCount }, (_, vertex) => worldPositionOf(objects, row, vertex));
  const span = (from: number, to: number): number[] => points[to].map((value, i) => value - points[from][i]);
  const normalOf = (a: number, b: number, c: number) => cross3Vec3(span(a, b), span(a, c), [0, 0, 0]);
  let openings = 0;
  for (const rim of rims) {
    const sum = [0, 0, 0];
    for (let i = 0; i < rim.length; i += 2) normalOf(rim[0], rim[i], rim[i + 1]).forEach((x, axis) => (sum[axis] += x));
    openings += Math.hypot(...sum);
  }
  const { indices } = shape;
  let area = 0;
  for (let i = 0; i < indices.length; i += 3)
    area += Math.hypot(...normalOf(indices[i], indices[i + 1], indices[i + 2]));
  return openings / area;
}

function hasSeam({ objects, batching }: Store, row: number): boolean {
  const reach = SEAM * boxSideSum(objects.bounds, row * 6);
  const rim = objects.shape(row).derive(rimsOf).flat();
  const probes = Array.from({ length: PROBES }, (_, i) =>
    worldPositionOf(objects, row, rim[Math.floor((i * rim.length) / PROBES)]),
  );
  const isProbed = (boxes: ArrayLike<number>, at: number, high = at + 3): boolean =>
    probes.some((probe) => probe.every((x, i) => x >= boxes[at + i] - reach && x <= boxes[high + i] + reach));
  const goesOn = (other: number): boolean => {
    if (other === 0 || other === row || !isProbed(objects.bounds, other * 6)) return false;
    const shape = objects.shape(other);
    const isOnRim = (vertex: number): boolean => isProbed(worldPositionOf(objects, other, vertex), 0, 0);
    return !shape.derive(isClosed) && shape.derive(rimsOf).some((each) => each.some(isOnRim));
  };
  for (const { traits, bounds, chunkCount, chunkBounds, chunkStarts, rows } of batching.batches) {
    if (traits.topology !== "triangles" || !isProbed(bounds, 0)) continue;
    for (let chunk = 0; chunk < chunkCount; chunk++) {
      if (isProbed(chunkBounds, chunk * 6) && rows.subarray(chunkStarts[chunk], chunkStarts[chunk + 1]).some(goesOn))
        return true;
    }
  }
  return false;
}
