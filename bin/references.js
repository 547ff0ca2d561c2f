import { blocksOf, readStart } from "./file-content.js";

/** About the longest string that there can be. */
const LONGEST_JSON = 2 ** 29;
const LONGEST_PLY_HEADER = 1 << 16;

/** For each format that can name other files: how it starts, and what finds the names. The first that matches decides. */
const FORMATS = [
  // A ZIP or tar archive is whole in itself, and no path in it may lead to the disk.
  [/^PK[^\n -~]{2}|^[^]{257}ustar/, () => []],
  [/^glTF/, async (path, head) => urisOf(decode((await readStart(path, 20 + head.readUInt32LE(12))).subarray(20)))],
  [/^\s*\{/, async (path, head) => urisOf(decode(await readStart(path, LONGEST_JSON), wideEncoding(head)))],
  [
    /^\s*ply\s/i,
    async (path, head) => texturesOf(decode(await readStart(path, LONGEST_PLY_HEADER), wideEncoding(head))),
  ],
  [/^\s*(\/\*|ISO-10303-21)/i, readStepParts],
  // OBJ and MTL have no signature.
  [/^/, async (path, head) => (await readStatements(path, wideEncoding(head))).flatMap(namesIn)],
];

/** The paths that a file names, as written. Like the loaders, it tells the format by the content. */
export async function readReferences(path) {
  try {
    const head = await readStart(path, 1024);
    const texts = [head.toString("latin1"), new TextDecoder(wideEncoding(head)).decode(head)];
    const [, read] = FORMATS.find(([start]) => texts.some((text) => start.test(text)));
    return await read(path, head);
  } catch {
    // The viewer says what is wrong with the file.
    return [];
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

function texturesOf(text) {
  const [header] = text.split("end_header", 1);
  return [...header.matchAll(/^[ \t]*comment[ \t]+TextureFile[ \t]+(.+)/gim)].map(([, name]) => name.trim());
}

/** The entities that name another file, with their parameters. */
const stepDocument = /(DOCUMENT(?:_FILE)?|EXTERNAL_SOURCE|IDENTIFICATION_ASSIGNMENT)\s*\(([^;]{0,2000});/gi;
const MOST_STEP_FOLDERS = 20;

/** The files of an assembly's parts. Writers break long lines anywhere, even within a name. */
async function readStepParts(path) {
  const [names, folders] = [new Set(), new Set()];
  let text = "";
  for await (const block of blocksOf(path)) {
    text = text.slice(-LONGEST_STATEMENT) + block.toString("latin1").replace(/[\r\n]/g, "");
    for (const [, entity, parameters] of text.matchAll(stepDocument)) {
      for (const [index, name] of stepStrings(parameters).entries()) {
        if (/\.(ste?p|stpz|p21|ige?s)$/i.test(name) || (index === 0 && /FILE$/i.test(entity))) names.add(name);
        else if (/SOURCE$/i.test(entity) && folders.size < MOST_STEP_FOLDERS) folders.add(name);
      }
    }
  }
  return [...names].flatMap((name) => [name, ...[...folders].map((folder) => `${folder}/${name}`)]);
}

function stepStrings(parameters) {
  const fromCode = (digits) => String.fromCharCode(parseInt(digits, 16));
  return [...parameters.matchAll(/'((?:[^']|'')*)'/g)].map(([, text]) =>
    decode(Buffer.from(text, "latin1"))
      .replaceAll("''", "'")
      .replace(/\\X2\\((?:[\dA-F]{4})+)\\X0\\/gi, (_, codes) => codes.replace(/.{4}/g, fromCode))
      .replace(/\\X\\([\dA-F]{2})/gi, (_, code) => fromCode(code)),
  );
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
  for await (const block of blocksOf(path)) {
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
