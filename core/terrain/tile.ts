import { Geometry, type GeometryConfig } from "../geometry/geometry";
import type { Numbers } from "../math/types";
import type { Landscape } from "./landscape";
import { Mesh } from "../objects/mesh";
import { CELL_TRIANGLES, type HeightField, type Region } from "./height-field";

/** The cells along a tile's side. A tile is what an edit uploads, and the least that is culled. */
export const TILE_CELLS = 32;

/** The mesh of one square of a Landscape. It reads its heights when the scene next needs them, however many changed. */
export class Tile extends Mesh {
  declare private _field: HeightField;
  /** Its own, whatever the application has put in `geometry` since. */
  declare private _sheet: Geometry;
  declare private _isOutdated: boolean;

  static of(landscape: Landscape, region: Region): Tile {
    const geometry = new Geometry(landscape, flatSheet(landscape._field, region));
    const tile = new Tile(landscape, { geometry, material: landscape.material, parent: landscape });
    tile._field = landscape._field;
    tile._sheet = geometry;
    return tile;
  }

  outdate(): void {
    if (this._isOutdated) return;
    this._isOutdated = true;
    this._moved();
  }

  /** @internal */
  override _settled(worldMatrix: Float64Array): void {
    if (this._isOutdated) {
      this._isOutdated = false;
      // The new vertices would queue it to be settled again, were it not marked as queued already.
      this._stale = true;
      this._readHeights();
      this._stale = false;
    }
    super._settled(worldMatrix);
  }

  /** Finds each vertex's point from where it lies, since a UV mapping may have doubled the vertices along its seams. */
  private _readHeights(): void {
    const { _field: field, _sheet: sheet } = this;
    const positions = Float64Array.from(sheet.positions as Numbers);
    const normals = new Float32Array(positions.length);
    for (let at = 0; at < positions.length; at += 3) {
      const column = Math.round(field.columnAt(positions[at]));
      const row = Math.round(field.rowAt(positions[at + 2]));
      positions[at + 1] = field.get(column, row);
      field.writeNormal(column, row, normals, at);
    }
    sheet.update("positions", positions);
    sheet.update("normals", normals);
  }
}

/** One copy of a texture covers the whole field, with its top towards -Z. */
function flatSheet(field: HeightField, { left, top, right, bottom }: Region): GeometryConfig {
  const width = right - left + 1;
  const count = width * (bottom - top + 1);
  const positions = new Float64Array(count * 3);
  const normals = new Float32Array(count * 3);
  const uv = new Float32Array(count * 2);
  const indices: number[] = [];
  const corners = CELL_TRIANGLES.flat().map(([across, down]) => down * width + across);
  for (let vertex = 0; vertex < count; vertex++) {
    const column = left + (vertex % width);
    const row = top + Math.floor(vertex / width);
    positions[vertex * 3] = field.xOf(column);
    positions[vertex * 3 + 2] = field.zOf(row);
    normals[vertex * 3 + 1] = 1;
    uv[vertex * 2] = column / field.columns;
    uv[vertex * 2 + 1] = row / field.rows;
    if (column < right && row < bottom) for (const corner of corners) indices.push(vertex + corner);
  }
  return { positions, normals, uv, indices };
}
