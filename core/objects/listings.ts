import { Light } from "../lights/light";
import type { StateName } from "../store/states";
import type { Listing } from "./catalog";
import { Mesh } from "./mesh";
import { SceneObject } from "./scene-object";

const OBJECTS: Listing = { includes: (component) => component instanceof SceneObject };

function objectsWhere(test: (object: SceneObject) => unknown): Listing {
  return { includes: (component) => component instanceof SceneObject && Boolean(test(component)) };
}

function entitiesThatAre(state: StateName): Listing {
  return objectsWhere((object) => object.entityType !== null && object[state]);
}

/** By name, so that a bundle need not hold the class. */
function ofType(type: string): Listing {
  return { includes: (component) => !(component instanceof SceneObject) && component.isType(type) };
}

const ENTITIES = objectsWhere((object) => object.entityType !== null);
const WITH_GUID = objectsWhere((object) => object.guid !== null);
const guidOf: Listing["key"] = (component) => (component as SceneObject).guid ?? "";

/** The maps that scenes and models offer. */
export const LISTINGS = {
  components: { includes: () => true },
  types: { includes: () => true, group: (component) => component.type },
  objects: OBJECTS,
  rootObjects: objectsWhere((object) => object.parent === null),
  meshes: { includes: (component) => component instanceof Mesh },
  models: objectsWhere((object) => "_catalog" in object),
  guidObjects: { ...WITH_GUID, key: guidOf },
  guidGroups: { ...WITH_GUID, group: guidOf },
  entities: ENTITIES,
  entityTypes: { ...ENTITIES, group: (component) => (component as SceneObject).entityType ?? "" },
  visibleEntities: entitiesThatAre("visible"),
  ghostedEntities: entitiesThatAre("ghosted"),
  highlightedEntities: entitiesThatAre("highlighted"),
  selectedEntities: entitiesThatAre("selected"),
  outlinedEntities: entitiesThatAre("outlined"),
  lights: { includes: (component) => component instanceof Light },
  clips: ofType("Clip"),
  lightMaps: ofType("LightMap"),
  reflectionMaps: ofType("ReflectionMap"),
} satisfies Record<string, Listing>;
