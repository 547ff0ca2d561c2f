import type { Georeference } from "../loaders/ifc/types";
import type { JsonValue } from "./json-value";

/** The newest version of CUTAWAY_model that can be read, and the one that is written. */
export const CONVERTED_VERSION = 1;

/** One of the files that a model was converted from. */
export interface ConvertedSource {
  name: string;
  format: string;
  /** The row of its group, or -1 if it is the only file. */
  root: number;
  schema?: string;
  georeference?: Georeference;
}

/** A tileset's CUTAWAY_model extension. Lengths are in the model's coordinates, with Y up. */
export interface ConvertedInfo {
  version: number;
  name: string;
  tolerance: number;
  origin: number[];
  /** Around the collidable parts. It is empty, from Infinity to -Infinity, if there are none. */
  box: number[];
  objectCount: number;
  /** Lengths in bytes, by path. */
  files: Record<string, number>;
  /** The CRC-32 of files that are read whole, by path. */
  checksums?: Record<string, number>;
  sources: ConvertedSource[];
}

function readGeoreference(json: JsonValue): Georeference {
  return { code: json.get("code").optional?.text() ?? null, mapFromModel: json.get("mapFromModel").numbers(16) };
}

/** What is not known here is passed on as it is. */
export function readConvertedInfo(json: JsonValue): ConvertedInfo {
  const version = json.get("version").integer(1);
  if (version > CONVERTED_VERSION) {
    throw new Error(
      `it is a converted model of version ${version} (CUTAWAY_model), and this release reads up to version ` +
        `${CONVERTED_VERSION}; update Cutaway, or convert the model again`,
    );
  }
  const table = (value: JsonValue): Record<string, number> =>
    Object.fromEntries(Object.keys(value.object()).map((path) => [path, value.get(path).integer()]));
  const objectCount = json.get("objectCount").integer();
  const [box, files, checksums] = [json.get("box"), json.get("files"), json.get("checksums")];
  files.get("objects.parquet").integer();
  // JSON has no infinities, and writes null for them.
  const hasBox = box.list().some((side) => side.exists);
  return {
    ...json.object(),
    version,
    name: json.get("name").optional?.text() ?? "",
    tolerance: json.get("tolerance").length(),
    origin: json.get("origin").numbers(3),
    box: hasBox ? box.numbers(6) : [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity],
    objectCount,
    files: table(files),
    checksums: checksums.exists ? table(checksums) : {},
    sources: json
      .get("sources")
      .list()
      .map((source) => ({
        ...source.object(),
        name: source.get("name").text(),
        format: source.get("format").text(),
        root: source.get("root").integer(-1, objectCount - 1),
        schema: source.get("schema").optional?.text(),
        georeference: source.get("georeference").exists ? readGeoreference(source.get("georeference")) : undefined,
      })),
  };
}
