/** Gives a scene a viewpoint. */
import { boxCenter, emptyBox, growBox, isEmptyBox } from "../../math/bounds";
import { distVec3, lenVec3, normalizeVec3 } from "../../math/vector";
import { Clip } from "../../objects/clip";
import type { SceneObject } from "../../objects/scene-object";
import type { Scene } from "../../scene/scene";
import { MAX_CLIPS } from "../../store/layout";
import type { AppliedViewpoint, ApplyViewpointOptions, ViewpointOptions } from "../index";
import type { BCFViewpoint } from "../types";
import { applyCamera } from "./camera";
import { fromHex } from "./colors";
import { ComponentFinder, hintedObjects, isPiece, rootsOf } from "./components";
import { Mapping, rootsOutside, whenObjectsKnown } from "./sources";

/** Planes that are nearer than this are one: in metres, and in the distance between unit normals. */
const SAME_PLANE = 1e-6;

/**
 * What listed objects stand for. One with a shape of its own, such as a site, is that shape. One with none, such as a
 * curtain wall, is its parts, unless the list picks among those.
 */
function shapesOf(listed: SceneObject[]): SceneObject[] {
  const holders = new Set<SceneObject>();
  for (const object of listed) {
    for (let above = object.parent; above && !holders.has(above); above = above.parent) holders.add(above);
  }
  return listed.flatMap((object) => {
    const pieces = object.children.filter(isPiece);
    if (pieces.length > 0 && pieces.length < object.numChildren) return pieces;
    return holders.has(object) ? [] : object;
  });
}

function applyVisibility(scene: Scene, viewpoint: BCFViewpoint, exceptions: SceneObject[]): void {
  const hasList = Boolean(viewpoint.exceptions?.length);
  // To show only parts that the scene lacks would be to show nothing, not even where they were.
  const defaultVisibility = (hasList && exceptions.length === 0) || (viewpoint.defaultVisibility ?? !hasList);
  const hinted = hintedObjects(scene);
  scene.setVisible(rootsOf(scene), defaultVisibility);
  for (const [object, hint] of hinted) if (viewpoint[hint]) object.visible = true;
  scene.setVisible(shapesOf(exceptions), !defaultVisibility);
  // Showing a storey shows no rooms. A listed room shows only where both the default and its hint hide the others.
  const listed = new Set(exceptions);
  for (const [object, hint] of hinted) {
    if (listed.has(object)) object.visible = !defaultVisibility && !viewpoint[hint];
    else if (!viewpoint[hint]) object.visible = false;
  }
}

function applyColoring(scene: Scene, { coloring = [] }: BCFViewpoint, finder: ComponentFinder): void {
  for (const root of rootsOf(scene)) Object.assign(root, { color: null, opacity: 1 });
  for (const { color, components } of coloring) {
    const tint = fromHex(color);
    for (const object of shapesOf(finder.find(components))) Object.assign(object, tint);
  }
}

/** Keeps the Clips that are in place already, since handles and the application hold on to them. */
function applyCuts(
  scene: Scene,
  viewpoint: BCFViewpoint,
  toWorld: Mapping,
  look: ApplyViewpointOptions["clips"],
): void {
  const given = viewpoint.clippingPlanes ?? [];
  const usable = given.filter(({ direction }) => lenVec3(direction) > 0).slice(0, MAX_CLIPS);
  if (usable.length < given.length) {
    scene.warn(
      `Of the viewpoint's ${given.length} cuts, ${usable.length} are made: each needs a direction, and a scene has ${MAX_CLIPS} at most`,
    );
  }
  const planes = usable.map(({ location, direction }) => ({
    pos: toWorld.point(location),
    dir: toWorld.normal(direction),
  }));
  const isAt = (clip: Clip, { pos, dir }: (typeof planes)[number]): boolean =>
    clip.active && distVec3(clip.pos, pos) + distVec3(normalizeVec3(clip._cutDir.slice()), dir) < SAME_PLANE;
  for (const clip of Object.values(scene.clips)) if (!planes.some((plane) => isAt(clip, plane))) clip.destroy();
  for (const plane of planes) {
    if (!Object.values(scene.clips).some((clip) => isAt(clip, plane)))
      new Clip(scene, { cap: true, ...look, ...plane });
  }
}

export async function apply(
  scene: Scene,
  viewpoint: BCFViewpoint,
  { files, clips }: ApplyViewpointOptions,
): Promise<AppliedViewpoint> {
  if (typeof viewpoint !== "object" || !viewpoint) {
    throw new Error(`Cannot apply the viewpoint ${viewpoint}: give one of a topic's viewpoints, if it has any`);
  }
  await whenObjectsKnown(scene);
  const finder = new ComponentFinder(scene);
  const roots = rootsOf(scene);
  applyVisibility(scene, viewpoint, finder.find(viewpoint.exceptions));
  scene.setVisible(rootsOutside(scene, files), false);
  applyColoring(scene, viewpoint, finder);

  const unghosted = shapesOf(finder.find(viewpoint.unghosted));
  scene.setGhosted(roots, unghosted.length > 0);
  scene.setGhosted(unghosted, false);
  const selected = finder.find(viewpoint.selection);
  scene.setSelected(roots, false);
  scene.setSelected(selected, true);

  const toWorld = Mapping.toWorld(scene, files);
  applyCuts(scene, viewpoint, toWorld, clips);
  // Last, since it looks for what shows in the middle.
  applyCamera(scene, viewpoint, toWorld);
  return { selected, unghosted, missing: finder.missing };
}

export async function locate(
  scene: Scene,
  { pin, selection }: BCFViewpoint,
  { files }: ViewpointOptions,
): Promise<number[] | null> {
  await whenObjectsKnown(scene);
  if (pin) return Mapping.toWorld(scene, files).point(pin);
  const box = emptyBox();
  for (const { aabb } of new ComponentFinder(scene).find(selection)) growBox(box, 0, aabb, 0);
  return isEmptyBox(box) ? null : [...boxCenter(box)];
}
