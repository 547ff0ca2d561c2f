import { gzipSync } from "fflate";
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { ParquetWriter } from "hyparquet-writer/src/parquet-writer.js";
import { schemaFromColumnData } from "hyparquet-writer/src/schema.js";
import type { ColumnSource } from "hyparquet-writer";
import type { Pace } from "../pace";

/** A column, which is made a row group at a time. */
export interface Column extends Omit<ColumnSource, "data"> {
  at(row: number): unknown;
}

export async function writeTable(columns: Column[], count: number, groupSize: number, pace: Pace): Promise<Uint8Array> {
  const groupOf = (start: number, length: number): ColumnSource[] =>
    columns.map(({ at, ...column }) => ({
      nullable: false,
      statistics: false,
      offsetIndex: false,
      ...column,
      data: Array.from({ length }, (_, index) => at(start + index)),
    }));
  const writer = new ByteWriter();
  const schema = schemaFromColumnData({ columnData: groupOf(0, 0) });
  const compressors = { GZIP: (bytes: Uint8Array): Uint8Array => gzipSync(bytes, { mtime: 0 }) };
  const parquet = new ParquetWriter({ writer, schema, codec: "GZIP", compressors });
  for (let start = 0; start < count; start += groupSize) {
    await parquet.write({ columnData: groupOf(start, Math.min(groupSize, count - start)), rowGroupSize: groupSize });
    await pace();
  }
  await parquet.finish();
  return writer.getBytes();
}
