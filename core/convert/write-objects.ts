import { type Column, writeTable } from "../query/parquet/write-table";
import { shortenId } from "../tiles/stored-ids";
import type { Assembly } from "./assembly";
import type { Job } from "./job";

const GROUP_ROWS = 131_072;

/** The nearest multiple of `grain` that a float can hold, below a value (`way` is -1) or above it (1). */
function roundOutwards(value: number, way: number, grain: number): number {
  const step = Math.max(grain, 2 ** (Math.floor(Math.log2(Math.abs(value))) - 22));
  return way * Math.ceil((way * value) / step) * step + 0;
}

/**
 * The bytes of objects.parquet.
 *
 * @param homes For each part, the tile that holds it in full.
 */
export function writeObjects(assembly: Assembly, homes: Int32Array, tolerance: number, job: Job): Promise<Uint8Array> {
  const { objects, parts, origin } = assembly;
  const { parents, ids, guids } = objects;
  const partOfRow = new Int32Array(objects.count).fill(-1);
  parts.rows.forEach((row, part) => (partOfRow[row] = part));
  const ofPart = (read: (part: number) => number) => (row: number) =>
    partOfRow[row] < 0 ? null : read(partOfRow[row]);
  const idAt = (row: number): string | null =>
    ids[row] === null ? null : shortenId(ids[row], guids[row], guids[parents[row]] ?? null);
  // A power of two leaves the low bits of the floats 0, which then cost nothing.
  const grain = 2 ** Math.floor(Math.log2(tolerance));
  const sides = ["min_x", "min_y", "min_z", "max_x", "max_y", "max_z"].map((name, side): Column => {
    const at = ofPart((part) =>
      roundOutwards(parts.boxes[part * 6 + side] - origin[side % 3], side < 3 ? -1 : 1, grain),
    );
    return { name, type: "FLOAT", nullable: true, encoding: "PLAIN", at };
  });
  const columns: Column[] = [
    { name: "parent", type: "INT32", encoding: "DELTA_BINARY_PACKED", at: (row) => parents[row] },
    { name: "id", type: "STRING", nullable: true, at: idAt },
    { name: "name", type: "STRING", nullable: true, at: (row) => objects.names[row] },
    { name: "guid", type: "STRING", nullable: true, at: (row) => guids[row] },
    { name: "class", type: "STRING", nullable: true, at: (row) => objects.classes[row] },
    { name: "tile", type: "INT32", nullable: true, at: ofPart((part) => homes[part]) },
    { name: "visible", type: "BOOLEAN", at: (row) => objects.areVisible[row] },
    { name: "collidable", type: "BOOLEAN", at: (row) => objects.areCollidable[row] },
    ...sides,
  ];
  return writeTable(columns, objects.count, GROUP_ROWS, () => job.pace());
}
