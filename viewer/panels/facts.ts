/** What there is to say about objects, as titled lists of names and values. */
import {
  type IFCClassification,
  type IFCDefinition,
  type IFCProperties,
  Mesh,
  type SceneObject,
  TiledModel,
  partOf,
} from "cutaway";
import { walk } from "../objects";
import { SHOWN_AXES, formatLength } from "../tools/units";

export type Section = [title: string, facts: [name: string, value: unknown][]];

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** @param depth How deep in a value this lies. A file can nest without end. */
export function textOf(value: unknown, depth = 0): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (typeof value === "number") return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
  if (typeof value !== "object" || value === null) return String(value ?? "");
  if (depth > 3) return "…";
  const label = (name: string): string => (Array.isArray(value) ? "" : `${name}: `);
  return Object.entries(value)
    .slice(0, 100)
    .map(([name, each]) => label(name) + textOf(each, depth + 1))
    .join(", ");
}

export function identityOf({ entityType, guid, parent }: SceneObject): Section {
  return ["Identity", Object.entries({ Type: entityType, GUID: guid, "Part of": parent?.name }).filter(([, x]) => x)];
}

export function geometryOf(objects: SceneObject[]): Section {
  if (objects.length === 0) return ["Geometry", []];
  const box = objects[0].scene.getAABB(objects);
  const Size = SHOWN_AXES.map(({ axis }) => formatLength(box[axis + 3] - box[axis])).join(" × ");
  // Counting would make an object of every part of a streamed model, whose triangles come and go.
  const isStreamed = objects.some((object) => (object.model ?? object) instanceof TiledModel);
  if (isStreamed) return ["Geometry", box[0] <= box[3] ? [["Size", Size]] : []];
  const parts = new Set<SceneObject>();
  const meshes = new Set<Mesh>();
  walk(objects, (object) => void (object instanceof Mesh && meshes.add(object) && parts.add(partOf(object))));
  if (meshes.size === 0) return ["Geometry", []];
  let triangles = 0;
  for (const { geometry } of meshes) {
    const corners = geometry.indices?.length ?? (geometry.positions?.length ?? 0) / 3;
    if (geometry.primitive.startsWith("triangle"))
      triangles += geometry.primitive === "triangles" ? corners / 3 : corners - 2;
  }
  const facts = { Parts: parts.size.toLocaleString("en"), Triangles: triangles.toLocaleString("en"), Size };
  return ["Geometry", Object.entries(facts)];
}

/** A glTF node's `extras`, or whatever else an object keeps in `meta`. Each object in it is a section of its own. */
export function metaOf({ meta }: SceneObject): Section[] {
  const entries = Object.entries(isRecord(meta) ? meta : meta === null ? {} : { Value: meta });
  const nested = entries.flatMap(([title, value]): Section[] =>
    isRecord(value) ? [[title, Object.entries(value)]] : [],
  );
  return [["Properties", entries.filter(([, value]) => !isRecord(value))], ...nested];
}

function classificationFact({ system, identification, name }: IFCClassification): [string, string] {
  return [system ?? "Unnamed system", [identification, name].filter(Boolean).join(" ")];
}

export function sectionsOf(element: IFCProperties): Section[] {
  const list = (prefix: string, { attributes, materials, propertySets, quantities }: IFCDefinition): Section[] => {
    const { GlobalId, ...rest } = attributes;
    const own = { ...rest, ...(materials.length > 0 && { Materials: materials }) };
    const title = GlobalId ? "Attributes" : "Properties";
    const sets = [[title, own] as const, ...Object.entries(propertySets), ...Object.entries(quantities)];
    return sets.map(([name, values]) => [prefix + name, Object.entries(values)]);
  };
  const [attributes, ...sets] = list("", element);
  const classifications: Section = ["Classifications", element.classifications.map(classificationFact)];
  return [attributes, classifications, ...sets, ...(element.type ? list("Type: ", element.type) : [])];
}
