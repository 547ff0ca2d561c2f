import type { LoadContext } from "../load-context";
import { pacedLoop } from "../parts/paced-loop";
import type { Header, NumberType } from "./header";
import { type Table, cutShort, makeTables } from "./tables";

/** Reads the records that start at `start`. It takes half of the progress. */
export async function readBinary(context: LoadContext, header: Header, start: number): Promise<Table[]> {
  const { bytes } = context.file;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittleEndian = header.format === "binary_little_endian";
  const tables = makeTables(context, header.elements, ({ type, lengthType }) => (lengthType ?? type).bytes);
  let at = start;
  for (const { element, slots } of tables) {
    const { properties, count } = element;
    const checkRoom = (size: number, record: number): void => {
      if (at + size > bytes.length) throw cutShort(element, `ends after ${record} of the ${count}`);
    };
    const readLength = (type: NumberType, record: number): number => {
      checkRoom(type.bytes, record);
      const length = type.read(view, at, isLittleEndian);
      at += type.bytes;
      if (length >>> 0 === length) return length;
      throw new Error(`${element.name} ${record} has a list of length ${length}; the file is damaged`);
    };
    await pacedLoop(context, count, (record) => {
      for (let i = 0; i < properties.length; i++) {
        const { type, lengthType } = properties[i];
        const column = slots[i];
        const size = (lengthType ? readLength(lengthType, record) : 1) * type.bytes;
        checkRoom(size, record);
        const end = at + size;
        for (; column && at < end; at += type.bytes) column.values.push(type.read(view, at, isLittleEndian));
        if (lengthType) column?.starts.push(column.values.length);
        at = end;
      }
      if (record % 4096 === 0) context.progress(at, bytes.length * 2);
    });
  }
  // Some exporters end the data with a line end.
  if (bytes.length - at > 2) context.warn(`the ${bytes.length - at} bytes after its last record are not read`);
  return tables;
}
