import { convert } from "cutaway/convert";
import { describe, expect, test } from "vitest";
import { GltfWriter } from "../loaders/gltf/fixtures.js";
import { ball, hall, meshOf, randomFrom } from "./fixtures.js";
import { distance, jsonOf, rowsOf, tilesOf, tilesetOf } from "./inspect.js";

const minus = (a, b) => a.map((x, i) => x - b[i]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

function distanceTo(point, corners) {
  if (corners.length === 1) return distance(point, corners[0]);
  const edges = corners.map((start, i) => [start, minus(corners[(i + 1) % 3], start)]);
  const normal = cross(edges[0][1], edges[1][1]);
  if (edges.every(([start, edge]) => dot(cross(edge, minus(point, start)), normal) > 0)) {
    return Math.abs(dot(minus(point, corners[0]), normal)) / Math.hypot(...normal);
  }
  const toEdge = ([start, edge]) => {
    const share = Math.min(1, Math.max(0, dot(minus(point, start), edge) / dot(edge, edge) || 0));
    return distance(
      point,
      start.map((x, i) => x + edge[i] * share),
    );
  };
  return Math.min(...edges.map(toEdge));
}

const isBelow = (tile, other) => tile.parent !== null && (tile.parent === other || isBelow(tile.parent, other));

/** Checks what a loader relies on, and gives the tiles. */
async function checkTree(files) {
  const [tiles, rows] = await Promise.all([tilesOf(files), rowsOf(files)]);
  const { origin } = tilesetOf(files).extensions.CUTAWAY_model;
  const homes = new Map();
  const faults = [];
  for (const tile of tiles) {
    for (const part of tile.parts) {
      if (rows[part.feature].tile !== tile.number) continue;
      if (homes.has(part.feature) || tile.refine !== "ADD")
        faults.push(`${part.feature} is twice in full, or replaced`);
      homes.set(part.feature, { tile, part });
    }
  }
  expect(homes.size).toBe(rows.length);

  for (const tile of tiles) {
    const [x, y, z, ...halves] = tile.boundingVolume.box;
    const [middle, half] = [
      [x, z, -y],
      [halves[0], halves[8], halves[4]],
    ];
    const isInside = (corner) => corner.every((value, i) => Math.abs(value - origin[i] - middle[i]) <= half[i]);
    const held = new Set(tile.parts.map(({ feature }) => feature));
    if (tile.parent && tile.geometricError > tile.parent.geometricError) faults.push(`${tile.number} is the coarser`);
    for (const [feature, home] of homes) {
      if (!isBelow(home.tile, tile) || held.has(feature)) continue;
      const row = rows[feature];
      const size = distance([row.min_x, row.min_y, row.min_z], [row.max_x, row.max_y, row.max_z]);
      if (size > tile.geometricError + 0.001) faults.push(`${tile.number} lacks ${feature}, which is over its error`);
      if (!isInside([row.min_x, row.max_y, row.min_z].map((v, i) => v + origin[i])))
        faults.push(`${feature} sticks out`);
    }
    for (const part of tile.parts.slice(0, 4)) {
      const home = homes.get(part.feature);
      const { primitives } = part;
      if (!primitives.flat().every(isInside)) faults.push(`${part.feature} sticks out of ${tile.number}`);
      if (home.tile === tile) continue;
      expect([tile.refine, isBelow(home.tile, tile)]).toEqual(["REPLACE", true]);
      const corners = home.part.primitives.flat();
      const samples = corners.filter((_, i) => i % Math.ceil((corners.length * primitives.length) / 60_000) === 0);
      const errors = samples.map((corner) =>
        primitives.reduce((least, each) => Math.min(least, distanceTo(corner, each)), Infinity),
      );
      expect(Math.max(...errors)).toBeLessThanOrEqual(tile.geometricError);
    }
  }
  expect(faults).toEqual([]);
  return { tiles, rows };
}

describe("the tiles", () => {
  test("start with the outside, then add parts by size, and stand in only for heavy ones", async () => {
    const { files } = await convert([hall().file()]);
    const { tiles, rows } = await checkTree(files);
    const namesIn = ({ parts }) => parts.map(({ feature }) => rows[feature].name);
    expect(files.get("tiles/0.glb").length).toBeLessThan(300_000);
    expect([tiles[0].refine, namesIn(tiles[0]).includes("walls")]).toEqual(["ADD", true]);
    const replaced = tiles.filter(({ refine }) => refine === "REPLACE");
    expect(new Set(replaced.flatMap(namesIn).map((name) => name.split(" ")[0]))).toEqual(new Set(["ball"]));
    const bytesOf = (some) => some.reduce((sum, { content }) => sum + (files.get(content?.uri)?.length ?? 0), 0);
    expect(bytesOf(replaced)).toBeLessThan(bytesOf(tiles) / 5);
  });

  test("start with stand-ins where the outside is too heavy for a small root", async () => {
    const { files } = await convert([hall({ boxes: 0, balls: 30, hasWalls: false }).file()]);
    const { tiles } = await checkTree(files);
    expect([tiles[0].refine, tiles[0].parts.length]).toEqual(["REPLACE", 30]);
    expect(files.get("tiles/0.glb").length).toBeLessThan(300_000);
  });

  test("thin a cloud of points", async () => {
    const writer = new GltfWriter();
    const POSITION = writer.accessor(ball(190, 5, 0.2).positions, "VEC3");
    const { files } = await convert([writer.show({ attributes: { POSITION }, mode: 0 }).file()]);
    const { tiles } = await checkTree(files);
    const [coarse, full] = tiles.map(({ parts }) => parts[0].shape.indices.length);
    expect(coarse).toBeLessThan(full * 0.6);
  });
});

describe("instancing", () => {
  /** Ten nodes that share a shape, and ten that spell it out, each turned another way. */
  function copies() {
    const writer = new GltfWriter();
    const shape = ball(8, 1, 0.3, randomFrom(3));
    const mesh = meshOf(writer, shape);
    for (let i = 1; i <= 10; i++) {
      const [cos, sin] = [Math.cos(i), Math.sin(i)];
      const turn = (x, at, p) => [cos * x - sin * p[at + 1] + i, sin * p[at - 1] + cos * x, x + 3][at % 3];
      writer.root({ mesh, translation: [i * 3, 0, 0] });
      writer.root({ mesh: meshOf(writer, { ...shape, positions: shape.positions.map(turn) }) });
    }
    return writer.file();
  }

  test.each([
    ["content", 1],
    ["source", 11],
    ["none", 20],
  ])('"%s" stores %i shapes', async (instancing, count) => {
    const { files, triangleCount } = await convert([copies()], { instancing });
    const [{ parts }] = await tilesOf(files);
    expect([new Set(parts.map(({ shape }) => shape)).size, parts.length, triangleCount]).toEqual([count, 20, 20 * 224]);
    expect(jsonOf(files.get("tiles/0.glb")).extensionsUsed.includes("EXT_instance_features")).toBe(count < 20);
  });

  test('shares between files under "content" alone', async () => {
    const shapeCount = async (instancing) => {
      const { files } = await convert([copies(), { source: copies(), position: [0, 5, 0] }], { instancing });
      return new Set((await tilesOf(files))[0].parts.map(({ shape }) => shape)).size;
    };
    expect([await shapeCount("content"), await shapeCount("source")]).toEqual([1, 22]);
  });
});
