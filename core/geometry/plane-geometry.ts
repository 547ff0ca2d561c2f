import { configKeys } from "../component/options";
import { component } from "../component/registry";
import { Geometry, type ShapeConfig } from "./geometry";
import { addGrid } from "./grid";
import { type BuiltArrays, type Centered, countOption, lengthOption, pointOption, startSurface } from "./shape-options";

export interface PlaneOptions extends Centered {
  /** Its whole extent along X. 1 by default. */
  xSize?: number;
  /** Its whole extent along Z. 1 by default. */
  zSize?: number;
  /** 1 by default. */
  xSegments?: number;
  /** As `xSegments` by default. */
  zSegments?: number;
}

export interface PlaneGeometryConfig extends ShapeConfig, PlaneOptions {}

const KEYS = ["xSize", "zSize", "xSegments", "zSegments", "center"];

/** The arrays of a PlaneGeometry. */
export function buildPlaneGeometry(options: PlaneOptions = {}): BuiltArrays {
  const xSize = lengthOption("xSize", options.xSize, 1);
  const zSize = lengthOption("zSize", options.zSize, 1);
  const columns = countOption("xSegments", options.xSegments, 1, 1);
  return addGrid(startSurface(options, KEYS), {
    columns,
    rows: countOption("zSegments", options.zSegments, columns, 1),
    center: pointOption("center", options.center),
    cell: [1, 2, 0, 1, 3, 2],
    vertexAt: (x, z) => [
      [(x - 0.5) * xSize, 0, (0.5 - z) * zSize],
      [0, 1, 0],
      [1 - x, 1 - z],
    ],
  });
}

/**
 * A rectangle that faces +Y. A texture's top left corner lies at its +X, -Z corner, as in xeogl.
 *
 * ```ts
 * new PlaneGeometry(scene, { xSize: 20, zSize: 10 });
 * ```
 */
@component("PlaneGeometry")
@configKeys(...KEYS)
export class PlaneGeometry extends Geometry<PlaneGeometryConfig> {
  /** @internal */
  override _arraysFrom(cfg: PlaneGeometryConfig): BuiltArrays {
    return buildPlaneGeometry(cfg);
  }
}
