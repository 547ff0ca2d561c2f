import { type ScannedText, scanText } from "./scan";

export interface PreparedText extends ScannedText {
  /** As the file names it. */
  schema: string;
  /** Whether it may hold the property set with which IFC 2x3 stands in for a map conversion. */
  namesMapSet: boolean;
}

/** The schema of web-ifc's for each edition, whatever addendum or corrigendum its name goes on with. */
const EDITIONS: [RegExp, string][] = [
  [/^IFC(2X3|2X_FINAL)/i, "IFC2X3"],
  [/^IFC4X[1-9]/i, "IFC4X3"],
  [/^IFC4/i, "IFC4"],
];

const HEADER_BYTES = 1 << 20;

/** Refuses what web-ifc would take in part. */
function checkEnd(blocks: string[]): void {
  if (/END-ISO-10303-21/i.test(blocks.slice(-2).join(""))) return;
  throw new Error(
    /ISO-10303-21/i.test(blocks[0])
      ? 'the file has no "END-ISO-10303-21" at its end; it has been cut short'
      : "this is not IFC in its STEP form; export it as .ifc",
  );
}

/** Not by way of a Blob, which WebKit cannot read in a worker that has no origin. */
function toUtf8(blocks: string[]): Uint8Array {
  const chunks = blocks.map((block) => new TextEncoder().encode(block));
  const bytes = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
  return bytes;
}

/** Gives the schema's name, and leaves in its place one that web-ifc knows, which is never longer. */
function takeSchema(bytes: Uint8Array): string {
  // One character for each byte, so that places in the text are places in the bytes.
  const header = new TextDecoder("latin1").decode(bytes.subarray(0, HEADER_BYTES));
  const match = /(FILE_SCHEMA\s*\(\s*\(\s*')([^']{1,80})'/i.exec(header);
  if (!match) throw new Error("its header has no FILE_SCHEMA, so its version of IFC is unknown");
  const [, lead, written] = match;
  const schema = written.trim();
  const edition = EDITIONS.find(([pattern]) => pattern.test(schema))?.[1];
  if (!edition) throw new Error(`its schema is ${schema}; export it as IFC2X3, IFC4 or IFC4X3`);
  bytes.set(new TextEncoder().encode(`${edition}'`.padEnd(written.length + 1)), match.index + lead.length);
  return schema;
}

/** Turns a file's blocks of text, which it uses up, into the bytes that web-ifc is given. */
export function prepareText(blocks: string[]): PreparedText {
  checkEnd(blocks);
  const namesMapSet = blocks.some((block, i) =>
    /ePset_MapConversion/i.test(block + (blocks[i + 1]?.slice(0, 20) ?? "")),
  );
  const scanned = scanText(toUtf8(blocks.splice(0)));
  return { ...scanned, schema: takeSchema(scanned.bytes), namesMapSet };
}
