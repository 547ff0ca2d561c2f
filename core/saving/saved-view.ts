/** How a user was looking at a scene, as JSON. docs/saved-views.md describes the format. */
import type { ProjectionName } from "../camera/camera";
import { type Kind, direction, expected, mat4, number, oneOf, positive, vec3 } from "../component/kinds";
import { findType } from "../component/registry";
import { MAX_CLIPS } from "../store/layout";
import { Clip } from "../objects/clip";
import { flag, listOf, optional, record, words } from "./json-kinds";
import { type SavedObjects, hasOwnId, missingModels, restoreObjects, saveObjects, savedObjects } from "./saved-objects";
import type { Scene } from "../scene/scene";
import type { Model } from "../objects/model";
import { type LengthUnit, type UpAxis, lengthUnit, upAxis } from "../objects/units";
import type { SavedExplosion } from "../tools/explosion";
import type { SavedMeasurement } from "../tools/measuring/saved-measurements";
import type { SavedSectionBox } from "../tools/section-box";
import type { ToolPart } from "./view-parts";

const VERSION = 2;

/** The parts of a view that tools hold, and their classes. Measurements come last, as they lie on exploded parts. */
const TOOLS = { explosions: "Explosion", sectionBoxes: "SectionBox", measurements: "Measurement" };
type ToolName = keyof typeof TOOLS;
const TOOL_NAMES = Object.keys(TOOLS) as ToolName[];
const PARTS: ViewPart[] = ["camera", "clips", "objects", "models", ...TOOL_NAMES];

export type ViewPart = Exclude<keyof SavedView, "version">;

export interface RestoreViewOptions {
  /** Throws, and changes nothing, if the view is of models of which none is in the scene. */
  sameModel?: boolean;
}

export interface RestoredView {
  /** The names of the view's models that are not in the scene. */
  missing: string[];
}

export interface SavedModel {
  name?: string;
  unit: LengthUnit;
  upAxis: UpAxis;
}

export interface SavedClip {
  /** Left out where the scene made the ID up. */
  id?: string;
  active: boolean;
  pos: number[];
  /** Towards the side that is cut away. */
  dir: number[];
  cap: boolean;
  capColor?: number[];
}

/** What `scene.saveView` gives: plain data that survives `JSON.stringify`. */
export interface SavedView {
  version: number;
  camera: {
    eye: number[];
    look: number[];
    up: number[];
    projection: ProjectionName;
    perspective: { fov: number; fovAxis: "x" | "y" | "min"; near: number; far: number };
    ortho: { scale: number; near: number; far: number };
    frustum: { left: number; right: number; bottom: number; top: number; near: number; far: number };
    customProjection: { matrix: number[] };
  };
  clips: SavedClip[];
  objects: SavedObjects[];
  /** Version 1 has none of these. */
  models?: SavedModel[];
  explosions?: SavedExplosion[];
  sectionBoxes?: SavedSectionBox[];
  measurements?: SavedMeasurement[];
}

/** These read a live component as well as JSON, and so serve for saving too. */
const savedCamera = record<SavedView["camera"]>({
  eye: vec3,
  look: vec3,
  up: direction,
  projection: oneOf("perspective", "ortho", "frustum", "customProjection"),
  perspective: record({ fov: positive, fovAxis: oneOf("x", "y", "min"), near: positive, far: positive }),
  ortho: record({ scale: positive, near: number, far: number }),
  frustum: record({ left: number, right: number, bottom: number, top: number, near: positive, far: positive }),
  customProjection: record({ matrix: mat4 }),
});

const savedClip = record<SavedClip>({
  id: optional(words),
  active: flag,
  pos: vec3,
  dir: direction,
  cap: flag,
  capColor: optional(vec3),
});

const savedModel = record<SavedModel>({ name: optional(words), unit: lengthUnit, upAxis });

const FIRST_PARTS = { camera: savedCamera, clips: listOf(savedClip, MAX_CLIPS), objects: listOf(savedObjects) };

/** Undefined where the application has not bundled the tool. */
const toolOf = (name: ToolName): ToolPart<unknown> | undefined =>
  (findType(TOOLS[name]) as { _viewPart?: ToolPart<unknown> } | undefined)?._viewPart;

const modelsOf = (scene: Scene): Model[] => Object.values(scene.rootObjects).flatMap((root) => root._asModel ?? []);

/** A section box is saved as a box, and not as its planes. */
const planesOf = (scene: Scene): Clip[] =>
  Object.values(scene.clips).filter((clip) => !clip._owner?.isType("SectionBox"));

export function saveView(scene: Scene, parts: readonly ViewPart[] = PARTS): Partial<SavedView> {
  const save = (part: ViewPart): unknown => {
    if (part === "camera") return savedCamera(scene.camera, scene);
    if (part === "objects") return saveObjects(scene);
    if (part === "models") return modelsOf(scene).map((model) => savedModel(model, scene));
    if (part === "clips") return planesOf(scene).map(saveClip);
    if (part in TOOLS) return toolOf(part)?.save(scene) ?? [];
    throw new Error(`Cannot save the view: it has no part "${part}"; choose among ${PARTS.join(", ")}`);
  };
  return { version: VERSION, ...Object.fromEntries(parts.map((part) => [part, save(part)])) };
}

function saveClip(clip: Clip): SavedClip {
  const { id, ...plane } = { ...savedClip(clip, clip.scene), dir: Array.from(clip._cutDir, (x) => x + 0) };
  return hasOwnId(clip) ? { id, ...plane } : plane;
}

export function restoreView(
  scene: Scene,
  given: Partial<SavedView> | string,
  options: RestoreViewOptions,
): RestoredView {
  const view = readView(scene, given);
  const { camera, clips, objects = [], models = [] } = view;
  const missing = objects.length > 0 ? missingModels(scene, objects) : [];
  if (options.sameModel && missing.length > 0 && missing.length === objects.filter(({ model }) => model).length) {
    throw new Error(`Cannot restore the view: it is of another model; open "${missing.join('" and "')}" first`);
  }
  restoreModels(scene, models, missing);
  if (camera) restoreCamera(scene, camera);
  if (clips) restoreClips(scene, clips);
  if (objects.length > 0) restoreObjects(scene, objects);
  for (const name of TOOL_NAMES) {
    const [tool, saved] = [toolOf(name), view[name]];
    if (tool && saved) tool.restore(scene, saved);
    else if (saved?.length) scene.warn(`The view's ${name} are left out: import ${TOOLS[name]} to have them`);
  }
  return { missing };
}

/** Checks the whole view, so that nothing can fail once the first change has been made. */
function readView(scene: Scene, given: Partial<SavedView> | string): Partial<SavedView> {
  try {
    const view: Partial<SavedView> | null = typeof given === "string" ? JSON.parse(given) : given;
    if (typeof view?.version === "number" && view.version > VERSION) {
      throw new Error(`it is of version ${view.version}, and this Cutaway reads version ${VERSION}; update Cutaway`);
    }
    // All the cuts of a view of version 1 are among its clips.
    if (view?.version === 1) return { ...record<object>(FIRST_PARTS)(view, scene), sectionBoxes: [] };
    const kinds: [string, Kind<unknown>][] = [...Object.entries(FIRST_PARTS), ["models", listOf(savedModel)]];
    for (const name of TOOL_NAMES) kinds.push([name, listOf(toolOf(name)?.kind ?? record({}))]);
    const { version, ...parts } = record<Record<string, unknown>>({
      version: (value) => (value === VERSION ? value : expected(`1 or ${VERSION}`, value)),
      ...Object.fromEntries(kinds.map(([name, kind]) => [name, optional(kind)])),
    })(view, scene);
    return Object.keys(parts).length > 0 ? parts : expected(`a view, with some of ${PARTS.join(", ")}`, view);
  } catch (cause) {
    throw new Error(`Cannot restore the view: ${(cause as Error).message.replace(/^must/, "it must")}`, { cause });
  }
}

/** Models are known by their names, and those that have been renamed by their order. */
function restoreModels(scene: Scene, saved: SavedModel[], missing: string[]): void {
  const free = modelsOf(scene);
  const take = (index: number): Model | undefined => (index < 0 ? undefined : free.splice(index, 1)[0]);
  const named = saved.map(({ name }) => take(free.findIndex((model) => (model.name ?? undefined) === name)));
  saved.forEach(({ name = "", ...basis }, i) => {
    Object.assign(named[i] ?? (missing.includes(name) ? {} : (take(0) ?? {})), basis);
  });
}

function restoreCamera({ camera }: Scene, saved: SavedView["camera"]): void {
  const { far: perspectiveFar, ...perspective } = saved.perspective;
  const { far: orthoFar, ...ortho } = saved.ortho;
  const { frustum, customProjection } = saved;
  for (const [lens, values] of Object.entries({ perspective, ortho, frustum, customProjection })) {
    Object.assign(camera[lens as ProjectionName], values);
  }
  camera.projection = saved.projection;
  camera._setPose(saved);
  camera.perspective._restoreFar(perspectiveFar);
  camera.ortho._restoreFar(orthoFar);
}

/** Keeps the scene's own Clips where it can, since handles and the application hold on to them. */
function restoreClips(scene: Scene, saved: SavedClip[]): void {
  const unnamed = planesOf(scene).filter((clip) => !hasOwnId(clip));
  const kept = saved.map(({ id }) => (id === undefined ? unnamed.shift() : scene.clips[id]));
  for (const clip of planesOf(scene)) if (!kept.includes(clip)) clip.destroy();
  // The xeogl layer has a subclass of its own.
  const type = (findType("Clip") ?? Clip) as typeof Clip;
  saved.forEach(({ id, dir, capColor = null, ...plane }, i) => {
    Object.assign(kept[i] ?? new type(scene, { id }), plane, { _cutDir: dir, capColor });
  });
}
