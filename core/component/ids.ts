/** A component's ID as it is kept. One that the scene made is just its number, since most are never read. */
export type Key = string | number;

const MADE_ID = /^__(0|[1-9]\d{0,8})$/;

export function keyOf(id: string | number): Key {
  const text = String(id);
  return MADE_ID.test(text) ? Number(text.slice(2)) : text;
}

export function idOf(key: Key): string {
  return typeof key === "number" ? `__${key}` : key;
}
