/** What a drawing needs to know of a building's objects. */
import type { IFCValues } from "../loaders/ifc/types";
import { Mesh } from "../objects/mesh";
import type { SceneObject } from "../objects/scene-object";
import type { Scene } from "../scene/scene";
import { TiledModel } from "../tiles/tiled-model";

export const UNCLASSED = "Parts";
export const ROOM = "IfcSpace";
export const STOREY = "IfcBuildingStorey";

/** Classes whose shapes stand for air. */
export const AIR = [
  ROOM,
  "IfcSpatialZone",
  "IfcExternalSpatialElement",
  "IfcOpeningElement",
  "IfcVoidingFeature",
  "IfcVirtualElement",
];

/** Classes that say where a thing is, and not what. */
const PLACES = new Set(["IfcProject", "IfcSite", "IfcBuilding", STOREY, ROOM]);

/** Waits for the objects of a large converted model, which come after its first picture. */
export async function whenListed(scene: Scene): Promise<void> {
  const converted = Object.values(scene.models).filter((model) => model instanceof TiledModel && model.objectCount > 0);
  await Promise.all(converted.map((model) => (model as TiledModel).whenLoaded()));
}

export function ofClass(scene: Scene, entityType: string): SceneObject[] {
  return Object.values(scene.entityTypes[entityType] ?? {});
}

/** An element's own meshes, without those of the elements below it. */
export function meshesOf(element: SceneObject): Mesh[] {
  const below = element.children.filter((child) => !child.entityType).flatMap(meshesOf);
  return element instanceof Mesh ? [element, ...below] : below;
}

/** Its class, or that of the element that it is a piece of. */
export function layerOf(part: SceneObject): string {
  let owner: SceneObject | null = part;
  while (owner && !owner.entityType) owner = owner.parent;
  return owner?.entityType && (owner === part || !PLACES.has(owner.entityType)) ? owner.entityType : UNCLASSED;
}

/** What its file says of it, if anything. */
export async function attributesOf(object: SceneObject): Promise<IFCValues> {
  return (await object.model?.getProperties(object))?.attributes ?? {};
}
