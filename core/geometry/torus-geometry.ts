import { configKeys } from "../component/options";
import { component } from "../component/registry";
import { Geometry, type ShapeConfig } from "./geometry";
import { addGrid, onCircle } from "./grid";
import { type BuiltArrays, type Centered, countOption, lengthOption, pointOption, startSurface } from "./shape-options";

export interface TorusOptions extends Centered {
  /** From its centre to the middle of the tube. 1 by default. */
  radius?: number;
  /** The radius of the tube. 0.3 by default. */
  tube?: number;
  /** Along the tube: 32 by default, 4 at least. */
  radialSegments?: number;
  /** Around the tube: 24 by default, 4 at least. */
  tubeSegments?: number;
  /** How far round it goes from +X, in radians. A whole turn by default, and at most. */
  arc?: number;
}

export interface TorusGeometryConfig extends ShapeConfig, TorusOptions {}

const KEYS = ["radius", "tube", "radialSegments", "tubeSegments", "arc", "center"];

/** The arrays of a TorusGeometry. */
export function buildTorusGeometry(options: TorusOptions = {}): BuiltArrays {
  const radius = lengthOption("radius", options.radius, 1);
  const tube = lengthOption("tube", options.tube, 0.3);
  const turns = Math.min(1, lengthOption("arc", options.arc, 2 * Math.PI) / (2 * Math.PI));
  return addGrid(startSurface(options, KEYS), {
    columns: countOption("radialSegments", options.radialSegments, 32, 4),
    rows: countOption("tubeSegments", options.tubeSegments, 24, 4),
    center: pointOption("center", options.center),
    cell: [2, 0, 1, 1, 3, 2],
    vertexAt(along, around) {
      const [x, y] = onCircle(along * turns);
      const [outward, z] = onCircle(around + 1 / 8);
      const reach = radius + tube * outward;
      return [
        [reach * x, reach * y, tube * z],
        [outward * x, outward * y, z],
        [1 - along, around],
      ];
    },
  });
}

/**
 * A ring around the Z axis, or part of one.
 *
 * ```ts
 * new TorusGeometry(scene, { radius: 2, tube: 0.25, arc: Math.PI });
 * ```
 */
@component("TorusGeometry")
@configKeys(...KEYS)
export class TorusGeometry extends Geometry<TorusGeometryConfig> {
  /** @internal */
  override _arraysFrom(cfg: TorusGeometryConfig): BuiltArrays {
    return buildTorusGeometry(cfg);
  }
}
