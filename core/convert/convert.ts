import { MeshoptEncoder } from "meshoptimizer/encoder";
import { simplifierReady } from "../detail/simplify";
import { crc32 } from "../loaders/archives/crc32";
import type { ModelSource } from "../loaders/source";
import { boxCenter, isEmptyBox } from "../math/bounds";
import type { Model } from "../objects/model";
import { PropertyWriter } from "../query/parquet/write-properties";
import { CONVERTED_VERSION } from "../tiles/converted-info";
import type { PackedFile } from "../tiles/files/write-3tz";
import { Assembly } from "./assembly";
import { Job } from "./job";
import { type ConvertInput, type ConvertOptions, checkOptions, toInputs, usualTolerance } from "./options";
import { diagonalOf } from "./part-table";
import { readSources } from "./read-sources";
import { LARGEST_ON_GRID } from "./tile-groups";
import { Tiler } from "./tiler";
import { writeObjects } from "./write-objects";
import { writeTileset } from "./write-tileset";

/** Feature IDs are stored in 24 signed bits. */
const MOST_OBJECTS = 2 ** 23;

/** A converted model. */
export interface Conversion {
  /** By their paths from the model's folder, tileset.json first. */
  files: Map<string, Uint8Array>;
  /** What went wrong in reading the sources, and what has been left out. */
  warnings: string[];
  /** The kinds of thing that the sources have and the model lacks, such as "animations". Each also has a warning. */
  lost: string[];
  /** No vertex lies farther than this from where it was. */
  tolerance: number;
  /** Groups and meshes. */
  objectCount: number;
  /** Meshes. */
  partCount: number;
  /** At full detail, counting each instance. */
  triangleCount: number;
  tileCount: number;
}

function byPath<T>(files: readonly PackedFile[], read: (bytes: Uint8Array) => T): Record<string, T> {
  return Object.fromEntries(files.map(([path, bytes]) => [path, read(bytes)]));
}

function warnOfUnit({ parts }: Assembly, tolerance: number, job: Job): void {
  const count = parts.rows.filter((_, part) => parts.sizeOf(part) > LARGEST_ON_GRID * tolerance).length;
  if (count < 10 || count < parts.count / 10) return;
  const advice = "if the model is not in metres, give its unit; or else a larger tolerance";
  job.warn(`${count} parts are too large for a grid of ${tolerance} m, and are stored unrounded; ${advice}`);
}

async function run(inputs: readonly (ConvertInput | Model)[], job: Job): Promise<Conversion> {
  await Promise.all([MeshoptEncoder.ready, simplifierReady]);
  const assembly = new Assembly();
  const properties = new PropertyWriter();
  await readSources(inputs, assembly, properties, job);
  const { objects, parts, shapes, sources } = assembly;
  if (objects.count > MOST_OBJECTS) {
    throw new Error(`${objects.count} objects are more than the ${MOST_OBJECTS} of one model; convert the files apart`);
  }

  const whole = parts.boxAround(parts.rows.keys());
  const { tolerance = usualTolerance(diagonalOf(whole)), name = assembly.name } = job.options;
  // Whole units keep round coordinates on the grid.
  if (!isEmptyBox(whole)) assembly.origin = Array.from(boxCenter(whole), (x) => Math.round(x) + 0);
  warnOfUnit(assembly, tolerance, job);
  const tiler = new Tiler(assembly, tolerance, job);
  const root = await tiler.build();

  job.progress("tables", 0);
  const list: PackedFile = ["objects.parquet", await writeObjects(assembly, tiler.homes, tolerance, job)];
  job.progress("tables", 0.4);
  const tables = Object.entries(await properties.finish(job.options.signal));
  const tiles = tiler.contents.map((bytes, n): PackedFile => [`tiles/${n}.glb`, bytes]);
  // In the order that a reader wants them, which a .3tz keeps.
  const readWhole = [...tiles.slice(0, 1), list, ...tiles.slice(1), ...assembly.materials.images];
  const box = parts.boxAround([...parts.rows.keys()].filter((part) => objects.areCollidable[parts.rows[part]]));
  const tileset = writeTileset(root, {
    ...{ version: CONVERTED_VERSION, name, tolerance, origin: assembly.origin, objectCount: objects.count, sources },
    box: Array.from(box),
    files: byPath([list, ...tables], ({ length }) => length),
    checksums: byPath(readWhole, (bytes) => crc32(bytes)),
  });
  job.options.signal?.throwIfAborted();
  job.progress("tables", 1);
  return {
    files: new Map([["tileset.json", tileset], ...readWhole, ...tables]),
    warnings: [...job.warnings],
    lost: [...job.lost],
    tolerance,
    objectCount: objects.count,
    partCount: parts.count,
    triangleCount: parts.shapes.reduce((sum, shape) => sum + shapes.triangles[shape], 0),
    tileCount: tiles.length,
  };
}

/**
 * Converts files of any of the `modelFormats` into one model that `loadModel` streams: 3D Tiles 1.1, with Parquet
 * tables for its tree and its properties. It runs in Node, in a worker or in a page, and needs no GPU.
 *
 * ```ts
 * const { files } = await convert([walls, { source: pipes, name: "Pipes" }], { tolerance: 0.001 });
 * for (const [path, bytes] of files) await upload(path, bytes);
 * ```
 *
 * @param inputs A Model that is in a scene is taken as it stands, less its textures, whose files it no longer has.
 */
export async function convert(
  inputs: readonly (ModelSource | ConvertInput | Model)[],
  options: ConvertOptions = {},
): Promise<Conversion> {
  checkOptions(options);
  try {
    return await run(toInputs(inputs), new Job(options));
  } catch (cause) {
    if (!options.signal?.aborted) throw cause;
    throw Object.assign(new Error("converting was aborted", { cause: options.signal.reason }), { name: "AbortError" });
  }
}
