/** The tile formats of 3D Tiles 1.0, which wrap glTF. */
import { viewOf } from "../loaders/archives/zip-directory";
import { headOf } from "../loaders/text";
import { JsonValue, parseJson } from "./json-value";

/** The kinds of content that cannot be drawn, by the ending of their names or by their first four bytes. */
const UNSUPPORTED = new Map([
  ["pnts", "a point cloud (pnts)"],
  ["i3dm", "an instanced model (i3dm)"],
  ["vctr", "vector data (vctr)"],
  ["geom", "a geometry tile (geom)"],
  ["geojson", "GeoJSON"],
  ["voxl", "voxels"],
  ["3tz", "an archive within a tileset (MAXAR_content_3tz)"],
]);

const B3DM_HEADER = 28;
const COMPOSITE_HEADER = 16;

export function refuseUnsupported(kind: string, subject: string): void {
  const what = UNSUPPORTED.get(kind);
  if (what) throw new Error(`${subject} is ${what}, which is not supported; export the tiles as glTF`);
}

/** The glTF files in a tile's content, each with how far it is moved in the tile's coordinates. */
export function* gltfsIn(content: Uint8Array): Generator<{ gltf: Uint8Array; centre: number[] }> {
  const queue = [content];
  for (const bytes of queue) {
    const magic = String.fromCharCode(...bytes.subarray(0, 4));
    refuseUnsupported(magic, "it");
    if (magic === "b3dm") {
      yield openB3dm(bytes);
    } else if (magic === "cmpt") {
      for (let left = wordAt(bytes, 12), at = COMPOSITE_HEADER; left > 0; left--) {
        const length = Math.max(12, wordAt(bytes, at + 8));
        queue.push(partOf(bytes, at, length));
        at += length;
      }
    } else if (/^\s*\{[^]*"geometricError"/.test(headOf(bytes)) && !headOf(bytes).includes('"accessors"')) {
      throw new Error("it is a further tileset whose name does not end in .json, which is not supported; rename it");
    } else {
      yield { gltf: bytes, centre: [0, 0, 0] };
    }
  }
}

function openB3dm(bytes: Uint8Array): { gltf: Uint8Array; centre: number[] } {
  const [length, ...tables] = [8, 12, 16, 20, 24].map((at) => wordAt(bytes, at));
  // The header was shorter before 1.0, so what is read as a length here is then the start of JSON or glTF.
  if (tables.some((size) => size >= 0x22000000)) {
    throw new Error("it is a b3dm from before 3D Tiles 1.0, which is not supported; export the tiles again");
  }
  const start = tables.reduce((sum, size) => sum + size, B3DM_HEADER);
  const gltf = partOf(bytes, start, length - start);
  const table = tables[0] > 0 ? parseJson(partOf(bytes, B3DM_HEADER, tables[0])) : {};
  const centre = new JsonValue(table).get("RTC_CENTER");
  if (!centre.exists) return { gltf, centre: [0, 0, 0] };
  if (Array.isArray(centre.value)) return { gltf, centre: centre.numbers(3) };
  const floats = viewOf(partOf(bytes, B3DM_HEADER + tables[0] + centre.get("byteOffset").integer(), 12));
  return { gltf, centre: [0, 4, 8].map((at) => floats.getFloat32(at, true)) };
}

export function wordAt(bytes: Uint8Array, at: number): number {
  return viewOf(partOf(bytes, at, 4)).getUint32(0, true);
}

export function partOf(bytes: Uint8Array, start: number, length: number): Uint8Array {
  if (length >= 0 && start + length <= bytes.length) return bytes.subarray(start, start + length);
  throw new Error(`the file is truncated or damaged: it has ${bytes.length} bytes, and needs ${start + length}`);
}
