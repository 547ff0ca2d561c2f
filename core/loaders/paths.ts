/** Undoes percent-encoding, and leaves alone a percent sign that is only that. */
export function unescapePath(path: string): string {
  return path.replace(/(%[\da-f]{2})+/gi, (escaped) => {
    try {
      return decodeURIComponent(escaped);
    } catch {
      return escaped;
    }
  });
}

/** The last part of a path or URL. */
export function fileNameOf(url: string): string {
  return /^(data|blob):/i.test(url) ? "model" : unescapePath(segmentsOf(url.split(/[?#]/)[0]).pop() ?? url);
}

export function segmentsOf(path: string): string[] {
  const segments: string[] = [];
  for (const segment of path.normalize().split(/[\\/]/)) {
    if (segment === "..") segments.pop();
    else if (segment && segment !== ".") segments.push(segment);
  }
  return segments;
}

/** Resolves a URL against the page, if there is one. */
export function absoluteUrl(url: string): string {
  return new URL(url, globalThis.document?.baseURI ?? globalThis.location?.href ?? "file:///").href;
}
