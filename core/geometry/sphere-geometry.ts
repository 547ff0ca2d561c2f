import { configKeys } from "../component/options";
import { component } from "../component/registry";
import { Geometry, type ShapeConfig } from "./geometry";
import { addGrid, onCircle } from "./grid";
import { type BuiltArrays, type Centered, countOption, lengthOption, pointOption, startSurface } from "./shape-options";

export interface SphereOptions extends Centered {
  /** 1 by default. */
  radius?: number;
  /** Around its equator: 18 by default, and at least. */
  widthSegments?: number;
  /** From pole to pole: 18 by default, and at least. */
  heightSegments?: number;
  /** Multiplies both numbers of segments. */
  lod?: number;
}

export interface SphereGeometryConfig extends ShapeConfig, SphereOptions {}

const KEYS = ["radius", "widthSegments", "heightSegments", "lod", "center"];

/** The arrays of a SphereGeometry. */
export function buildSphereGeometry(options: SphereOptions = {}): BuiltArrays {
  const radius = lengthOption("radius", options.radius, 1);
  const lod = lengthOption("lod", options.lod, 1);
  const segments = (name: "widthSegments" | "heightSegments"): number =>
    Math.max(18, Math.floor(lod * countOption(name, options[name], 18, 1)));
  return addGrid(startSurface(options, KEYS), {
    columns: segments("widthSegments"),
    rows: segments("heightSegments"),
    center: pointOption("center", options.center),
    cell: [1, 3, 2, 1, 2, 0],
    vertexAt(around, down) {
      const [cos, sin] = onCircle(around);
      const ring = Math.sin((down % 1) * Math.PI);
      const normal = [ring * cos, Math.cos(down * Math.PI), ring * sin];
      return [normal.map((x) => x * radius), normal, [1 - around, down]];
    },
  });
}

/**
 * A sphere with its poles on the Y axis. A texture wraps round it as a map of the world does.
 *
 * ```ts
 * new SphereGeometry(scene, { radius: 2, widthSegments: 60, heightSegments: 30 });
 * ```
 */
@component("SphereGeometry")
@configKeys(...KEYS)
export class SphereGeometry extends Geometry<SphereGeometryConfig> {
  /** @internal */
  override _arraysFrom(cfg: SphereGeometryConfig): BuiltArrays {
    return buildSphereGeometry(cfg);
  }
}
