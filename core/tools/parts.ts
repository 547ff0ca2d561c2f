import type { SceneObject } from "../objects/scene-object";

/**
 * What a person would call the part that an object belongs to. Files split a part of several materials into a group
 * of meshes that share its name, such as a window's frame and pane: for those it is the group, and else the object.
 */
export function partOf(object: SceneObject): SceneObject {
  const { parent, name } = object;
  if (!parent || parent._asModel || object.numChildren > 0 || object.entityType || name !== parent.name) return object;
  return name || parent.entityType ? parent : object;
}
