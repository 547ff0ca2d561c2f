import type { LoadContext } from "../load-context";
import { Scanner } from "../parts/scanner";
import { headOf } from "../text";
import { AsciiRecords } from "./ascii";
import { readBinary } from "./binary";
import { Header } from "./header";
import type { Table } from "./tables";

const LONGEST_BINARY_HEADER = 1 << 20;
const NO_END = 'the header has no "end_header" line; the file has been cut short';

/** The content of a PLY file. */
export interface PlyFile {
  tables: Table[];
  textures: string[];
}

/** Reads `context.file`. It takes half of the progress. */
export async function parsePly(context: LoadContext): Promise<PlyFile> {
  const { bytes } = context.file;
  const head = headOf(bytes);
  if (!/^\s*ply\s/i.test(head)) throw new Error('it does not start with "ply", as a PLY file does');
  const header = new Header();
  const scanner = new Scanner(false);
  if (/^[ \t]*format\s+binary/im.test(head)) {
    const start = startOfData(bytes);
    await scanner.scan(context, bytes.subarray(0, start), 0, () => header.readLine(scanner));
    return { tables: await readBinary(context, header, start), textures: header.textures };
  }
  let records: AsciiRecords | undefined;
  await scanner.scan(context, bytes, 0.5, () => {
    if (records) return records.readLine();
    header.readLine(scanner);
    if (header.isComplete) records = new AsciiRecords(context, header, scanner);
  });
  if (!records) throw new Error(NO_END);
  return { tables: records.finish(), textures: header.textures };
}

function startOfData(bytes: Uint8Array): number {
  // One letter for each byte, so that places in the text are places in the file.
  const text = new TextDecoder("latin1").decode(bytes.subarray(0, LONGEST_BINARY_HEADER));
  // Where lines end in a lone CR, an LF after the last one is data.
  const end = (/ply[ \t]*\r(?!\n)/i.test(text.slice(0, 80)) ? /\rend_header\r/i : /\nend_header[ \t\r]*\n/i).exec(text);
  if (!end) throw new Error(NO_END);
  return end.index + end[0].length;
}
