/** What a click means in each mode of a MeasureControl. */
import { addScaledVec3, cross3Vec3, distVec3, normalizeVec3, subVec3, vec3 } from "../../math/vector";
import { withFullDetail } from "../../objects/detail";
import { type Hit, type PickParams, type Query, cast, toQuery } from "../../picking/pick";
import type { Scene } from "../../scene/scene";
import type { MeasurementConfig } from "../measurement";
import { partOf } from "../parts";
import { type Cylinder, measureObject } from "./measure-shapes";

/** A bore's wall may show as a thin line, so it is looked for around the pointer too: this far, in CSS pixels. */
const BORE_REACH = 5;

/** A click as rays, which keep their meaning if the camera moves on while tiles load. */
export class Aim {
  private readonly queries: Query[];

  /** @param picks Tried in order. */
  constructor(
    private readonly scene: Scene,
    picks: PickParams[],
  ) {
    this.queries = picks.flatMap((params) => toQuery(scene, params) ?? []);
  }

  /** At a corner within `snapRadius`, or else at a crease. */
  static atPoint(scene: Scene, canvasPos: ArrayLike<number>, snapRadius: number): Aim {
    const corner: PickParams = { canvasPos, snap: "vertex", snapRadius };
    const crease: PickParams = { canvasPos, snap: "edge", snapRadius: snapRadius * 0.7 };
    return new Aim(scene, snapRadius > 0 ? [corner, crease] : [{ canvasPos, pickSurface: true }]);
  }

  /** The first hit that snaps, or else the last, among the triangles that are loaded. */
  hit(): Hit | null {
    let hit: Hit | null = null;
    for (const query of this.queries) if (!hit?.snapped) hit = cast(this.scene, query);
    return hit;
  }

  *hits(): Generator<Hit> {
    for (const query of this.queries) {
      const hit = cast(this.scene, query);
      if (hit) yield hit;
    }
  }

  /** Runs some work while all that the rays may reach is at full detail. */
  inFullDetail<T>(work: () => T): Promise<T> {
    const { scene, queries } = this;
    if (queries.length === 0 || scene._streamed.size === 0) return withFullDetail(scene, [], work);
    const { ray, params } = queries[0];
    const { origin } = ray;
    const pixels = Math.max(params.snapRadius ?? 0, BORE_REACH);
    const coarse = this.hit();
    const isNear = (box: Float64Array, limit: number): boolean =>
      ray.meetsBox(box, 0, pixels * ray.pixelSizeIn(box, 0), limit);
    // Tiles behind what is hit are not needed, unless the true shape turns out to let the ray pass.
    const limit = coarse?.worldPos ? distVec3(coarse.worldPos, origin) * 1.1 : Infinity;
    return withFullDetail(
      scene,
      (box) => isNear(box, limit),
      () => {
        const exact = this.hit()?.worldPos;
        const isWithin = limit === Infinity || (exact && distVec3(exact, origin) <= limit);
        return isWithin ? work() : withFullDetail(scene, (box) => isNear(box, Infinity), work);
      },
    );
  }
}

/** Three points of a cylinder's circle, the first of them towards a point. */
function circleOf({ center, axis, diameter }: Cylinder, towards: Float64Array): Float64Array[] {
  const u = normalizeVec3(subVec3(towards, center, vec3()));
  const v = cross3Vec3(axis, u, vec3());
  return [0, 1, 2].map((i) => {
    const turn = (i * 2 * Math.PI) / 3;
    const point = addScaledVec3(center, u, (Math.cos(turn) * diameter) / 2, vec3());
    return addScaledVec3(point, v, (Math.sin(turn) * diameter) / 2);
  });
}

/** What a click on a surface gives to a measurement; or why it gives nothing; or null if it is beside the model. */
export async function readSurface(
  scene: Scene,
  kind: "gap" | "diameter" | "face" | "part",
  [x, y]: number[],
): Promise<MeasurementConfig | string | null> {
  const offsets =
    kind === "diameter"
      ? [
          [0, 0],
          [1, 0],
          [-1, 0],
          [0, 1],
          [0, -1],
        ]
      : [[0, 0]];
  const picks = offsets.map(([dx, dy]) => ({
    canvasPos: [x + dx * BORE_REACH, y + dy * BORE_REACH],
    pickSurface: true,
  }));
  const aim = new Aim(scene, picks);
  if (kind === "part") {
    const hit = await aim.inFullDetail(() => aim.hit());
    if (!hit) return null;
    return { points: [{ worldPos: hit.worldPos, mesh: hit.mesh }], ...(await measureObject(partOf(hit.mesh))) };
  }
  const { FaceReader } = await import("./faces");
  return aim.inFullDetail(() => {
    const reader = new FaceReader();
    let fault: string | null = null;
    for (const hit of aim.hits()) {
      const [face, { mesh }] = [reader.read(hit), hit];
      fault = kind === "diameter" ? "That face is not round" : face ? "That face is not flat" : "That is not a face";
      if (!face) continue;
      const { worldPos, normal, isFlat, cylinder, area, outline } = face;
      const points = [{ worldPos, mesh, normal: isFlat ? normal : undefined }];
      if (kind === "face") return { points, area, outline };
      if (kind === "gap" && isFlat) return { points, outline };
      if (kind === "diameter" && cylinder)
        return { points: circleOf(cylinder, worldPos).map((at) => ({ worldPos: at, mesh })) };
    }
    return fault;
  });
}
