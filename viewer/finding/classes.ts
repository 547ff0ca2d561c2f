import { Mesh, type SceneObject } from "cutaway";
import { isListed } from "../objects";

const CONTAINERS = /^Ifc(Project|Site|Building|BuildingStorey|Facility(Part.*)?|(Bridge|Road|Railway)(Part)?)$/;

/** Whether objects of a class are places that hold the others, so that what is done to one is done to all in it. */
export function isContainer(entityType: string | null): boolean {
  return CONTAINERS.test(entityType ?? "");
}

/** "Curtain Wall" for "IfcCurtainWall". */
export function classLabel(entityType: string): string {
  return entityType.replace(/^Ifc/, "").replace(/(?<=[a-z])(?=[A-Z])/g, " ");
}

/** What an object draws itself, without the parts below it. */
export function ownMeshes(object: SceneObject): SceneObject[] {
  return object instanceof Mesh ? [object] : object.children.filter((child) => !isListed(child));
}
