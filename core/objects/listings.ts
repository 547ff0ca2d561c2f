import { Light } from "../lights/light";
import { STATE, type StateName } from "../store/states";
import type { Listing } from "./catalog";
import { Mesh } from "./mesh";
import { SceneObject } from "./scene-object";
import type { Wanted } from "./unmade";

/** For a map by ID of the objects that pass a filter. */
function byId(filter: Wanted): Listing["unmade"] {
  return (value) => [value === undefined ? filter : { having: "id", value }];
}

const OBJECTS: Listing = { includes: (component) => component instanceof SceneObject, unmade: byId({}) };

function objectsWhere(test: (object: SceneObject) => unknown): Listing {
  return { includes: (component) => component instanceof SceneObject && Boolean(test(component)) };
}

function entitiesThatAre(state: StateName): Listing {
  const unmade = byId({ having: "entityType", states: STATE[state] });
  return { ...objectsWhere((object) => object.entityType !== null && object[state]), unmade };
}

/** By name, so that a bundle need not hold the class. */
function ofType(type: string): Listing {
  return { includes: (component) => !(component instanceof SceneObject) && component.isType(type) };
}

const ENTITIES = { ...objectsWhere((object) => object.entityType !== null), unmade: byId({ having: "entityType" }) };
const WITH_GUID: Listing = {
  ...objectsWhere((object) => object.guid !== null),
  unmade: (value) => [{ having: "guid", value }],
};
const KINDS = { "xeogl.Mesh": { isMesh: true }, "xeogl.Group": { isMesh: false } };
const guidOf: Listing["key"] = (component) => (component as SceneObject).guid ?? "";

/** The maps that scenes and models offer. */
export const LISTINGS = {
  components: { includes: () => true, unmade: byId({}) },
  types: {
    includes: () => true,
    group: (component) => component.type,
    unmade: (key) => Object.entries(KINDS).flatMap(([type, kind]) => ((key ?? type) === type ? kind : [])),
  },
  objects: OBJECTS,
  rootObjects: objectsWhere((object) => object.parent === null),
  meshes: { includes: (component) => component instanceof Mesh, unmade: byId({ isMesh: true }) },
  models: objectsWhere((object) => "_catalog" in object),
  guidObjects: { ...WITH_GUID, key: guidOf },
  guidGroups: { ...WITH_GUID, group: guidOf },
  entities: ENTITIES,
  entityTypes: {
    ...ENTITIES,
    group: (component) => (component as SceneObject).entityType ?? "",
    unmade: (value) => [{ having: "entityType", value, distinct: value === undefined }],
  },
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
