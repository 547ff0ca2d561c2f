/**
 * Deals parts out to tiles. The root has what shows most from outside. Below it, each tile adds the largest parts that
 * are left in its region, exact, so that its error is the size of the largest that it leaves to its children. Only
 * heavy parts are stored twice: as stand-ins, in a tile that their exact ones replace.
 */
import { growBox } from "../math/bounds";
import type { Assembly } from "./assembly";
import { encodeTile } from "./encode-tile";
import { ROOT_BYTES, chooseRoot } from "./first-picture";
import type { Job } from "./job";
import { pixelsFromOutside } from "./outside";
import { diagonalOf } from "./part-table";
import type { PlainShape } from "./shape-table";
import { StandIns } from "./stand-ins";
import { Tally, bytesOfCopies } from "./tile-costs";
import type { Piece } from "./tile-groups";

/** What a tile aims at: about 80,000 triangles. A tile may be this much larger rather than leave a small one. */
const TILE_BYTES = 300_000;
const SLACK = 1.3;

/** A part is heavy if it takes more than this, counting its share of a shape that it has with others. */
const HEAVY_BYTES = 1500;

/** Stand-ins aim at this share of the bytes of their parts, and are of no use above the second. */
const [STAND_IN_SHARE, USELESS_SHARE] = [1 / 7, 1 / 3];

/** A part that shows from outside comes as early as one this many times its size that does not. */
const OUTSIDE_BONUS = 4;

/** Beyond this many, a root lists only the materials that it uses. */
const MOST_LISTED_MATERIALS = 128;

export interface TileNode {
  /** The n of "tiles/n.glb", if it has content. */
  content?: number;
  /** In the model's coordinates, around all that it and its descendants hold. */
  box: Float64Array;
  error: number;
  isReplaced: boolean;
  children: TileNode[];
}

export class Tiler {
  readonly contents: Uint8Array<ArrayBuffer>[] = [];
  /** For each part, the tile that holds it in full. */
  readonly homes: Int32Array;
  private readonly sizes: Float64Array;
  private readonly copies: Int32Array;
  private done = 0;

  constructor(
    private readonly assembly: Assembly,
    private readonly tolerance: number,
    private readonly job: Job,
  ) {
    const { parts, shapes } = assembly;
    this.homes = new Int32Array(parts.count);
    this.sizes = Float64Array.from(parts.rows, (_, part) => parts.sizeOf(part));
    this.copies = new Int32Array(shapes.count);
    for (const shape of parts.shapes) this.copies[shape]++;
  }

  async build(): Promise<TileNode> {
    const { assembly, job, sizes } = this;
    const all = Array.from(sizes.keys()).sort((a, b) => sizes[b] - sizes[a]);
    if (this.bytesOf(all) <= ROOT_BYTES * SLACK) return this.exactTile(all);
    const size = diagonalOf(assembly.parts.boxAround(all));
    const pixels = await pixelsFromOutside(assembly, all, job);
    const standIns = new StandIns(assembly);
    const { parts, error } = await chooseRoot(assembly, pixels, size, standIns, job);

    // Points and lines are as wide on the screen from any distance.
    for (const part of all) {
      if (assembly.shapes.triangles[assembly.parts.shapes[part]] === 0) sizes[part] = Math.max(sizes[part], size / 100);
    }
    const ranks = sizes.map((value, part) => value * (pixels[part] > 0 ? OUTSIDE_BONUS : 1));
    const chosen = new Set(parts);
    const rest = all.filter((part) => !chosen.has(part)).sort((a, b) => ranks[b] - ranks[a]);
    const root = error > 0 ? await this.coarseTile(parts, error, standIns) : await this.exactTile(parts);
    return this.adopt(root, await this.branches(rest), rest);
  }

  /** The tiles for some parts, which are in the order of their rank. */
  private async branches(parts: number[]): Promise<TileNode[]> {
    const tileCount = this.bytesOf(parts) / TILE_BYTES;
    const tiles: TileNode[] = [];
    for (const region of this.split(parts, tileCount > 8 ? 4 : tileCount > 4 ? 2 : 1)) {
      tiles.push(...(await this.branch(region)));
    }
    return tiles;
  }

  /** A tile for the first of some parts, with the rest below it; and beside it one for the heavy among those first. */
  private async branch(parts: number[]): Promise<TileNode[]> {
    const { shapes, parts: table } = this.assembly;
    const [light, heavy] = [new Tally(), new Tally()];
    let count = 0;
    let [lightBytes, heavyBytes] = [0, 0];
    for (const [index, part] of parts.entries()) {
      const shape = table.shapes[part];
      (this.isHeavy(part) ? heavy : light).add(shape, shapes.bytes[shape]);
      const bytes = light.bytes + heavy.bytes * STAND_IN_SHARE;
      if (index > 0 && bytes > TILE_BYTES * SLACK) break;
      if (index > 0 && bytes > TILE_BYTES && index < parts.length - 1) continue;
      [count, lightBytes, heavyBytes] = [index + 1, light.bytes, heavy.bytes];
    }
    const [first, rest] = [parts.slice(0, count), parts.slice(count)];
    const isTooHeavy = lightBytes + heavyBytes > TILE_BYTES * SLACK && heavyBytes > TILE_BYTES / 2;
    const tile = await this.exactTile(isTooHeavy ? first.filter((part) => !this.isHeavy(part)) : first);
    const beside = isTooHeavy ? await this.simplified(first.filter((part) => this.isHeavy(part))) : [];
    this.adopt(tile, await this.branches(rest), rest);
    return tile.content === undefined && rest.length === 0 ? beside : [tile, ...beside];
  }

  /** A tile of stand-ins for some parts, above their exact ones; or only those, if the parts cannot be simplified. */
  private async simplified(
    parts: number[],
    standIns = new StandIns(this.assembly),
    mostBytes = Infinity,
  ): Promise<TileNode[]> {
    await standIns.prepare(parts, this.job);
    const exactBytes = this.bytesOf(parts);
    const target = Math.min(exactBytes * STAND_IN_SHARE, mostBytes);
    const bytesAt = (error: number): number => this.bytesOf(parts, (part) => standIns.bytesOf(part, error));
    // A stand-in that is further off than this would be replaced as soon as it came.
    const limit = parts.map((part) => this.sizes[part]).sort((a, b) => a - b)[parts.length >> 1] / 16;
    let error = this.tolerance;
    while (error * 1.5 < limit && bytesAt(error) > target) error *= 1.5;
    if (bytesAt(error) > exactBytes * USELESS_SHARE) return this.exactTiles(parts);
    return [await this.coarseTile(parts, error, standIns)];
  }

  /** Stand-ins, with as many finer levels below them as keeps each step to about ten times the bytes. */
  private async coarseTile(parts: number[], allowed: number, standIns: StandIns): Promise<TileNode> {
    const { pieces, step, error } = standIns.piecesOf(parts, allowed, this.tolerance);
    const tile = { ...(await this.tileOf(pieces, step)), error, isReplaced: true };
    const exactBytes = this.bytesOf(parts);
    const ownBytes = Math.max(
      TILE_BYTES,
      this.bytesOf(parts, (part) => standIns.bytesOf(part, allowed)),
    );
    if (exactBytes <= (2 * ownBytes) / STAND_IN_SHARE) return this.adopt(tile, await this.exactTiles(parts), []);
    const regions = this.split(parts, Math.min(8, Math.ceil((exactBytes * STAND_IN_SHARE) / TILE_BYTES)));
    for (const region of regions) {
      this.adopt(tile, await this.simplified(region, standIns, ownBytes / STAND_IN_SHARE / regions.length), []);
    }
    return tile;
  }

  private async exactTiles(parts: number[]): Promise<TileNode[]> {
    if (parts.length === 1 || this.bytesOf(parts) <= TILE_BYTES * SLACK) return [await this.exactTile(parts)];
    const tiles: TileNode[] = [];
    for (const half of this.split(parts, 2)) tiles.push(...(await this.exactTiles(half)));
    return tiles;
  }

  private async exactTile(parts: number[]): Promise<TileNode> {
    const { shapes, parts: table } = this.assembly;
    const shared = new Map<number, PlainShape>();
    const pieces = parts.map((part) => {
      const shape = table.shapes[part];
      if (!shared.has(shape)) shared.set(shape, shapes.get(shape));
      this.homes[part] = this.contents.length;
      return { part, shape: shared.get(shape) as PlainShape };
    });
    this.job.progress("tiling", (this.done += parts.length) / table.count);
    return this.tileOf(pieces, this.tolerance);
  }

  private async tileOf(pieces: Piece[], step: number): Promise<TileNode> {
    const { assembly, contents } = this;
    await this.job.pace();
    const box = assembly.parts.boxAround(pieces.map(({ part }) => part)).map((x, i) => x + (i < 3 ? -step : step));
    const tile: TileNode = { box, error: 0, isReplaced: false, children: [] };
    if (pieces.length === 0) return tile;
    // Faces in one plane are settled by the order of their materials, which must not depend on which tile comes first.
    const listed = contents.length === 0 ? Math.min(assembly.materials.materials.length, MOST_LISTED_MATERIALS) : 0;
    return { ...tile, content: contents.push(encodeTile(assembly, pieces, step, listed)) - 1 };
  }

  /** @param missing The parts of the children that the tile has nothing for. */
  private adopt(tile: TileNode, children: TileNode[], missing: readonly number[]): TileNode {
    for (const part of missing) tile.error = Math.max(tile.error, this.sizes[part]);
    for (const child of children) {
      tile.children.push(child);
      tile.error = Math.max(tile.error, child.error, this.tolerance);
      growBox(tile.box, 0, child.box, 0);
    }
    return tile;
  }

  private isHeavy(part: number): boolean {
    const shape = this.assembly.parts.shapes[part];
    return bytesOfCopies(this.assembly.shapes.bytes[shape], this.copies[shape]) > HEAVY_BYTES * this.copies[shape];
  }

  private bytesOf(parts: readonly number[], shapeBytesOf?: (part: number) => number): number {
    const { shapes, parts: table } = this.assembly;
    const tally = new Tally();
    for (const part of parts) tally.add(table.shapes[part], shapeBytesOf?.(part) ?? shapes.bytes[table.shapes[part]]);
    return tally.bytes;
  }

  /** Into at most `count` regions of about as many parts, by cuts across the longest side. It keeps their order. */
  private split(parts: number[], count: number): number[][] {
    if (count < 2 || parts.length < 2) return parts.length > 0 ? [parts] : [];
    const { parts: table } = this.assembly;
    const middles = [0, 1, 2].map((axis) => Float64Array.from(parts, (part) => table.middleOf(part, axis)));
    const spreads = middles.map((all) => all.reduce((a, b) => Math.max(a, b)) - all.reduce((a, b) => Math.min(a, b)));
    const along = middles[spreads.indexOf(Math.max(...spreads))];
    const sorted = along.toSorted();
    const lowCount = Math.ceil((parts.length * (count >> 1)) / count);
    const cut = sorted[lowCount];
    // Of those that lie on the cut, the low side takes what it lacks.
    let lacking = lowCount - sorted.indexOf(cut);
    const [low, high]: number[][] = [[], []];
    parts.forEach((part, i) => (along[i] < cut || (along[i] === cut && lacking-- > 0) ? low : high).push(part));
    return [...this.split(low, count >> 1), ...this.split(high, count - (count >> 1))];
  }
}
