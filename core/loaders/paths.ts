/** Turning the paths that exporters write into the files that they mean. */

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

function segmentsOf(path: string): string[] {
  const segments: string[] = [];
  for (const segment of path.normalize().split(/[\\/]/)) {
    if (segment === "..") segments.pop();
    else if (segment && segment !== ".") segments.push(segment);
  }
  return segments;
}

function commonEnding(a: string[], b: string[]): number {
  let count = 0;
  while (count < a.length && a.at(-1 - count)?.toLowerCase() === b.at(-1 - count)?.toLowerCase()) count++;
  return count;
}

/**
 * Which of `paths` the file at `from` means by `reference`: the one at that place, or else the one whose path ends
 * most like it in any letter case, since files are often dropped without their folders.
 */
export function matchPath(paths: Iterable<string>, reference: string, from: string): string | undefined {
  const spellings = new Set([unescapePath(reference), reference, unescapePath(reference.split(/[?#]/)[0])]);
  const wanted = [...spellings].map((spelling) => segmentsOf(`${from}/../${spelling}`));
  let best: string | undefined;
  let bestScore = 0;
  for (const path of paths) {
    const segments = segmentsOf(path);
    wanted.forEach((target, rank) => {
      const isExact = segments.join("/") === target.join("/");
      const score = isExact ? 1e6 - rank : commonEnding(segments, target);
      if (score > bestScore) [best, bestScore] = [path, score];
    });
  }
  return best;
}

/** Whether a reference names its own server, rather than a place beside the model. */
export function isRemote(reference: string): boolean {
  return /^(https?|blob):/i.test(reference);
}

/** The URLs that `reference` may mean, likeliest first: as a URL, as a plain path, and as a file beside `base`. */
export function candidateUrls(reference: string, base: string): string[] {
  if (isRemote(reference)) return [reference];
  const path = reference.replaceAll("\\", "/");
  const asUrl = path.replace(/%(?![\da-f]{2})/gi, "%25");
  const asPath = path.replace(/[%?#]/g, encodeURIComponent);
  const beside = `./${asUrl.slice(asUrl.lastIndexOf("/") + 1)}`;
  // A drive letter or file: names the exporter's own disk.
  const spellings = /^[a-z][a-z\d+.-]*:/i.test(path) ? [beside] : [asUrl, asPath, beside];
  return [...new Set(spellings.map((spelling) => new URL(spelling, base).href))];
}

/** Resolves a URL against the page, if there is one. */
export function absoluteUrl(url: string): string {
  return new URL(url, globalThis.document?.baseURI ?? globalThis.location?.href ?? "file:///").href;
}
