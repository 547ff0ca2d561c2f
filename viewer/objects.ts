/** The scene's tree as the user sees it, in which the pieces of a part are one thing. */
import { Mesh, type SceneObject, partOf } from "cutaway";

export function nameOf(object: SceneObject): string {
  return object.name || object.entityType || (object instanceof Mesh ? "Part" : "Group");
}

/** A word to put after its name: its type, or the size of a group that has neither name nor type. */
export function kindOf({ name, entityType, numChildren }: SceneObject): string {
  if (!entityType) return name || numChildren === 0 ? "" : `of ${numChildren}`;
  const kind = entityType.replace(/^Ifc/, "").replace(/(?<=[a-z])(?=[A-Z])/g, " ");
  return name && name !== entityType && name !== kind ? kind : "";
}

export function isListed(object: SceneObject): boolean {
  return partOf(object) === object;
}

/** Visits objects and what lies below them, in the tree's order. Returning false passes over an object's children. */
export function walk(roots: Iterable<SceneObject>, visit: (object: SceneObject, depth: number) => unknown): void {
  const levels = [roots[Symbol.iterator]()];
  while (levels.length > 0) {
    const { done, value } = levels[levels.length - 1].next();
    if (done) levels.pop();
    else if (visit(value, levels.length - 1) !== false && value.numChildren > 0) levels.push(value.children.values());
  }
}

/** The objects that pass a test, leaving out those below one that does. */
export function topmost(roots: Iterable<SceneObject>, test: (object: SceneObject) => boolean): SceneObject[] {
  const found: SceneObject[] = [];
  walk(roots, (object) => !(test(object) && found.push(object)));
  return found;
}

export function ancestorsOf(object: SceneObject): SceneObject[] {
  const ancestors: SceneObject[] = [];
  for (let above = object.parent; above; above = above.parent) ancestors.push(above);
  return ancestors;
}
