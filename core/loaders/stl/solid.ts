import type { Srgba } from "../parts/surfaces";

/** The triangles of one part of an STL file. The file's normals are not kept: they are often zero or wrong. */
export interface Solid {
  name?: string;
  triangleCount: number;
  /** One of the nine coordinates of a triangle. */
  coordinate(triangle: number, index: number): number;
  /** A triangle's colour as 0xRRGGBB, if the file has colours. */
  colorOf?(triangle: number): number;
  alpha?: number;
}

export function unpackColor(color: number, alpha = 1): Srgba {
  return [(color >> 16) / 255, ((color >> 8) & 255) / 255, (color & 255) / 255, alpha];
}
