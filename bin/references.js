import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";

/** The paths that a glTF, OBJ or MTL file names, as written. Like the loaders, it tells the format by the content. */
export async function readReferences(path) {
  const head = await readBytes(path, 0, 1024);
  try {
    if (head.toString("latin1", 0, 4) === "glTF") {
      return urisOf(decode(await readBytes(path, 20, head.readUInt32LE(12))));
    }
    const encoding = wideEncoding(head);
    const isJson = new TextDecoder(encoding).decode(head).trimStart().startsWith("{");
    if (isJson) return urisOf(decode(await readBytes(path, 0, Infinity), encoding));
  } catch {
    // The viewer says what is wrong with the file.
    return [];
  }
  return (await readStatements(path, wideEncoding(head))).flatMap(namesIn);
}

async function readBytes(path, position, length) {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(Math.min(length, size)), position });
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

function wideEncoding([first, second]) {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return undefined;
}

function decode(bytes, encoding) {
  try {
    return new TextDecoder(encoding, { fatal: !encoding }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

function urisOf(json) {
  const { buffers = [], images = [] } = JSON.parse(json.slice(0, json.lastIndexOf("}") + 1));
  return [...buffers, ...images].map((item) => item?.uri).filter((uri) => typeof uri === "string");
}

const statement = /^(?:\xef\xbb\xbf)?[ \t]*(mtllib|map_\w+|bump|norm|disp|decal|refl)[ \t]+((?:\\(?:\r\n?|\n)|.)+)/gim;
const LONGEST_STATEMENT = 4096;

/** A block at a time, since an OBJ file can be longer than the longest string. */
async function readStatements(path, encoding) {
  const decoder = encoding && new TextDecoder(encoding);
  const statements = [];
  const scan = (text) => {
    for (const [, keyword, rest] of text.matchAll(statement)) {
      const line = rest.slice(0, LONGEST_STATEMENT).replace(/\\(\r\n?|\n)/g, " ");
      statements.push({ keyword, rest: decoder ? line : decode(Buffer.from(line, "latin1")) });
    }
  };
  let pending = "";
  for await (const block of createReadStream(path, { highWaterMark: 1 << 20 })) {
    const text = pending + (decoder ? decoder.decode(block, { stream: true }) : block.toString("latin1"));
    const tail = text.slice(-LONGEST_STATEMENT);
    // The last line, with those that it continues, waits for the next block.
    const lastLine = [...tail.matchAll(/(?<!\\\r?)[\r\n]/g)].at(-1)?.index ?? tail.length;
    pending = tail.slice(lastLine);
    scan(text.slice(0, text.length - pending.length));
  }
  scan(pending);
  return statements;
}

/** Names may hold spaces, and so do the gaps between libraries and between options: this gives every reading. */
function namesIn({ keyword, rest }) {
  const line = rest.replace(/\s#.*/, "").trim();
  const endings = [...line.matchAll(/\S+/g)].map(({ index }) => line.slice(index));
  const libraries = /mtllib/i.test(keyword) ? [...line.split(/\s+/), ...line.split(/(?<=\.mtl"?)\s+/i)] : [];
  return [rest.trim(), ...endings, ...libraries].map((name) => name.replaceAll('"', ""));
}
