/** The Parquet tables of a converted model's properties. docs/converted-models.md describes their columns. */
import type { PropertySet } from "../property-sets";

export const LINKS_FILE = "properties.parquet";
export const VALUES_FILE = "property_values.parquet";
export const NAMES_FILE = "property_names.parquet";

/** What objects.parquet holds of an object, by the names of the attributes. */
export interface Identity {
  GlobalId: string | null;
  Name: string | null;
}

/** Maps an IFC object's GlobalId and Name, where it has them. IFC has no attribute that is null. */
function mapIdentity(sets: PropertySet[], map: (value: unknown, name: keyof Identity) => unknown): PropertySet[] {
  const index = sets.findIndex(({ kind, ofType }) => kind === "attributes" && !ofType);
  if (index < 0 || !sets.some(({ kind }) => kind === "class")) return sets;
  const values = { ...sets[index].values };
  for (const name of ["GlobalId", "Name"] as const) {
    if (name in values) values[name] = map(values[name], name) as string | null;
  }
  return sets.with(index, { ...sets[index], values });
}

/** Puts null for what objects.parquet holds already. It saves room, and lets objects share their other attributes. */
export function withoutIdentity(sets: PropertySet[], identity: Identity): PropertySet[] {
  return mapIdentity(sets, (value, name) => (value === identity[name] ? null : value));
}

export function withIdentity(sets: PropertySet[], identity: Identity): PropertySet[] {
  return mapIdentity(sets, (value, name) => value ?? identity[name]);
}
