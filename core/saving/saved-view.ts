/** The camera, the clips and the state of every object, as JSON. docs/saved-views.md describes the format. */
import type { ProjectionName } from "../camera/camera";
import { direction, expected, mat4, number, oneOf, positive, vec3 } from "../component/kinds";
import { findType } from "../component/registry";
import { MAX_CLIPS } from "../store/layout";
import { Clip } from "../objects/clip";
import { flag, listOf, optional, record, words } from "./json-kinds";
import { type SavedObjects, hasOwnId, restoreObjects, saveObjects, savedObjects } from "./saved-objects";
import type { Scene } from "../scene/scene";

const VERSION = 1;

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

const savedView = record<SavedView>({
  version: (value) => (value === VERSION ? value : expected(String(VERSION), value)),
  camera: savedCamera,
  clips: listOf(savedClip, MAX_CLIPS),
  objects: listOf(savedObjects),
});

export function saveView(scene: Scene): SavedView {
  const clips = Object.values(scene.clips).map((clip) => {
    const { id, ...plane } = { ...savedClip(clip, scene), dir: [...clip._cutDir] };
    return hasOwnId(clip) ? { id, ...plane } : plane;
  });
  return { version: VERSION, camera: savedCamera(scene.camera, scene), clips, objects: saveObjects(scene) };
}

export function restoreView(scene: Scene, given: SavedView | string): void {
  const { camera, clips, objects } = readView(scene, given);
  const { far: perspectiveFar, ...perspective } = camera.perspective;
  const { far: orthoFar, ...ortho } = camera.ortho;
  for (const [lens, values] of Object.entries({
    perspective,
    ortho,
    frustum: camera.frustum,
    customProjection: camera.customProjection,
  })) {
    Object.assign(scene.camera[lens as ProjectionName], values);
  }
  scene.camera.projection = camera.projection;
  scene.camera._setPose(camera);
  scene.camera.perspective._restoreFar(perspectiveFar);
  scene.camera.ortho._restoreFar(orthoFar);
  restoreClips(scene, clips);
  restoreObjects(scene, objects);
}

/** Checks the whole view, so that nothing can fail once the first change has been made. */
function readView(scene: Scene, given: SavedView | string): SavedView {
  try {
    const view: Partial<SavedView> | null = typeof given === "string" ? JSON.parse(given) : given;
    if (typeof view?.version === "number" && view.version > VERSION) {
      throw new Error(`it is of version ${view.version}, and this Cutaway reads version ${VERSION}; update Cutaway`);
    }
    return savedView(view, scene);
  } catch (cause) {
    throw new Error(`Cannot restore the view: ${(cause as Error).message.replace(/^must/, "it must")}`, { cause });
  }
}

/** Keeps the scene's own Clips where it can, since handles and the application hold on to them. */
function restoreClips(scene: Scene, saved: SavedClip[]): void {
  const unnamed = Object.values(scene.clips).filter((clip) => !hasOwnId(clip));
  const kept = saved.map(({ id }) => (id === undefined ? unnamed.shift() : scene.clips[id]));
  for (const clip of Object.values(scene.clips)) if (!kept.includes(clip)) clip.destroy();
  // The xeogl layer has a subclass of its own.
  const type = (findType("Clip") ?? Clip) as typeof Clip;
  saved.forEach(({ id, dir, capColor = null, ...plane }, i) => {
    Object.assign(kept[i] ?? new type(scene, { id }), plane, { _cutDir: dir, capColor });
  });
}
