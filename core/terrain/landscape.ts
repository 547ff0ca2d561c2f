import { Component } from "../component/component";
import { type Kind, checkNumbers, describeValue, expected, isList, numbers, positive } from "../component/kinds";
import { configKeys } from "../component/options";
import { type Given, check, reference } from "../component/property";
import { component } from "../component/registry";
import type { Draft } from "../component/write-json";
import { SurfaceMaterial } from "../materials/material";
import { Group } from "../objects/group";
import type { SceneObject, SceneObjectConfig } from "../objects/scene-object";
import { Ground, type Placement } from "./ground";
import { HeightField, type Region } from "./height-field";
import { TILE_CELLS, Tile } from "./tile";

export interface LandscapeConfig extends SceneObjectConfig {
  /** Its length along the axis that has more divisions. 100 by default. */
  size?: number;
  /** The number of cells along X. 64 by default. */
  divisionsX?: number;
  /** As `divisionsX` by default. */
  divisionsZ?: number;
  /** The height of each point of the grid, row by row. Flat by default. */
  heights?: ArrayLike<number>;
  material?: Given<SurfaceMaterial> | null;
}

const MAX_DIVISIONS = 4096;

function wholeNumber(min: number, max = Infinity): Kind<number> {
  const wanted = `a whole number from ${min}${max < Infinity ? ` to ${max}` : ""}`;
  return (value) => {
    const given = value as number;
    return Number.isInteger(given) && given >= min && given <= max ? given : expected(wanted, value);
  };
}

const divisions = wholeNumber(1, MAX_DIVISIONS);
const place: Kind<ArrayLike<number>> = (value) => checkNumbers(value, 2);

/**
 * Terrain: a grid of square cells about its origin, with a height at each corner. It is a Group of tiles, which are
 * culled apart, and an edit rebuilds only those that it touches.
 *
 * ```ts
 * const land = new Landscape(scene, { size: 200, divisionsX: 128, divisionsZ: 64 });
 * land.mapGen((x, z) => Math.sin(x / 4) + Math.cos(z / 5));
 * [truck.position, truck.rotation] = land.orient(10, 5, 2, 6, 45);
 * ```
 */
@component("Landscape")
@configKeys("size", "divisionsX", "divisionsZ", "heights")
export class Landscape extends Group<LandscapeConfig> {
  /** The material of all its tiles. */
  @reference(() => SurfaceMaterial, (landscape) => landscape.scene.material) declare material: SurfaceMaterial;

  declare readonly size: number;
  declare readonly divisionsX: number;
  declare readonly divisionsZ: number;

  /** @internal */
  declare _field: HeightField;
  /** @internal Raised by each change of its heights. */
  declare _edits: number;
  /** Row by row. */
  declare private _tiles: Tile[][];
  declare private _placedGround: Ground | undefined;

  constructor(cfg?: LandscapeConfig);
  constructor(owner: Component | null | undefined, cfg?: LandscapeConfig);
  /** CubicVR's form. It joins the scene of its material, or else the default scene. */
  constructor(size: number, divisionsX: number, divisionsZ: number, material?: SurfaceMaterial | null);
  constructor(...given: unknown[]) {
    const [size, divisionsX, divisionsZ, material] = given;
    const scene = material instanceof Component ? material.scene : null;
    const [owner, cfg] = typeof size === "number" ? [scene, { size, divisionsX, divisionsZ, material }] : given;
    super(owner as Component | null, cfg as LandscapeConfig);
  }

  override init(cfg: LandscapeConfig): void {
    super.init(cfg);
    const size = check(this, "size", positive, cfg.size ?? 100) ?? 100;
    const divisionsX = check(this, "divisionsX", divisions, cfg.divisionsX ?? 64) ?? 64;
    const divisionsZ = check(this, "divisionsZ", divisions, cfg.divisionsZ ?? divisionsX) ?? divisionsX;
    Object.assign(this, { size, divisionsX, divisionsZ });
    const field = (this._field = new HeightField(divisionsX, divisionsZ, size / Math.max(divisionsX, divisionsZ)));
    this._edits = 0;
    const starts = (cells: number): number[] =>
      Array.from({ length: Math.ceil(cells / TILE_CELLS) }, (_, i) => i * TILE_CELLS);
    this._tiles = starts(divisionsZ).map((top) =>
      starts(divisionsX).map((left) =>
        Tile.of(this, field.crop({ left, top, right: left + TILE_CELLS, bottom: top + TILE_CELLS })),
      ),
    );
    const heights = cfg.heights && check(this, "heights", numbers(field.heights.length), cfg.heights);
    if (!heights) return;
    field.heights.set(heights);
    this._outdate({ left: 0, top: 0, right: divisionsX, bottom: divisionsZ });
  }

  /** What draws it, for a UV mapping or `calcNormals().compile()`: the Landscape itself, whose children are the tiles. */
  getMesh(): this {
    return this;
  }

  /** The same as `compile`, since normals always follow the heights. */
  calcNormals(): this {
    return this.compile();
  }

  /** Brings the tiles' geometries up to date now. The scene does so by itself before it draws or picks. */
  compile(): this {
    this.scene._hierarchy.flush();
    return this;
  }

  /** The height of a point of the grid, in its own coordinates. */
  getIndexedHeight(column: number, row: number): number | undefined {
    return this._isPoint(column, row) ? this._field.get(column, row) : undefined;
  }

  /** Sets the height of a point of the grid, and returns it. Indices run from 0 to the number of divisions. */
  setIndexedHeight(column: number, row: number, height: number): number | undefined {
    if (!this._isPoint(column, row)) return undefined;
    this.mapGen(() => height, column, row, 1, 1);
    return this._field.get(column, row);
  }

  /**
   * Sets the height of each point to what a function gives for its X and Z, in the Landscape's own coordinates. The
   * other arguments limit that to so many columns and rows from one point. If any height is not a number, none is set.
   */
  mapGen(heightAt: (x: number, z: number) => number, column = 0, row = 0, columns = Infinity, rows = Infinity): void {
    const { _field: field } = this;
    if (typeof heightAt !== "function") return this.error(`mapGen needs a function, not ${describeValue(heightAt)}`);
    const wanted = { left: column, top: row, right: column + columns - 1, bottom: row + rows - 1 };
    const region = field.crop(wanted);
    const { left, top, right, bottom } = region;
    if (![left, top, right, bottom].every(Number.isInteger)) {
      return this.error(`mapGen needs whole indices, not ${describeValue([column, row, columns, rows])}`);
    }
    if (right < left || bottom < top) return;

    const width = right - left + 1;
    const heights = new Float32Array(width * (bottom - top + 1));
    for (let i = 0; i < heights.length; i++) {
      const x = field.xOf(left + (i % width));
      const z = field.zOf(top + Math.floor(i / width));
      const height = (heights[i] = heightAt(x, z));
      if (typeof height !== "number" || !Number.isFinite(heights[i])) {
        return this.error(`the height at x ${x}, z ${z} must be a finite number, not ${describeValue(height)}`);
      }
    }
    for (let at = 0; at < heights.length; at += width) {
      field.heights.set(heights.subarray(at, at + width), field.indexOf(left, top + at / width));
    }
    this._outdate(region);
  }

  /** The world's Y where the drawn surface lies over a world X and Z, or over `[x, y, z]`. Beyond its rim, 0. */
  getHeightValue(point: ArrayLike<number>): number;
  getHeightValue(x: number, z: number): number;
  getHeightValue(x: number | ArrayLike<number>, z?: number): number {
    const at = check(this, "x and z", place, isList(x) ? [x[0], x[2]] : [x, z]);
    return (at && this._ground.heightAt(at[0], at[1])) ?? 0;
  }

  /**
   * The world position and rotation at which a rectangular base rests on the surface, touching it but not cutting it.
   * The position is that of the middle of the base.
   *
   * @param width Along the object's own X axis.
   * @param length Along its Z axis.
   * @param heading Its turn about Y, in degrees.
   */
  orient(x: number, z: number, width: number, length: number, heading = 0): Placement {
    const given = check(this, "x, z, width, length and heading", numbers(5), [x, z, width, length, heading]);
    return given
      ? this._ground.rest(x, z, width, length, heading)
      : [
          [0, 0, 0],
          [0, 0, 0],
        ];
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    super._writeJson(draft);
    const { size, divisionsX, divisionsZ, _field: field } = this;
    Object.assign(draft, { size, divisionsX, divisionsZ, heights: field.heights.some(Boolean) ? field.heights : null });
  }

  /** @internal */
  override _settled(): void {
    this._placedGround = undefined;
  }

  /** @internal */
  override _changed(name: string): void {
    super._changed(name);
    if (name === "material") for (const tile of this._tiles?.flat() ?? []) tile.material = this.material;
  }

  private get _ground(): Ground {
    // Reading `worldMatrix` rebuilds edited tiles, which a loop that reads and writes heights must not do each time.
    let moved = this as SceneObject | null;
    while (moved && !moved._stale) moved = moved._parent;
    if (moved || !this._placedGround) this._placedGround = new Ground(this._field, this.worldMatrix);
    return this._placedGround;
  }

  private _isPoint(column: number, row: number): boolean {
    const isIndex = (name: string, last: number, index: number): boolean =>
      (index >>> 0 === index && index <= last) || check(this, name, wholeNumber(0, last), index) !== undefined;
    return isIndex("a column", this.divisionsX, column) && isIndex("a row", this.divisionsZ, row);
  }

  private _outdate({ left, top, right, bottom }: Region): void {
    this._edits++;
    // A height bends the normals of the points beside it, and a point on a tile's edge lies in two tiles.
    const first = (index: number): number => Math.max(0, Math.floor((index - 2) / TILE_CELLS));
    const end = (index: number): number => Math.floor((index + 1) / TILE_CELLS) + 1;
    for (const row of this._tiles.slice(first(top), end(bottom))) {
      for (const tile of row.slice(first(left), end(right))) tile.outdate();
    }
  }
}
