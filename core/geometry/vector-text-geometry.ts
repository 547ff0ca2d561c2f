import { configKeys } from "../component/options";
import { component } from "../component/registry";
import type { Numbers } from "../math/types";
import { Geometry, type ShapeConfig } from "./geometry";
import { type BuiltArrays, type ShapeOptions, lengthOption, otherOptions, pointOption } from "./shape-options";
import { glyphOf } from "./stroke-font";

export interface VectorTextOptions extends ShapeOptions {
  /** Printable ASCII and line breaks. A letter loses its accents, and other characters are left out. */
  text?: string | number;
  /** The left end of the first line's baseline. */
  origin?: Numbers;
  /** Capitals are 0.84 times this high, and lines 1.4 times this apart. 1 by default. */
  size?: number;
}

export interface VectorTextGeometryConfig extends ShapeConfig, VectorTextOptions {}

const KEYS = ["text", "origin", "size"];

// In font units.
const EM = 25;
const LINE_HEIGHT = 35;

/** The arrays of a VectorTextGeometry. */
export function buildVectorTextGeometry(options: VectorTextOptions = {}): BuiltArrays {
  const origin = pointOption("origin", options.origin);
  const scale = lengthOption("size", options.size, 1) / EM;
  const positions: number[] = [];
  const indices: number[] = [];
  const lines = String(options.text ?? "")
    .normalize("NFD")
    .split("\n");
  for (const [row, line] of lines.entries()) {
    let pen = 0;
    for (const { width, strokes } of [...line].flatMap((character) => glyphOf(character) ?? [])) {
      for (const stroke of strokes) {
        for (const [i, [x, y]] of stroke.entries()) {
          const vertex = positions.length / 3;
          positions.push(origin[0] + (pen + x) * scale, origin[1] + (y - row * LINE_HEIGHT) * scale, origin[2]);
          if (i > 0) indices.push(vertex - 1, vertex);
        }
      }
      pen += width;
    }
  }
  return { ...otherOptions(options, KEYS), primitive: options.primitive ?? "lines", positions, indices };
}

/**
 * Text drawn with lines, in the XY plane. The material's `lineWidth` gives its weight.
 *
 * ```ts
 * new VectorTextGeometry(scene, { text: "Level 2", size: 0.5 });
 * ```
 */
@component("VectorTextGeometry")
@configKeys(...KEYS)
export class VectorTextGeometry extends Geometry<VectorTextGeometryConfig> {
  /** @internal */
  override _arraysFrom(cfg: VectorTextGeometryConfig): BuiltArrays {
    return buildVectorTextGeometry(cfg);
  }
}
