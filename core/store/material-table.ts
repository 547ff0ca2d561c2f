import { type MaterialVariant, variantOf } from "./material-variant";
import * as L from "./layout";
import { DirtyRows, RowPool, type Shared, resized } from "./rows";
import type { StyleData, SurfaceData, Vector } from "./types";

const BLACK = [0, 0, 0];
const DIELECTRIC = [0.04, 0.04, 0.04];

const floats = new Float32Array(2);
const bits = new Uint32Array(floats.buffer);

/** The upper halves of two floats as one. It is never so small that a GPU might take it for 0. */
function pair(first: number, second: number): number {
  floats[0] = Math.max(first, 1e-30);
  floats[1] = second;
  bits[0] = ((bits[0] + 0x8000) & 0xffff0000) | ((bits[1] + 0x8000) >>> 16);
  return floats[0];
}

/** A material's place in the store. */
export interface Surface extends Shared {
  readonly row: number;
  variant: MaterialVariant;
}

/** The numbers of every surface and style, laid out as the shaders read them. */
export class MaterialTable {
  data = new Float32Array(0);
  readonly dirty = new DirtyRows();
  readonly rows = new RowPool((capacity) => (this.data = resized(this.data, capacity * L.MATERIAL_TEXELS * 4)));
  /** The rows that hold styles. */
  readonly styles = new Set<number>();

  read(row: number, texel: number, component: number): number {
    return this.data[(row * L.MATERIAL_TEXELS + texel) * 4 + component];
  }

  addSurface(data: SurfaceData): Surface {
    const surface = { row: this.take(), variant: variantOf(data), firstRow: 0, rowCount: 0 };
    this.writeSurface(surface.row, data);
    return surface;
  }

  addStyle(): number {
    const row = this.take();
    this.styles.add(row);
    return row;
  }

  remove(row: number): void {
    this.styles.delete(row);
    this.rows.release(row);
  }

  writeSurface(row: number, data: SurfaceData): void {
    const { alphaCutoff = 0.5, lineWidth = 1, pointSize = 1, specularStrength = 1 } = data;
    const { normalScale = 1, occlusionStrength = 1, clearcoat = 0, clearcoatRoughness = 0 } = data;
    this.write(row, L.COLOR_AND_ALPHA, data.color, data.alphaMode === "opaque" ? 1 : data.alpha);
    this.write(row, L.EMISSIVE_AND_ROUGHNESS, data.emissive ?? BLACK, data.roughness ?? 1);
    this.write(row, L.SPECULAR_AND_METALLIC, data.specular ?? DIELECTRIC, data.metallic ?? 0);
    this.write(row, L.AMBIENT_AND_REFLECTIVITY, data.ambient ?? BLACK, data.reflectivity ?? 1);
    this.write(row, L.SURFACE_SIZES, [alphaCutoff, lineWidth, pointSize], specularStrength);
    this.write(row, L.SURFACE_COAT, [normalScale, occlusionStrength, clearcoat], clearcoatRoughness);
    this.write(row, L.SHEEN_AND_ROUGHNESS, data.sheenColor ?? BLACK, data.sheenRoughness ?? 0);
    if (data.shading !== "lambert") return this.write(row, L.SURFACE_TRANSMISSION, BLACK, data.transmission ?? 0);
    const { color, ambient = BLACK, emissive = BLACK } = data;
    const pairs = [0, 1, 2].map((i) => pair(color[i], ambient[i]));
    this.write(row, L.MATT_COLORS, pairs, emissive[0] || emissive[1] || emissive[2] ? 1 : 0);
  }

  writeStyle(row: number, { fill, edges, vertices, backfaces }: StyleData): void {
    const fillClass = (fill && fill.alpha >= 1 ? L.FILL_SOLID : 0) | (backfaces ? L.FILL_TWO_SIDED : 0);
    this.write(row, L.FILL_COLOR, fill?.color ?? BLACK, fill?.alpha ?? 0);
    this.write(row, L.EDGE_COLOR, edges?.color ?? BLACK, edges?.alpha ?? 0);
    this.write(row, L.VERTEX_COLOR, vertices?.color ?? BLACK, vertices?.alpha ?? 0);
    this.write(row, L.STYLE_SIZES, [fillClass, edges?.width ?? 1, vertices?.width ?? 1], 0);
  }

  private take(): number {
    const row = this.rows.take();
    if (row >= 2 ** (32 - L.FLAG_BITS)) throw new RangeError(`A scene holds at most ${row - 1} materials; share some`);
    return row;
  }

  private write(row: number, texel: number, xyz: Vector, w: number): void {
    const at = (row * L.MATERIAL_TEXELS + texel) * 4;
    for (let i = 0; i < 3; i++) this.data[at + i] = xyz[i];
    this.data[at + 3] = w;
    this.dirty.add(row);
  }
}
