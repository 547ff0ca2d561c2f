import { basename, dirname, posix } from "node:path";
import { unescape } from "node:querystring";
import { readStart } from "./file-content.js";
import { fileBeneath } from "./http.js";

/** About the longest string that there can be. */
const MOST_SEARCHED_BYTES = 2 ** 29 - 64;
const NAMES_NO_OTHERS = /\.(parquet|bin|png|jpe?g|webp|ktx2)$/i;

/** Tilesets, glTF and subtrees all name files so in their JSON, whatever it is wrapped in. */
const URI = /"ur[il]"\s*:\s*("(?!data:)(?:[^"\\\n]|\\.){1,2000}")/g;

export async function isTileset(path) {
  if (basename(path) === "tileset.json") return true;
  const head = await readStart(path, 1 << 16).then(String, () => "");
  return /^\s*\{[^]*"geometricError"\s*:/.test(head) && !/"accessors"\s*:/.test(head);
}

/**
 * A tileset that the user named, and the files beneath its folder that it leads to. What a file refers to is learnt
 * when that file is asked for, since a tileset may have too many to read them all first.
 */
export class TilesetFiles {
  #names = new Set();
  /** Those of implicit tiling, by their source. */
  #templates = new Map();

  constructor(path) {
    this.path = path;
    this.name = basename(path);
  }

  /** The file for a path relative to the tileset's folder, or null. */
  async find(name) {
    const isKnown = this.#names.has(name) || [...this.#templates.values()].some((template) => template.test(name));
    const path = name === this.name ? this.path : isKnown ? await fileBeneath(dirname(this.path), name) : null;
    // The viewer says what is wrong with a file that cannot be read.
    if (path && !NAMES_NO_OTHERS.test(name)) await this.#learn(path, posix.dirname(name)).catch(() => {});
    return path;
  }

  /** Real paths, by their names, of the files that the tileset itself names. */
  async related() {
    await this.find(this.name);
    const related = new Map();
    for (const name of this.#names) related.set(name, await fileBeneath(dirname(this.path), name));
    return related;
  }

  async #learn(path, folder) {
    const text = String(await readStart(path, MOST_SEARCHED_BYTES));
    for (const [, quoted] of text.matchAll(URI)) {
      const name = posix.join(folder, unescape(JSON.parse(quoted).split(/[?#]/)[0]));
      const parts = name.split(/\{(?:level|x|y|z)\}/).map((part) => part.replace(/\W/g, "\\$&"));
      if (parts.length === 1) this.#names.add(name);
      else this.#templates.set(name, new RegExp(`^${parts.join("\\d+")}$`));
    }
    if (path !== this.path) return;
    const { files, checksums } = JSON.parse(text).extensions?.CUTAWAY_model ?? {};
    for (const name of Object.keys({ ...files, ...checksums })) this.#names.add(name);
  }
}
