import { configKeys } from "../component/options";
import { component } from "../component/registry";
import { Geometry, type ShapeConfig } from "./geometry";
import type { GeometryArrays } from "./geometry-arrays";
import { type BuiltArrays, type Centered, lengthOption, pointOption, startSurface } from "./shape-options";

export interface BoxOptions extends Centered {
  /** Half its extent along X. 1 by default. */
  xSize?: number;
  /** Half its extent along Y. 1 by default. */
  ySize?: number;
  /** Half its extent along Z. 1 by default. */
  zSize?: number;
}

export interface BoxGeometryConfig extends ShapeConfig, BoxOptions {}

const KEYS = ["xSize", "ySize", "zSize", "center"];

/**
 * Each face's normal, its corners anticlockwise, and the corner of the image that the first of them shows. A corner's
 * bits are set where its X, Y and Z are high.
 */
const FACES: [normal: number[], corners: number[], imageCorner: number][] = [
  [[0, 0, 1], [7, 6, 4, 5], 0],
  [[1, 0, 0], [7, 5, 1, 3], 1],
  [[0, 1, 0], [7, 3, 2, 6], 3],
  [[-1, 0, 0], [6, 2, 0, 4], 0],
  [[0, -1, 0], [0, 1, 5, 4], 2],
  [[0, 0, -1], [1, 0, 2, 3], 2],
];
const IMAGE_CORNERS = [1, 0, 0, 0, 0, 1, 1, 1];

const CORNERS = FACES.flatMap(([, corners]) => corners);
const NORMALS = FACES.flatMap(([normal, corners]) => corners.flatMap(() => normal));
const UV = FACES.flatMap(([, , first]) => IMAGE_CORNERS.map((_, i) => IMAGE_CORNERS[(first * 2 + i) % 8]));
const INDICES = FACES.flatMap((_, face) => [0, 1, 2, 0, 2, 3].map((corner) => face * 4 + corner));

function boxPositions(options: BoxOptions): number[] {
  const center = pointOption("center", options.center);
  const x = lengthOption("xSize", options.xSize, 1);
  const y = lengthOption("ySize", options.ySize, 1);
  const z = lengthOption("zSize", options.zSize, 1);
  const positions = new Array<number>(CORNERS.length * 3);
  CORNERS.forEach((corner, i) => {
    positions[i * 3] = center[0] + (corner & 1 ? x : -x);
    positions[i * 3 + 1] = center[1] + (corner & 2 ? y : -y);
    positions[i * 3 + 2] = center[2] + (corner & 4 ? z : -z);
  });
  return positions;
}

/** The arrays of a BoxGeometry. */
export function buildBoxGeometry(options: BoxOptions = {}): BuiltArrays {
  const positions = boxPositions(options);
  return { ...startSurface(options, KEYS), positions, normals: [...NORMALS], uv: [...UV], indices: [...INDICES] };
}

/**
 * A box with the whole of a texture on each face. Its sizes are half extents, so the default box is 2 x 2 x 2.
 *
 * ```ts
 * new BoxGeometry(scene, { center: [0, 1, 0], xSize: 2, ySize: 1, zSize: 0.1 });
 * ```
 */
@component("BoxGeometry")
@configKeys(...KEYS)
export class BoxGeometry extends Geometry<BoxGeometryConfig> {
  /** @internal */
  override _arraysFrom(cfg: BoxGeometryConfig): GeometryArrays {
    return { primitive: cfg.primitive, positions: boxPositions(cfg), normals: NORMALS, uv: UV, indices: INDICES };
  }
}
