/**
 * The `id` column of objects.parquet. An IFC object's ID repeats a GlobalId, which does not compress, so the column
 * refers to that instead: "" is the row's own `guid`, and "^.0" is its parent's followed by ".0".
 */

export function shortenId(id: string, guid: string | null, parentGuid: string | null): string {
  if (id === guid) return "";
  if (parentGuid && id.startsWith(`${parentGuid}.`)) return `^${id.slice(parentGuid.length)}`;
  return id === "" || id.startsWith("^") ? `^^${id}` : id;
}

export function expandId(stored: string, guid: string | null, parentGuid: string | null): string {
  if (stored === "") return guid ?? "";
  if (stored.startsWith("^^")) return stored.slice(2);
  return stored.startsWith("^") ? `${parentGuid ?? ""}${stored.slice(1)}` : stored;
}
