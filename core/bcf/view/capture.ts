/** Takes a viewpoint from a scene. */
import { Mesh } from "../../objects/mesh";
import type { SceneObject } from "../../objects/scene-object";
import type { Stateful } from "../../objects/unmade";
import type { Scene } from "../../scene/scene";
import { STATE } from "../../store/states";
import { createUUID } from "../../math/scalar";
import type { CaptureViewpointOptions } from "../index";
import type { BCFColoring, BCFComponent, BCFViewpoint } from "../types";
import { captureCamera } from "./camera";
import { toHex } from "./colors";
import { HINTS, type Hint, componentsOf, hintedObjects, rootsOf } from "./components";
import { Mapping, whenObjectsKnown } from "./sources";

/** The standard's limit for a snapshot's longer side, in pixels. */
const LONGEST_SIDE = 1500;

/** A place in the tree. In a converted model, only the objects that a viewpoint lists are made. */
interface Place {
  state: Stateful;
  above: Place | null;
  index: number;
  /** Whether it and all below it are selected. */
  isSelected: boolean;
}

const isOn = ({ state }: Place, bit: number): boolean => (state._states & bit) !== 0;

/** Parents come before their children. */
function placesOf(scene: Scene): Place[] {
  const places: Place[] = rootsOf(scene).map((state, index) => ({ state, above: null, index, isSelected: true }));
  for (const above of places) {
    if (above.state.numChildren === 0) continue;
    above.state._statefulChildren().forEach((state, index) => places.push({ state, above, index, isSelected: true }));
  }
  for (const place of places.toReversed()) {
    place.isSelected &&= isOn(place, STATE.selected);
    if (place.above) place.above.isSelected &&= place.isSelected;
  }
  return places;
}

function objectAt(place: Place): SceneObject {
  const indices: number[] = [];
  for (; place.above; place = place.above) indices.push(place.index);
  return indices.reduceRight((above, index) => above.children[index], place.state as SceneObject);
}

/** Groups are not listed for their looks: programs differ on whether that reaches their parts. */
function listMeshes(leaves: Place[]): BCFComponent[] {
  return componentsOf(leaves.map(objectAt).filter((object) => object instanceof Mesh));
}

/** The shorter list is the exceptions. A hint is false if nothing of its kind shows, and else follows the default. */
function captureVisibility(leaves: Place[], hinted: Map<SceneObject, Hint>): BCFViewpoint {
  const hintOf = ({ state, above }: Place) =>
    hinted.get(state as SceneObject) ?? hinted.get(above?.state as SceneObject);
  const inUse = new Set(leaves.filter((leaf) => isOn(leaf, STATE.visible)).map(hintOf)).add(undefined);
  const counted = leaves.filter((leaf) => inUse.has(hintOf(leaf)));
  const hidden = counted.filter((leaf) => !isOn(leaf, STATE.visible));
  const defaultVisibility = hidden.length * 2 <= counted.length;
  const exceptions = listMeshes(defaultVisibility ? hidden : counted.filter((leaf) => isOn(leaf, STATE.visible)));
  const hints = Object.fromEntries(HINTS.map((hint) => [hint, defaultVisibility && inUse.has(hint)]));
  return { defaultVisibility, exceptions, ...hints };
}

function captureColoring(leaves: Place[]): BCFColoring[] {
  const groups = new Map<string, Place[]>();
  for (const leaf of leaves) {
    const { color, opacity } = leaf.state._tint;
    if (!color) continue;
    const hex = toHex(color, opacity);
    if (!groups.get(hex)?.push(leaf)) groups.set(hex, [leaf]);
  }
  const all = [...groups].map(([color, members]) => ({ color, components: listMeshes(members) }));
  return all.filter(({ components }) => components.length > 0);
}

/** On white, since other programs show a clear picture on anything. */
async function takeSnapshot(scene: Scene): Promise<Uint8Array> {
  const element = scene.canvas.canvas;
  if (!element) throw new Error("Cannot take the viewpoint's snapshot: the scene has no canvas; set snapshot to false");
  await scene.whenRendered();
  const scale = Math.min(1, LONGEST_SIDE / Math.max(element.width, element.height));
  const [width, height] = [element.width, element.height].map((side) => Math.max(1, Math.round(side * scale)));
  const url = scene.canvas.getSnapshot({ format: "png", width, height });
  if (!url) throw new Error("Cannot take the viewpoint's snapshot: the scene could not be drawn");
  const bytes = Uint8Array.from(atob(url.slice(url.indexOf(",") + 1)), (letter) => letter.charCodeAt(0));
  const context = new OffscreenCanvas(width, height).getContext("2d") as OffscreenCanvasRenderingContext2D;
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.drawImage(await createImageBitmap(new Blob([bytes])), 0, 0);
  return new Uint8Array(await (await context.canvas.convertToBlob()).arrayBuffer());
}

export async function capture(scene: Scene, options: CaptureViewpointOptions): Promise<BCFViewpoint> {
  const { files, pin, snapshot = Boolean(scene.canvas.canvas) } = options;
  await whenObjectsKnown(scene);
  const toFile = Mapping.toWorld(scene, files).inverse;
  // First, so that the tree holds these very objects and no stand-ins.
  const hinted = hintedObjects(scene);
  const places = placesOf(scene);
  const leaves = places.filter(({ state }) => state.numChildren === 0);
  const shown = leaves.filter((leaf) => isOn(leaf, STATE.visible));
  const solid = shown.filter((leaf) => !isOn(leaf, STATE.ghosted));
  const clips = Object.values(scene.clips).filter(({ active }) => active);
  return {
    guid: createUUID(),
    ...captureCamera(scene, toFile),
    clippingPlanes: clips.map((clip) => ({ location: toFile.point(clip.pos), direction: toFile.normal(clip._cutDir) })),
    selection: componentsOf(places.filter(({ isSelected, above }) => isSelected && !above?.isSelected).map(objectAt)),
    ...captureVisibility(leaves, hinted),
    coloring: captureColoring(shown),
    ...(solid.length < shown.length && { unghosted: listMeshes(solid) }),
    ...(pin && { pin: toFile.point(pin) }),
    ...(snapshot && { snapshot: await takeSnapshot(scene) }),
  };
}
