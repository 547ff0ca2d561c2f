/** Turning the paths that exporters write into the files that they mean. */
import { segmentsOf, unescapePath } from "./paths";

function commonEnding(a: string[], b: string[]): number {
  let count = 0;
  while (count < a.length && a.at(-1 - count)?.toLowerCase() === b.at(-1 - count)?.toLowerCase()) count++;
  return count;
}

/** The paths of the files that were given together. */
export class PathIndex {
  private readonly byName = new Map<string | undefined, { path: string; segments: string[] }[]>();

  constructor(paths: Iterable<string>) {
    for (const path of paths) {
      const segments = segmentsOf(path);
      const name = segments.at(-1)?.toLowerCase();
      if (!this.byName.get(name)?.push({ path, segments })) this.byName.set(name, [{ path, segments }]);
    }
  }

  /**
   * The one that the file at `from` means by `reference`: the one at that place, or else the one that ends most like
   * it in any letter case, since files are often dropped without their folders.
   */
  match(reference: string, from: string): string | undefined {
    let best: string | undefined;
    let bestScore = 0;
    for (const spelling of [unescapePath(reference), reference, unescapePath(reference.split(/[?#]/)[0])]) {
      const wanted = segmentsOf(`${from}/../${spelling}`);
      for (const { path, segments } of this.byName.get(wanted.at(-1)?.toLowerCase()) ?? []) {
        if (segments.join("/") === wanted.join("/")) return path;
        const score = commonEnding(segments, wanted);
        if (score > bestScore) [best, bestScore] = [path, score];
      }
    }
    return best;
  }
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
