/** Queries over all the open models at once. */
import type { IFCValue, Model, ObjectGroup, ObjectList, Query, SceneObject } from "cutaway";

export function joinLists(lists: readonly ObjectList[]): ObjectList {
  if (lists.length === 1) return lists[0];
  let length = 0;
  const starts = lists.map((list) => (length += list.length) - list.length);
  return {
    length,
    at(index: number): SceneObject | undefined {
      const which = starts.findLastIndex((start) => start <= index);
      return lists[which]?.at(index - starts[which]);
    },
    indexOf(object: SceneObject): number {
      const which = lists.findIndex((list) => list.indexOf(object) >= 0);
      return which < 0 ? -1 : starts[which] + lists[which].indexOf(object);
    },
    *[Symbol.iterator]() {
      for (const list of lists) yield* list;
    },
  };
}

export async function listAll(models: readonly Model[], query: Query): Promise<ObjectList> {
  return joinLists(await Promise.all(models.map((model) => model.list(query))));
}

const collator = new Intl.Collator("en", { numeric: true });

function compareValues(a: IFCValue, b: IFCValue): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  return Number(a === null) - Number(b === null) || collator.compare(String(a), String(b));
}

export async function groupAll(models: readonly Model[], property: string, query: Query): Promise<ObjectGroup[]> {
  const ofEach = await Promise.all(models.map((model) => model.groupBy(property, query)));
  if (ofEach.length === 1) return ofEach[0];
  const merged = new Map<string, ObjectGroup[]>();
  for (const group of ofEach.flat()) {
    const key = JSON.stringify(group.value);
    if (!merged.get(key)?.push(group)) merged.set(key, [group]);
  }
  return [...merged.values()]
    .map((groups) => ({ value: groups[0].value, objects: joinLists(groups.map(({ objects }) => objects)) }))
    .sort((a, b) => compareValues(a.value, b.value));
}

export async function allPropertyNames(models: readonly Model[]): Promise<string[]> {
  return [...new Set((await Promise.all(models.map((model) => model.getPropertyNames()))).flat())];
}
