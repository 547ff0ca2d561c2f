/** The path from the tileset's folder, or the whole URL, that the file at the path `from` means by a URI. */
export function resolveTilePath(reference: string, from: string): string {
  const hasScheme = (path: string): boolean => /^[a-z][a-z\d+.-]+:/i.test(path);
  if (hasScheme(reference)) return reference;
  if (/^https?:/i.test(from)) return new URL(reference, from).href;
  const [, path, query] = /^([^?#]*)(.*)$/s.exec(reference) as string[];
  if (path.startsWith("/")) return reference;
  const segments = hasScheme(from) ? [] : from.split(/[?#]/)[0].split("/").slice(0, -1);
  for (const segment of path.split(/[\\/]/)) {
    // A path may lead out of the tileset's folder.
    if (segment === ".." && segments.at(-1) && segments.at(-1) !== "..") segments.pop();
    else if (segment !== ".") segments.push(segment);
  }
  return segments.join("/") + query;
}
