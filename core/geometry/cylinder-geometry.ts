import { configKeys } from "../component/options";
import { component } from "../component/registry";
import { Geometry, type ShapeConfig } from "./geometry";
import { addGrid, onCircle } from "./grid";
import { type BuiltArrays, type Centered, countOption, lengthOption, pointOption, startSurface } from "./shape-options";

export interface CylinderOptions extends Centered {
  /** 1 by default. 0 makes a cone. */
  radiusTop?: number;
  /** 1 by default. */
  radiusBottom?: number;
  /** 1 by default. */
  height?: number;
  /** Around it: 32 by default, 3 at least. */
  radialSegments?: number;
  /** 1 by default. */
  heightSegments?: number;
  /** Leaves out the two ends. */
  openEnded?: boolean;
}

export interface CylinderGeometryConfig extends ShapeConfig, CylinderOptions {}

const KEYS = ["radiusTop", "radiusBottom", "height", "radialSegments", "heightSegments", "openEnded", "center"];

/** The arrays of a CylinderGeometry. */
export function buildCylinderGeometry(options: CylinderOptions = {}): BuiltArrays {
  const top = lengthOption("radiusTop", options.radiusTop, 1);
  const bottom = lengthOption("radiusBottom", options.radiusBottom, 1);
  const height = lengthOption("height", options.height, 1);
  const columns = countOption("radialSegments", options.radialSegments, 32, 3);
  const center = pointOption("center", options.center);
  const slope = Math.atan2(bottom - top, height);

  const arrays = addGrid(startSurface(options, KEYS), {
    columns,
    rows: countOption("heightSegments", options.heightSegments, 1, 1),
    center,
    cell: [0, 2, 3, 0, 3, 1],
    vertexAt(around, down) {
      const [z, x] = onCircle(around);
      const radius = top * (1 - down) + bottom * down;
      const normal = [x * Math.cos(slope), Math.sin(slope), z * Math.cos(slope)];
      return [[x * radius, (0.5 - down) * height, z * radius], normal, [around, down]];
    },
  });

  for (const [radius, side] of [
    [top, 1],
    [bottom, -1],
  ]) {
    if (options.openEnded || radius === 0) continue;
    addGrid(arrays, {
      columns,
      rows: 1,
      center,
      cell: side > 0 ? [2, 3, 0] : [0, 3, 2],
      vertexAt(around, outward) {
        const [z, x] = onCircle(around).map((value) => value * outward);
        return [
          [x * radius, (side * height) / 2, z * radius],
          [0, side, 0],
          [(1 + x) / 2, (1 + z) / 2],
        ];
      },
    });
  }
  return arrays;
}

/**
 * A cylinder or a cone along the Y axis.
 *
 * ```ts
 * new CylinderGeometry(scene, { radiusTop: 0, radiusBottom: 0.5, height: 2 });
 * ```
 */
@component("CylinderGeometry")
@configKeys(...KEYS)
export class CylinderGeometry extends Geometry<CylinderGeometryConfig> {
  /** @internal */
  override _arraysFrom(cfg: CylinderGeometryConfig): BuiltArrays {
    return buildCylinderGeometry(cfg);
  }
}
