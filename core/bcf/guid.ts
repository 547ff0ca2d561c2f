const GUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** An IFC GlobalId. */
export const GLOBAL_ID = /^[\w$]{22}$/;

/** The GUID that a text spells, in lower case. Any other text always gives the same one, so references still match. */
export function toGuid(text: string): string {
  const bare = text.replace(/^\{|\}$/g, "").toLowerCase();
  if (GUID.test(bare)) return bare;
  // FNV-1a, from four starting points.
  const hash = (seed: number): number =>
    [...`${seed}${text}`].reduce((sum, letter) => Math.imul(sum ^ letter.charCodeAt(0), 0x01000193), 0x811c9dc5);
  const hex = [0, 1, 2, 3].map((seed) => (hash(seed) >>> 0).toString(16).padStart(8, "0")).join("");
  // Version 8 of RFC 9562 is for GUIDs made in one's own way.
  return hex.replace(/(.{8})(.{4}).(.{3}).(.{3})/, "$1-$2-8$3-a$4-");
}
