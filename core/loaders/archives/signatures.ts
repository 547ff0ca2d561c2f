export type ArchiveKind = "zip" | "gzip" | "tar";

export const ARCHIVE_NAME = /\.(zip|ifczip|gz|tgz|tar|stpz)$/i;

/** What kind of archive a file is, from its first 262 bytes. A 3MF file is a ZIP archive too. */
export function archiveKindOf(bytes: Uint8Array): ArchiveKind | undefined {
  const has = (signature: string, at = 0): boolean =>
    [...signature].every((letter, i) => bytes[at + i] === letter.charCodeAt(0));
  if (has("PK\x03\x04") || has("PK\x05\x06")) return "zip";
  if (has("\x1f\x8b\x08")) return "gzip";
  // The size field ends in a control code or a space, which tells it from text that has the word by chance.
  return has("ustar", 257) && bytes[135] <= 0x20 && bytes[99] === 0 ? "tar" : undefined;
}

/** Whether a ZIP archive with these paths is a 3MF file, rather than a folder of files. */
export function is3mfPackage(paths: string[]): boolean {
  const has = (pattern: RegExp): boolean => paths.some((path) => pattern.test(path));
  return has(/^3D\/3dmodel\.model$/i) || (has(/^_rels\/\.rels$/i) && has(/\.model$/i));
}
