/** Reads a conversion's files back, and compares them with what the source gives. */
import { gunzipSync } from "node:zlib";
import { Scene, loadModel } from "cutaway";
import { parquetReadObjects } from "hyparquet";
import { onTestFinished } from "vitest";
import { decodeTile } from "../../core/tiles/decode-tile.ts";

export const tilesetOf = (files) => JSON.parse(Buffer.from(files.get("tileset.json")));

export const jsonOf = (glb) => JSON.parse(Buffer.from(glb).subarray(20, 20 + Buffer.from(glb).readUInt32LE(12)));

export function rowsOf(files) {
  const file = new Uint8Array(files.get("objects.parquet")).buffer;
  return parquetReadObjects({ file, compressors: { GZIP: (bytes) => new Uint8Array(gunzipSync(bytes)) } });
}

function place(m, p, at, origin = [0, 0, 0]) {
  return origin.map((start, i) => start + m[i] * p[at] + m[4 + i] * p[at + 1] + m[8 + i] * p[at + 2] + m[12 + i]);
}

const isMirror = (m) =>
  m[0] * (m[5] * m[10] - m[6] * m[9]) - m[4] * (m[1] * m[10] - m[2] * m[9]) + m[8] * (m[1] * m[6] - m[2] * m[5]) < 0;

/** The corners of a shape's primitives in the model, with a triangle's in the order that is seen from its front. */
function cornersOf({ positions, indices }, matrix, size, origin) {
  return Array.from({ length: indices.length / size }, (_, i) => {
    const corners = Array.from(indices.slice(i * size, (i + 1) * size), (at) =>
      place(matrix, positions, at * 3, origin),
    );
    return size === 3 && isMirror(matrix) ? corners.reverse() : corners;
  });
}

const CORNERS = { triangles: 3, lines: 2, points: 1 };

/** Every tile, parents first. Each has its `parts` with their `shape`, `material` and `primitives`. */
export async function tilesOf(files) {
  const { root, extensions } = tilesetOf(files);
  const { origin } = extensions.CUTAWAY_model;
  const tiles = [{ ...root, parent: null }];
  for (const tile of tiles) {
    tiles.push(...(tile.children ?? []).map((child) => ({ ...child, parent: tile })));
    tile.number = tile.content && Number(/\d+/.exec(tile.content.uri));
    const { parts = [], shapes, materials } = tile.content ? await decodeTile(files.get(tile.content.uri)) : {};
    tile.parts = parts.map((part) => ({
      ...part,
      shape: shapes[part.shape],
      material: materials[part.material].material,
      get primitives() {
        return cornersOf(this.shape, part.matrix, CORNERS[this.shape.topology], origin);
      },
    }));
  }
  return tiles;
}

/** By row, each mesh as the tile that holds it in full has it. */
export async function exactPartsOf(files) {
  const rows = await rowsOf(files);
  const parts = [];
  for (const tile of await tilesOf(files)) {
    for (const part of tile.parts) if (rows[part.feature].tile === tile.number) parts[part.feature] = part;
  }
  return parts;
}

export function below(object) {
  return object.children.flatMap((child) => [child, ...below(child)]);
}

/** Loads a model into a scene that lasts as long as the test. */
export function open(source, options) {
  const scene = new Scene();
  onTestFinished(() => scene.destroy());
  return loadModel(scene, source, { id: "m", ...options });
}

export function primitivesOf({ geometry, worldMatrix }) {
  return cornersOf(geometry, worldMatrix, CORNERS[geometry.primitive]);
}

export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

/** How far a corner of any primitive is from that of its nearest among the others, wound the same way. */
export function deviation(primitives, others) {
  if (primitives.length !== others.length) return Infinity;
  const apart = (a, b, turn) => Math.max(...a.map((corner, i) => distance(corner, b[(i + turn) % b.length])));
  const nearest = (a) =>
    others.reduce((least, b) => Math.min(least, ...b.map((_, turn) => apart(a, b, turn))), Infinity);
  return primitives.reduce((most, a) => Math.max(most, nearest(a)), 0);
}
