import { type MaterialVariant, variantOf } from "./material-variant";
import * as L from "./layout";
import { DirtyRows, RowPool, type Shared, resized } from "./rows";
import type { StyleData, SurfaceData, Vector } from "./types";

const BLACK = [0, 0, 0];
const DIELECTRIC = [0.04, 0.04, 0.04];

/** A material's place in the store. */
export interface Surface extends Shared {
  readonly row: number;
  variant: MaterialVariant;
}

/** The numbers of every surface and style, laid out as the shaders read them. */
export class MaterialTable {
  data = new Float32Array(0);
  readonly dirty = new DirtyRows(L.MATERIALS_PER_LINE);
  readonly rows = new RowPool((capacity) => (this.data = resized(this.data, capacity * L.MATERIAL_TEXELS * 4)));

  read(row: number, texel: number, component: number): number {
    return this.data[(row * L.MATERIAL_TEXELS + texel) * 4 + component];
  }

  addSurface(data: SurfaceData): Surface {
    const surface = { row: this.take(), variant: variantOf(data), firstRow: 0, rowCount: 0 };
    this.writeSurface(surface.row, data);
    return surface;
  }

  addStyle(): number {
    return this.take();
  }

  remove(row: number): void {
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
    const { ior = 1.5, thickness = 0, anisotropy = 0, anisotropyRotation: angle = 0 } = data;
    const { iridescence = 0, iridescenceIor = 1.3, iridescenceThickness = [0, 0] } = data;
    this.write(row, L.SURFACE_TRANSMISSION, [ior, thickness, 0], data.transmission ?? 0);
    this.write(row, L.SURFACE_ABSORPTION, data.absorption ?? BLACK, 0);
    this.write(row, L.SURFACE_ANISOTROPY, [Math.cos(angle), Math.sin(angle), anisotropy], 0);
    this.write(row, L.SURFACE_FILM, [iridescenceIor, ...iridescenceThickness], iridescence);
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
