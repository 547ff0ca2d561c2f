/** The part of a saved view that holds measurements. Points are saved where they are in the world. */
import { type Kind, InvalidValue, clamped, direction, oneOf, positive, vec3 } from "../../component/kinds";
import { boxSideSum } from "../../math/bounds";
import { Mesh } from "../../objects/mesh";
import { flag, listOf, optional, record, words } from "../../saving/json-kinds";
import { type SavedObjectPath, type ToolPart, objectsAt, ownIdOf, pathOf } from "../../saving/view-parts";
import { savedObjectPath, toolsOf } from "../../saving/view-parts";
import type { Component } from "../../component/component";
import type { Scene } from "../../scene/scene";
import type { MeasureControl } from "../measure-control";
import type { Measurement, MeasurementConfig } from "../measurement";
import type { MeasuredPoint } from "./anchor";
import { KINDS, type MeasurementKind, POINT_COUNTS } from "./figures";

export interface SavedPoint {
  worldPos: number[];
  normal?: number[];
  /** The mesh that it moves with. */
  on?: SavedObjectPath;
}

export interface SavedMeasurement {
  id?: string;
  kind: MeasurementKind;
  points: SavedPoint[];
  outline?: number[][][];
  area?: number;
  volume?: number;
  unit: string;
  scale: number;
  visible: boolean;
}

const fields = record<SavedMeasurement>({
  id: optional(words),
  kind: oneOf(...KINDS),
  points: listOf(record<SavedPoint>({ worldPos: vec3, normal: optional(direction), on: optional(savedObjectPath) })),
  outline: optional(listOf(listOf((value, holder) => Array.from(vec3(value, holder), (x) => x + 0)))),
  area: optional(clamped(0)),
  volume: optional(clamped(0)),
  unit: words,
  scale: positive,
  visible: flag,
});

const savedMeasurement: Kind<SavedMeasurement> = (value, holder) => {
  const saved = fields(value, holder);
  const least = POINT_COUNTS[saved.kind];
  if (saved.points.length >= least) return saved;
  throw new InvalidValue(`points must hold ${least} for the kind "${saved.kind}", not ${saved.points.length}`);
};

/** Those that are finished, oldest first. */
function measurementsOf(scene: Scene): Measurement[] {
  const isWhole = ({ _isPending, _anchors, kind }: Measurement): boolean =>
    !_isPending && _anchors.length >= POINT_COUNTS[kind];
  return toolsOf<Measurement>(scene, "xeogl.Measurement").filter(isWhole);
}

function save(measurement: Measurement): SavedMeasurement {
  const { kind, unit, scale, visible, _anchors: anchors } = measurement;
  const points = anchors.map(({ worldPos, normal, mesh }) => ({ worldPos, normal, on: mesh && pathOf(mesh) }));
  const all = { ...ownIdOf(measurement), kind, points, ...measurement._shape(), unit, scale, visible };
  return fields(all, measurement);
}

/** A point goes back on its mesh only if that is still there, in the same place. */
function toPoint(scene: Scene, { on, ...point }: SavedPoint): MeasuredPoint {
  const holds = ({ aabb }: Mesh): boolean => {
    const slack = boxSideSum(aabb, 0) * 0.01;
    return point.worldPos.every((x, i) => x >= aabb[i] - slack && x <= aabb[i + 3] + slack);
  };
  const meshes = on ? objectsAt(scene, on).filter((object) => object instanceof Mesh) : [];
  return { ...point, mesh: meshes.find(holds) };
}

export function measurementsPart(make: (owner: Component, cfg: MeasurementConfig) => void): ToolPart<SavedMeasurement> {
  const restore = (scene: Scene, all: SavedMeasurement[]): void => {
    const live = measurementsOf(scene);
    // Keeping only a leading run keeps their order too.
    const differing = live.findIndex((each, i) => JSON.stringify(save(each)) !== JSON.stringify(all[i]));
    const kept = differing < 0 ? live.length : differing;
    for (const measurement of live.slice(kept)) measurement.destroy();
    const [control] = toolsOf<MeasureControl>(scene, "xeogl.MeasureControl");
    const units = control?.unit ? { unit: control.unit, scale: control.scale } : {};
    for (const { points, ...saved } of all.slice(kept)) {
      make(control ?? scene, { ...saved, ...units, points: points.map((point) => toPoint(scene, point)) });
    }
  };
  return { kind: savedMeasurement, save: (scene) => measurementsOf(scene).map(save), restore };
}
