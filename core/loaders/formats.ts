/** The formats that `loadModel` opens, and how each is told from the start of a file. */

/** What there is to tell a format by. */
interface FileStart {
  /** The first 64 kB, as text and as bytes. */
  text: string;
  bytes: Uint8Array;
  /** Of the whole file. */
  size: number;
}

interface FormatSigns {
  extensions: readonly string[];
  matches(start: FileStart): boolean;
}

/** A file is of the first format that it matches. */
export const FORMATS = {
  glTF: {
    extensions: ["gltf", "glb"],
    matches: ({ text }) =>
      /^glTF|^\s*\{[^]*"(asset|accessors|bufferViews|buffers|meshes|nodes|scenes|extensionsUsed)"\s*:/.test(text) &&
      !isTileset(text),
  },
  IFC: {
    extensions: ["ifc"],
    matches: ({ text }) => schemaOf(text)?.startsWith("IFC") === true,
  },
  "3MF": {
    extensions: ["3mf"],
    // Any other ZIP archive has been unpacked by now.
    matches: ({ text }) => text.startsWith("PK\x03\x04"),
  },
  "3D Tiles": {
    extensions: ["3tz"],
    matches: ({ text }) => isTileset(text),
  },
  PLY: {
    extensions: ["ply"],
    matches: ({ text }) => /^\s*ply\s[^]*\bformat\s+(ascii|binary)/i.test(text),
  },
  STEP: {
    extensions: ["step", "stp", "p21"],
    matches: ({ text }) => schemaOf(text)?.startsWith("IFC") === false,
  },
  IGES: {
    extensions: ["iges", "igs"],
    matches: ({ text }) => /^\s*?.{0,72}(S[ 0]{6}1|G[ 0]{6}1)\s*.{0,72}[SG][ 0]{6}[12]/.test(text.slice(0, 400)),
  },
  STL: {
    extensions: ["stl"],
    matches: ({ text }) => /^\s*solid\b[^]*\b(facet|endsolid)\b/i.test(text),
  },
  OBJ: {
    extensions: ["obj"],
    matches: ({ text }) => /^[ \t]*(v[ \t]+[-+.\d]|mtllib[ \t])/m.test(text),
  },
} satisfies Record<string, FormatSigns>;

export type Format = keyof typeof FORMATS;

/** A format that `loadModel` opens. */
export interface ModelFormat {
  readonly name: string;
  /** In lower case, without the dot. */
  readonly extensions: readonly string[];
}

/** The formats that `loadModel` opens, as for a file input's `accept`. */
export const modelFormats: readonly ModelFormat[] = Object.entries(FORMATS).map(([name, { extensions }]) => ({
  name,
  extensions,
}));

/** For messages: "glTF, IFC, STL or OBJ". */
export const FORMAT_NAMES = Object.keys(FORMATS)
  .join(", ")
  .replace(/, (?=\w+$)/, " or ");

/** A tileset has an `asset` as a glTF file does, whose `extras` may in turn hold any word. */
function isTileset(text: string): boolean {
  return (
    /^\s*\{[^]*"(geometricError|boundingVolume)"\s*:/.test(text) &&
    !/"(accessors|meshes|nodes|scenes)"\s*:\s*\[/.test(text)
  );
}

/** A binary STL has no signature, and its header may say anything; but its size follows from its triangle count. */
export function hasBinaryStlSize({ bytes, size }: Omit<FileStart, "text">): boolean {
  const triangles = bytes.length >= 84 ? new DataView(bytes.buffer, bytes.byteOffset).getUint32(80, true) : 0;
  return triangles > 0 && size === 84 + 50 * triangles;
}

/**
 * The first schema that an ISO 10303-21 file names, in upper case; undefined for any other file. STEP and IFC are both
 * such files, and differ only in this.
 */
export function schemaOf(text: string): string | undefined {
  const plain = text.replace(/('[^']*')|\/\*[^]*?(?:\*\/|$)/g, "$1");
  if (!/^\s*ISO-10303-21\s*;/i.test(plain)) return undefined;
  // Strings are matched too, so that the keyword is not found inside one.
  for (const [, schema] of plain.matchAll(/FILE_SCHEMA[\s(]*'([^']*)'|'[^']*'/gi)) {
    if (schema !== undefined) return schema.trim().toUpperCase();
  }
  // A stray apostrophe in an author's name puts the strings out of step.
  return /FILE_SCHEMA[\s(]*'\s*([^']*)'/i.exec(plain)?.[1].toUpperCase();
}
