import { gunzipSync } from "fflate";
import { type DecodedArray, parquetMetadata, parquetRead } from "hyparquet";
import { STATE } from "../../store/states";
import { MODEL, type ObjectColumns } from "../objects/object-list";
import { WordCollector } from "../objects/words";
import { expandId } from "../stored-ids";

const SIDES = ["min_x", "min_y", "min_z", "max_x", "max_y", "max_z"];

/** Reads objects.parquet, which must list so many objects. */
export async function readObjects(bytes: Uint8Array, count: number): Promise<ObjectColumns> {
  const file = bytes.slice().buffer;
  const metadata = parquetMetadata(file);
  if (Number(metadata.num_rows) !== count) throw new Error(`it lists ${metadata.num_rows} objects, not ${count}`);
  // One column at a time, since the reader's arrays are far larger than ours.
  const read = async <Value>(name: string, visit: (value: Value | null, row: number) => void): Promise<void> => {
    const chunks: { rowStart: number; columnData: DecodedArray }[] = [];
    const compressors = { GZIP: (packed: Uint8Array) => gunzipSync(packed) };
    await parquetRead({ file, metadata, compressors, columns: [name], onChunk: (chunk) => chunks.push(chunk) });
    for (const { rowStart, columnData } of chunks)
      for (let i = 0; i < columnData.length; i++) visit(columnData[i] ?? null, rowStart + i);
  };

  const [parents, tiles] = [new Int32Array(count), new Int32Array(count)];
  const switchedOff = new Uint16Array(count);
  const boxes = new Float32Array(count * 6);
  await read<number>("parent", (parent, row) => (parents[row] = parent ?? MODEL));
  await read<number>("tile", (tile, row) => (tiles[row] = tile ?? -1));
  for (const name of ["visible", "collidable"] as const)
    await read<boolean>(name, (isOn, row) => (switchedOff[row] |= isOn ? 0 : STATE[name]));
  for (const [side, name] of SIDES.entries())
    await read<number>(name, (value, row) => (boxes[row * 6 + side] = value ?? (side < 3 ? Infinity : -Infinity)));
  const ends = endsOf(parents, tiles);

  const words = new WordCollector();
  const [id, name, guid, entityType] = [0, 0, 0, 0].map(() => new Uint32Array(count));
  const guids = new Array<string | null>(count).fill(null);
  await read<string>("guid", (text, row) => (guid[row] = words.codeOf((guids[row] = text))));
  await read<string>("id", (text, row) => {
    if (text !== null) id[row] = words.codeOf(expandId(text, guids[row], guids[parents[row]] ?? null));
  });
  await read<string>("name", (text, row) => (name[row] = words.codeOf(text)));
  await read<string>("class", (text, row) => (entityType[row] = words.codeOf(text)));
  const codes = { id, name, guid, entityType };
  return { count, parents, ends, tiles, switchedOff, boxes, words: words.finish(), codes };
}

function endsOf(parents: Int32Array, tiles: Int32Array): Uint32Array {
  const ends = new Uint32Array(parents.length).fill(parents.length);
  const open: number[] = [];
  parents.forEach((parent, row) => {
    while (open.length > 0 && open[open.length - 1] !== parent) ends[open.pop() as number] = row;
    if (parent !== MODEL && (open.length === 0 || tiles[parent] >= 0))
      throw new Error(`the parent of object ${row} is ${parent}, which is not a group above it in depth-first order`);
    open.push(row);
  });
  return ends;
}
