/** All that is said of an object, as one list of named sets: the form that is stored, searched and compared. */
import type { IFCClassification, IFCDefinition, IFCProperties, IFCValue, IFCValues } from "../loaders/ifc/types";

/**
 * A "class" set holds `ifcClass`, and for an object also `supertypes` and `container`. Each material is a set that
 * holds its `Name`, and each classification is a set that is named for its system.
 */
export type SetKind = "class" | "attributes" | "properties" | "quantities" | "material" | "classification";

export interface SetLabel {
  kind: SetKind;
  set: string | null;
  /** Whether it belongs to the object's type. */
  ofType: boolean;
}

export interface PropertySet extends SetLabel {
  values: IFCValues;
}

/** A property apart from its values. An empty set has one with no name, so that it is not lost. */
export interface Field extends SetLabel {
  name: string | null;
}

export function isRecord(value: unknown): value is IFCValues {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** As `values[name] = value`, but a file may call a property "__proto__". */
export function put<T>(values: Record<string, T>, name: string, value: T): void {
  if (name !== "__proto__") values[name] = value;
  else Object.defineProperty(values, name, { value, enumerable: true, writable: true, configurable: true });
}

/** @param more What else its "class" set holds. */
export function setsOfDefinition(definition: IFCDefinition, ofType: boolean, more: IFCValues = {}): PropertySet[] {
  const { ifcClass, attributes, propertySets, quantities, materials, classifications } = definition;
  const make = (kind: SetKind, set: string | null, values: IFCValues): PropertySet => ({ kind, set, ofType, values });
  return [
    make("class", null, { ifcClass, ...more }),
    make("attributes", null, attributes),
    ...Object.entries(propertySets).map(([name, values]) => make("properties", name, values)),
    ...Object.entries(quantities).map(([name, values]) => make("quantities", name, values)),
    ...materials.map((Name) => make("material", null, { Name })),
    ...classifications.map(({ system, ...values }) => make("classification", system, values)),
  ];
}

/** Each record in `meta` is a property set, and all else in it an attribute. */
export function setsOfMeta(meta: unknown): PropertySet[] {
  if (meta === null || meta === undefined) return [];
  const attributes: IFCValues = {};
  const sets: PropertySet[] = [];
  for (const [name, value] of Object.entries(isRecord(meta) ? meta : { Value: meta as IFCValue })) {
    if (isRecord(value)) sets.push({ kind: "properties", set: name, ofType: false, values: value });
    else if (value !== undefined && typeof value !== "function") put<IFCValue>(attributes, name, value);
  }
  if (Object.keys(attributes).length > 0)
    sets.unshift({ kind: "attributes", set: null, ofType: false, values: attributes });
  return sets;
}

function definitionOf(sets: readonly PropertySet[], ifcClass: string): IFCDefinition {
  const definition: IFCDefinition = {
    ifcClass,
    attributes: {},
    propertySets: {},
    quantities: {},
    materials: [],
    classifications: [],
  };
  for (const { kind, set, values } of sets) {
    if (kind === "class") definition.ifcClass = String(values.ifcClass);
    else if (kind === "attributes") definition.attributes = { ...values, ...definition.attributes };
    else if (kind === "properties") put(definition.propertySets, String(set), { ...values });
    else if (kind === "quantities") put(definition.quantities, String(set), { ...values });
    else if (kind === "material") definition.materials.push(String(values.Name));
    else if (kind === "classification")
      definition.classifications.push({ system: set, ...values } as IFCClassification);
  }
  return definition;
}

/** @param entityType The class of an object whose sets name none. */
export function toProperties(sets: readonly PropertySet[], entityType: string | null): IFCProperties {
  const own = sets.filter(({ ofType }) => !ofType);
  const shared = sets.filter(({ ofType }) => ofType);
  const container = own.find(({ kind }) => kind === "class")?.values.container;
  return {
    ...definitionOf(own, entityType ?? ""),
    type: shared.length > 0 ? definitionOf(shared, "") : null,
    container: typeof container === "string" ? container : null,
  };
}

/** Complex properties can share their parts, so a small file can spell out a value without end. */
const MOST_NODES = 100_000;

/** "null" for what JSON cannot hold: a cycle, a function, or a value of absurd size. */
export function toJson(value: unknown): string {
  let nodes = 0;
  const count = (_name: string, each: unknown): unknown => {
    if (typeof each === "object" && ++nodes > MOST_NODES) throw new RangeError();
    return each;
  };
  try {
    return JSON.stringify(value, count) ?? "null";
  } catch {
    return "null";
  }
}
