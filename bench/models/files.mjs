import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { scenes } from "../page/catalog.js";
import { writeBuilding } from "./buildings.mjs";
import { cacheFolder, cached, digest } from "./cache.mjs";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** What each kind of file depends on besides its input. */
export function makerOf(kind) {
  const { dependencies } = JSON.parse(readFileSync(here("../package.json"), "utf8"));
  const code = (...names) => names.map((name) => readFileSync(here(name), "utf8")).join();
  const makers = {
    survey: code("read.mjs", "survey.mjs"),
    glb: code("read.mjs"),
    xkt: dependencies["@xeokit/xeokit-convert"],
    frag: dependencies["@thatopen/fragments"],
  };
  if (!Object.hasOwn(makers, kind)) throw new Error(`A scene has no file of the kind "${kind}"`);
  return makers[kind];
}

/**
 * The files of the scenes, made when first asked for and kept by the digest of what they were made from:
 * "source", the model itself; "survey", from survey.mjs; and "glb", "xkt" and "frag", which the peers read.
 */
export class SceneFiles {
  #paths = new Map();

  constructor(modelsFolder) {
    this.modelsFolder = modelsFolder;
  }

  pathOf(scene, kind) {
    const key = `${scene} ${kind}`;
    if (!this.#paths.has(key)) this.#paths.set(key, this.#make(scene, kind));
    return this.#paths.get(key);
  }

  /** Where to note which of its files xeokit draws faster on some hardware. */
  async verdictPath(scene, hardware) {
    return join(cacheFolder, `${scene}-${digest(await this.pathOf(scene, "glb"), JSON.stringify(hardware))}.faster`);
  }

  async #make(scene, kind) {
    const { format, isUnnamed } = scenes[scene];
    if (kind === "source") return this.pathOf(scene, isUnnamed ? "glb" : "original");
    if (kind === "original") return this.#original(scene);
    const from = await this.pathOf(scene, kind === "xkt" && format === "gltf" ? "glb" : "original");
    return cached(`${scene}-${digest(readFileSync(from), makerOf(kind))}.${kind}`, async (to) => {
      console.error(`Making the ${kind} of ${scene}`);
      await promisify(execFile)(process.execPath, ["--max-old-space-size=8192", here("convert.mjs"), kind, from, to]);
    });
  }

  async #original(scene) {
    const { model, building } = scenes[scene];
    if (model) return join(this.modelsFolder, model);
    const bytes = await writeBuilding(building);
    return cached(`${scene}-${digest(bytes)}.glb`, (to) => writeFileSync(to, bytes));
  }
}
