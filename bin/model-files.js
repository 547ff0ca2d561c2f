import { readdir } from "node:fs/promises";
import { basename, dirname, join, posix } from "node:path";
import { unescape } from "node:querystring";
import { fileBeneath } from "./http.js";
import { readReferences } from "./references.js";

const DATA_FILE = /\.(bin|png|jpe?g|webp|ktx2)(\.gz)?$/i;
const STEP_FILE = /\.(ste?p|stpz|p21)(\.gz)?$/i;

/** A file that the user named, and those that it refers to beneath its own folder. Nothing else is found through it. */
export class ModelFiles {
  #related;

  constructor(path) {
    this.path = path;
    this.name = basename(path);
  }

  /** The file for a path relative to the model's folder, or null. */
  async find(name) {
    if (name !== this.name) return (await this.related()).get(name) ?? null;
    // It may have been exported again since the page last loaded it.
    this.#related = undefined;
    return this.path;
  }

  /** Real paths by the paths that a loader will ask for. */
  related() {
    return (this.#related ??= this.#findRelated());
  }

  async #findRelated() {
    const related = new Map();
    const isGzipped = /\.gz$/i.test(this.name);
    const pending = new Map([[this.path, "."]]);
    for (const [file, folder] of pending) {
      const names = (await readReferences(file)).flatMap(spellingsOf).map((name) => posix.join(folder, name));
      for (const name of new Set(isGzipped ? names.flatMap((name) => [name, `${name}.gz`]) : names)) {
        const path = await findInAnyCase(dirname(this.path), name);
        if (!path) continue;
        related.set(name, path);
        // A material library, whatever its extension, names textures in its turn, and a subassembly its parts.
        const namesMore = file === this.path ? !DATA_FILE.test(name) : STEP_FILE.test(name);
        if (namesMore && !pending.has(path)) pending.set(path, posix.dirname(name));
      }
    }
    return related;
  }
}

/** As a URL, as a plain path, and as a file beside the one that names it: what the loaders try. */
function spellingsOf(reference) {
  if (/^(data|https?|blob):/i.test(reference)) return [];
  const path = reference.replaceAll("\\", "/");
  const asUrl = unescape(path.split(/[?#]/)[0]);
  return [asUrl, path, posix.basename(asUrl)];
}

/** Files written on Windows and macOS often name others in the wrong letter case. */
async function findInAnyCase(folder, name) {
  const exact = await fileBeneath(folder, name);
  if (exact) return exact;
  const fold = (text) => text.normalize().toLowerCase();
  let found = ".";
  for (const segment of name.split("/")) {
    const match = (await readdir(join(folder, found)).catch(() => [])).find((entry) => fold(entry) === fold(segment));
    if (!match) return null;
    found = join(found, match);
  }
  return fileBeneath(folder, found);
}
