/** How a viewpoint names objects: by GlobalId, or where they have none, by their place in the tree. */
import { Mesh } from "../../objects/mesh";
import { SceneObject } from "../../objects/scene-object";
import type { Scene } from "../../scene/scene";
import { GLOBAL_ID } from "../guid";
import type { BCFComponent } from "../types";

const SYSTEM = "Cutaway";

/** The classes that each view setup hint stands for. */
const HINTED_TYPES = {
  spacesVisible: ["IfcSpace", "IfcSpatialZone", "IfcExternalSpatialElement"],
  spaceBoundariesVisible: ["IfcVirtualElement"],
  openingsVisible: ["IfcOpeningElement", "IfcVoidingFeature"],
};

export type Hint = keyof typeof HINTED_TYPES;

/** The objects that follow a hint, in place of the default visibility. */
export function hintedObjects(scene: Scene): Map<SceneObject, Hint> {
  const entries = (Object.keys(HINTED_TYPES) as Hint[]).flatMap((hint) =>
    HINTED_TYPES[hint].flatMap((type) =>
      Object.values(scene.entityTypes[type] ?? {}).map((each) => [each, hint] as const),
    ),
  );
  return new Map(entries);
}

export const HINTS = Object.keys(HINTED_TYPES) as Hint[];

/** Without the meshes that tools draw themselves with. */
export function rootsOf(scene: Scene): SceneObject[] {
  return Object.values(scene.rootObjects).filter(({ _owner }) => !_owner || _owner instanceof SceneObject);
}

const hasGlobalId = (object: SceneObject | null): boolean => GLOBAL_ID.test(object?.guid ?? "");

/** Whether it is one of the meshes that make up its parent's own shape. */
export function isPiece(object: SceneObject): boolean {
  return object instanceof Mesh && !object.guid && !object.entityType && hasGlobalId(object.parent);
}

const labelOf = (root: SceneObject): string => (root.name ?? root.id).trim();

/** The components of some objects, each once. A place in the tree reads "pump.glb/0/12/3". */
export function componentsOf(objects: Iterable<SceneObject>): BCFComponent[] {
  const indices = new Map<SceneObject, number>();
  const placeOf = (object: SceneObject): string => {
    const steps: (string | number)[] = [];
    let at = object;
    for (; at.parent; at = at.parent) {
      if (!indices.has(at)) at.parent.children.forEach((child, index) => indices.set(child, index));
      steps.push(indices.get(at) as number);
    }
    return [labelOf(at), ...steps.reverse()].join("/");
  };
  const components = new Map<string, BCFComponent>();
  for (const object of objects) {
    const element = isPiece(object) ? (object.parent as SceneObject) : object;
    const guid = hasGlobalId(element) ? element.guid : null;
    const key = guid ?? placeOf(element);
    components.set(key, guid ? { guid } : { originatingSystem: SYSTEM, authoringToolId: key });
  }
  return [...components.values()];
}

/** Finds the objects of components, and notes those that it cannot. */
export class ComponentFinder {
  private readonly lacking = new Map<string, BCFComponent>();
  private readonly roots: SceneObject[];

  constructor(private readonly scene: Scene) {
    this.roots = rootsOf(scene);
  }

  get missing(): BCFComponent[] {
    return [...this.lacking.values()];
  }

  find(components: readonly BCFComponent[] = []): SceneObject[] {
    const found = components.flatMap((component) => {
      const { guid, originatingSystem, authoringToolId = "" } = component;
      const objects = guid ? this.withGuid(guid) : originatingSystem === SYSTEM ? this.atPlace(authoringToolId) : [];
      if (objects.length === 0) this.lacking.set(guid ?? authoringToolId, component);
      return objects;
    });
    return [...new Set(found)];
  }

  /** Two revisions of a model share their GlobalIds. */
  private withGuid(guid: string): SceneObject[] {
    const objects: SceneObject[] = [];
    if (this.scene.guidObjects[guid]) this.scene.withObjects(guid, (object) => void objects.push(object));
    return objects;
  }

  private atPlace(place: string): SceneObject[] {
    return this.roots.flatMap((root) => {
      if (!`${place}/`.startsWith(`${labelOf(root)}/`)) return [];
      const steps = place.slice(labelOf(root).length).split("/").slice(1);
      return steps.reduce<SceneObject | undefined>((above, step) => above?.children[Number(step)], root) ?? [];
    });
  }
}
