import { configKeys } from "../component/options";
import { component } from "../component/registry";
import { cross3Vec3, mulVec3Scalar, normalizeVec3, subVec3 } from "../math/vector";
import { Geometry, type ShapeConfig } from "./geometry";
import { addGrid } from "./grid";
import { type BuiltArrays, type ShapeOptions, countOption, startSurface } from "./shape-options";

export interface TeapotOptions extends ShapeOptions {
  /** Along each side of each of its 32 patches. 4 by default. */
  segments?: number;
}

export interface TeapotGeometryConfig extends ShapeConfig, TeapotOptions {}

const KEYS = ["segments"];

/** The control points of bicubic Bézier patches that share their borders, as rows of `[x, y, z]`. */
type Net = number[][][];

// Martin Newell's control points (1975, public domain). The pot and the lid are profiles: radius, height.
// prettier-ignore
const POT = [
  [1.4, 2.4], [1.3375, 2.53125], [1.4375, 2.53125], [1.5, 2.4], [1.75, 1.875], [2, 1.35], [2, 0.9],
  [2, 0.45], [1.5, 0.225], [1.5, 0.15], [1.5, 0.075], [1.425, 0], [0, 0],
];
// prettier-ignore
const LID = [[0, 3.15], [0.8, 3.15], [0, 2.85], [0.2, 2.7], [0.4, 2.55], [1.3, 2.55], [1.3, 2.4]];
// The handle and the spout are sections: x and z of one side, x and z of the other, and how far y reaches.
// prettier-ignore
const HANDLE = [
  [-1.6, 2.025, -1.5, 2.25, 0.3], [-2.3, 2.025, -2.5, 2.25, 0.3], [-2.7, 2.025, -3, 2.25, 0.3],
  [-2.7, 1.8, -3, 1.8, 0.3], [-2.7, 1.575, -3, 1.35, 0.3], [-2.5, 1.125, -2.65, 0.9375, 0.3], [-2, 0.9, -1.9, 0.6, 0.3],
];
// prettier-ignore
const SPOUT = [
  [1.7, 1.425, 1.7, 0.6, 0.66], [2.6, 1.425, 3.1, 0.825, 0.66], [2.3, 2.1, 2.4, 2.025, 0.25],
  [2.7, 2.4, 3.3, 2.4, 0.25], [2.8, 2.475, 3.525, 2.49375, 0.25], [2.9, 2.475, 3.45, 2.5125, 0.15],
  [2.8, 2.4, 3.2, 2.4, 0.15],
];

/** From Newell's units to those of xeogl's teapot. */
const SCALE = 12.7392;

function revolve(profile: number[][]): Net {
  const cosines = [1, 1, 0.56, 0, -0.56, -1, -1, -1, -0.56, 0, 0.56, 1, 1];
  return profile.map(([radius, z]) => cosines.map((cos, i) => [radius * cos, radius * cosines[(i + 3) % 12], z]));
}

function sweep(sections: number[][]): Net {
  return sections.map(([x0, z0, x1, z1, reach]) =>
    [0, -1, -1, 0, 1, 1, 0].map((side, i) => (i < 2 || i > 4 ? [x0, side * reach, z0] : [x1, side * reach, z1])),
  );
}

/** A point on a chain of cubic Bézier curves, for t in 0..1. */
function onChain(points: number[][], t: number): number[] {
  const curves = (points.length - 1) / 3;
  const curve = Math.min(curves - 1, Math.floor(t * curves));
  const s = t * curves - curve;
  const weights = [(1 - s) ** 3, 3 * s * (1 - s) ** 2, 3 * s * s * (1 - s), s ** 3];
  return [0, 1, 2].map((axis) => weights.reduce((sum, weight, i) => sum + weight * points[curve * 3 + i][axis], 0));
}

function onNet(net: Net, u: number, v: number): number[] {
  return onChain(
    net.map((row) => onChain(row, u)),
    v,
  );
}

/** Taken a little way in from the borders, where a pole has no tangent. */
function normalOnNet(net: Net, u: number, v: number): number[] {
  const step = 1e-5;
  const [s, t] = [u, v].map((x) => x * (1 - 4 * step) + step);
  const here = onNet(net, s, t);
  const [across, down] = [onNet(net, s + step, t), onNet(net, s, t + step)].map((next) =>
    subVec3<number[]>(next, here),
  );
  return normalizeVec3<number[]>(cross3Vec3<number[]>(across, down));
}

/** The arrays of a TeapotGeometry. */
export function buildTeapotGeometry(options: TeapotOptions = {}): BuiltArrays {
  const segments = countOption("segments", options.segments, 4, 1);
  const arrays = startSurface(options, KEYS);
  for (const net of [revolve(POT), revolve(LID), sweep(HANDLE), sweep(SPOUT)]) {
    const [across, down] = [(net[0].length - 1) / 3, (net.length - 1) / 3];
    addGrid(arrays, {
      columns: across * segments,
      rows: down * segments,
      center: [0, 0, 0],
      cell: [0, 1, 3, 3, 2, 0],
      vertexAt: (u, v) => [mulVec3Scalar(onNet(net, u, v), SCALE), normalOnNet(net, u, v), [u * across, v * down]],
    });
  }
  return arrays;
}

/**
 * The Utah teapot, standing on z = 0 with its spout towards +X. It is about 82 long and 40 high.
 *
 * ```ts
 * new TeapotGeometry(scene, { segments: 12 });
 * ```
 */
@component("TeapotGeometry")
@configKeys(...KEYS)
export class TeapotGeometry extends Geometry<TeapotGeometryConfig> {
  /** @internal */
  override _arraysFrom(cfg: TeapotGeometryConfig): BuiltArrays {
    return buildTeapotGeometry(cfg);
  }
}
