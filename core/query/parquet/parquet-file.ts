import { gunzipSync } from "fflate";
import type { AsyncBuffer, FileMetaData } from "hyparquet";
import { parquetMetadataAsync } from "hyparquet/src/metadata.js";
import { parquetRead } from "hyparquet/src/read.js";
import type { TileFiles } from "../../tiles/types";

/** The end of a file, which is fetched first. It holds the footer, and all of a small table. */
const TAIL_BYTES = 32 * 1024;

/** Far above what the converter writes. A small file must not be able to claim gigabytes. */
const MOST_GROUP_ROWS = 1 << 20;
const MOST_PAGE_BYTES = 1 << 28;

export interface RowGroup {
  start: number;
  end: number;
  /** The range of its first column. */
  first: number;
  last: number;
}

function inflate(bytes: Uint8Array, length: number): Uint8Array {
  if (length > MOST_PAGE_BYTES) throw new Error(`a page claims ${length} bytes`);
  return gunzipSync(bytes, { out: new Uint8Array(length) });
}

function damaged(path: string, cause: unknown): Error {
  const message = cause instanceof Error ? cause.message : String(cause);
  return new Error(`${path} is damaged (${message}); convert the model again`, { cause });
}

/** A Parquet table of a converted model, which is fetched a row group at a time. */
export class ParquetFile {
  readonly groups: RowGroup[] = [];

  private constructor(
    readonly path: string,
    private readonly fetch: (start: number, end: number) => Promise<Uint8Array>,
    private readonly byteLength: number,
    private readonly metadata: FileMetaData,
  ) {
    let start = 0;
    for (const { num_rows, columns } of metadata.row_groups) {
      if (num_rows > MOST_GROUP_ROWS) throw new Error(`a row group claims ${num_rows} rows`);
      const { min_value = 0, max_value = Infinity } = columns[0].meta_data?.statistics ?? {};
      this.groups.push({ start, end: (start += Number(num_rows)), first: Number(min_value), last: Number(max_value) });
    }
  }

  static async open(files: TileFiles, path: string, byteLength: number, signal: AbortSignal): Promise<ParquetFile> {
    const tailStart = Math.max(0, byteLength - TAIL_BYTES);
    const tail = await files.slice(path, tailStart, byteLength, signal);
    const fetch = async (start: number, end: number): Promise<Uint8Array> =>
      start >= tailStart ? tail.subarray(start - tailStart, end - tailStart) : files.slice(path, start, end, signal);
    return decode(path, fetch, byteLength, async (file) => {
      const metadata = await parquetMetadataAsync(file, { initialFetchSize: TAIL_BYTES });
      return new ParquetFile(path, fetch, byteLength, metadata);
    });
  }

  /** Gives what `make` makes of some of a row group's columns, in the order of their names. */
  read<T>(group: RowGroup, names: readonly string[], make: (columns: unknown[][]) => T): Promise<T> {
    const { path, fetch, byteLength, metadata } = this;
    return decode(path, fetch, byteLength, async (file) => {
      const columns = names.map((): unknown[] => []);
      await parquetRead({
        ...{ file, metadata, rowStart: group.start, rowEnd: group.end, compressors: { GZIP: inflate } },
        onChunk({ columnName, columnData }) {
          const column = columns[names.indexOf(columnName)];
          if (column) for (const value of columnData) column.push(value);
        },
      });
      const short = columns.findIndex(({ length }) => length !== group.end - group.start);
      if (short >= 0) throw new Error(`its column "${names[short]}" is missing or cut short`);
      return make(columns);
    });
  }
}

/** Runs some reading, and tells a file that could not be fetched from one that is damaged. */
async function decode<T>(
  path: string,
  fetch: (start: number, end: number) => Promise<Uint8Array>,
  byteLength: number,
  work: (file: AsyncBuffer) => Promise<T>,
): Promise<T> {
  let failure: unknown;
  const slice = (start: number, end = byteLength): Promise<ArrayBuffer> =>
    fetch(start, end).then(
      (bytes) => new Uint8Array(bytes).buffer,
      (error: unknown) => Promise.reject((failure = error)),
    );
  try {
    return await work({ byteLength, slice });
  } catch (error) {
    throw failure ?? damaged(path, error);
  }
}
