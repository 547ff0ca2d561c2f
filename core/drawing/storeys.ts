import { isEmptyBox } from "../math/bounds";
import type { SceneObject } from "../objects/scene-object";
import type { Scene } from "../scene/scene";
import { ROOM, STOREY, attributesOf, ofClass, whenListed } from "./elements";
import { type StoreyFacts, floorsOf } from "./floors";
import { Pacer } from "./pacer";
import type { Storey, StoreyOptions } from "./types";
import { checkPositive } from "./units";

/** All in metres. */
const CUT_HEIGHT = 1.2;
/** A plan stops this far short of the floor below, and the lowest looks this far below its own. */
const ABOVE_FLOOR_BELOW = 0.05;
const BELOW_LOWEST = 1;
/** Storeys of two models are one if they are this close, or have one name and are the second distance apart. */
const SAME_HEIGHT = 0.3;
const SAME_NAME = 1;

const STANDING = [
  ROOM,
  "IfcWall",
  "IfcWallStandardCase",
  "IfcDoor",
  "IfcColumn",
  "IfcFurniture",
  "IfcFurnishingElement",
];

/** Of each class in a storey, so many are measured. */
const SAMPLE = 100;

interface Level extends StoreyFacts {
  elevation: number;
}

function grouped<Key, Item>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}

function ancestorOf(object: SceneObject, entityType: string): SceneObject | null {
  let above = object.parent;
  while (above && above.entityType !== entityType) above = above.parent;
  return above;
}

/** One side of the boxes of an even sample of some objects: 1 for their bottoms, and 4 for their tops. */
function heightsOf(objects: readonly SceneObject[] | undefined = [], side: 1 | 4): number[] {
  const stride = Math.ceil(objects.length / SAMPLE);
  const boxes = objects.filter((object, i) => i % stride === 0 && !object.destroyed).map(({ aabb }) => aabb);
  return boxes.filter((box) => !isEmptyBox(box)).map((box) => box[side]);
}

async function levelsOf(scene: Scene): Promise<Level[]> {
  await whenListed(scene);
  const storeys = ofClass(scene, STOREY);
  if (storeys.length === 0) return [];
  const pacer = new Pacer(scene);
  const attributes = await Promise.all(storeys.map(attributesOf));
  const members = new Map<string, Map<SceneObject | null, SceneObject[]>>();
  await pacer.each([...STANDING, "IfcSlab"], (type) =>
    members.set(
      type,
      grouped(ofClass(scene, type), (element) => ancestorOf(element, STOREY)),
    ),
  );
  const facts: StoreyFacts[] = [];
  await pacer.each(storeys.entries(), ([i, object]) => {
    if (object.destroyed) return;
    const { Elevation } = attributes[i];
    const stated = typeof Elevation === "number" ? Elevation * (object.model?.worldMatrix[5] ?? 1) : null;
    const feet = STANDING.flatMap((type) => heightsOf(members.get(type)?.get(object), 1));
    // A slab may be a storey's ceiling or its roof, so it counts only where nothing else speaks.
    if (feet.length === 0 && stated === null) feet.push(...heightsOf(members.get("IfcSlab")?.get(object), 4));
    const contents = feet.length > 0 ? [] : heightsOf(object.children, 1).sort((a, b) => a - b);
    facts.push({ object, stated, feet, contents });
  });
  const buildings = grouped(facts, ({ object }) => ancestorOf(object, "IfcBuilding") ?? object.model);
  return [...buildings.values()].flatMap((own) => {
    const floors = floorsOf(own, own[0].object.model?.worldMatrix[13] ?? 0);
    return own.flatMap((storey, i) => (floors[i] === null ? [] : { ...storey, elevation: floors[i] }));
  });
}

export async function findStoreys(scene: Scene, options: StoreyOptions): Promise<Storey[]> {
  const cutHeight = checkPositive("listStoreys", "cutHeight", options.cutHeight ?? CUT_HEIGHT);
  const isSame = (a: Level, b: Level): boolean => {
    const gap = Math.abs(a.elevation - b.elevation);
    if (a.object.parent === b.object.parent) return false;
    return gap <= (a.object.name === b.object.name ? SAME_NAME : SAME_HEIGHT);
  };
  // The model with the most walls and rooms on a level gives it its name and height.
  const groups: Level[][] = [];
  for (const level of (await levelsOf(scene)).sort((a, b) => b.feet.length - a.feet.length)) {
    const gapTo = ([first]: Level[]): number => Math.abs(first.elevation - level.elevation);
    const [nearest] = groups.filter(([first]) => isSame(first, level)).sort((a, b) => gapTo(a) - gapTo(b));
    if (!nearest?.push(level)) groups.push([level]);
  }
  groups.sort(([a], [b]) => a.elevation - b.elevation);
  return groups.map((group) => {
    const [{ object, elevation }] = group;
    const below = groups.findLast(([other]) => other.elevation < elevation - BELOW_LOWEST)?.[0].elevation;
    const drop = below === undefined ? BELOW_LOWEST : elevation - below - ABOVE_FLOOR_BELOW;
    return {
      name: object.name ?? "Storey",
      elevation,
      objects: group.map((level) => level.object),
      plan: { pos: [0, elevation + cutHeight, 0], dir: [0, 1, 0], depth: cutHeight + drop },
    };
  });
}
