import { execFile } from "node:child_process";
import { createReadStream, createWriteStream, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import { cached, digest } from "../models/cache.mjs";
import { SceneFiles } from "../models/files.mjs";
import { scenes } from "../page/catalog.js";
import { models, sizeOfCopy } from "./catalog.mjs";
import { placeGlb, placesOf, resizeIfcCopies, surveyCopies } from "./copies.mjs";

/** The files that the converters read. Those made of copies are made only when a conversion needs them. */
export class Sources {
  constructor(modelsFolder, tiler) {
    this.files = new SceneFiles(modelsFolder);
    this.tiler = tiler;
  }

  /** Stands for a model's content. Of copies, it is a digest of all that they are made from. */
  keyOf(name) {
    const { base, format, grid, step, isDistinct } = models[name];
    const original = this.#read(join(this.files.modelsFolder, scenes[base].model), name, "--models");
    if (!grid) return digest(original);
    const tiler = format === "ifc" ? this.#read(this.tiler, name, "--tiler") : "";
    const resizing = isDistinct ? [sizeOfCopy, format === "ifc" ? resizeIfcCopies : placeGlb].join() : "";
    return digest(original, tiler, resizing, JSON.stringify([grid, step]));
  }

  async surveyOf(name) {
    const model = models[name];
    const survey = await this.#baseSurvey(model);
    return model.grid ? surveyCopies(model, survey) : survey;
  }

  /** The paths of a model's files, for the converter to a kind. */
  async pathsOf(name, kind) {
    const { base, format, grid } = models[name];
    if (!grid) return [await this.files.pathOf(base, kind === "xkt" && format === "gltf" ? "glb" : "original")];
    return format === "ifc" ? [await this.#tileIfc(name)] : this.#buildSite(name);
  }

  async #tileIfc(name) {
    const { base, grid, step, equalTwin } = models[name];
    const from = await (equalTwin ? this.#tileIfc(equalTwin) : this.files.pathOf(base, "original"));
    return cached(`${name}-${this.keyOf(name)}.ifc`, async (to) => {
      console.error(`Making ${name}`);
      if (!equalTwin) return promisify(execFile)(process.execPath, [this.tiler, from, to, `${grid},1`, `${step},0`]);
      const lines = createInterface({ input: createReadStream(from, "latin1"), crlfDelay: Infinity });
      return pipeline(inBlocks(resizeIfcCopies(lines)), createWriteStream(to, "latin1"));
    });
  }

  async #buildSite(name) {
    const model = models[name];
    const places = placesOf(model, await this.#baseSurvey(model));
    const fileOf = (folder, copy) => join(folder, `${model.base}-${copy}.glb`);
    const folder = await cached(`${name}-${this.keyOf(name)}`, async (to) => {
      console.error(`Making ${name}`);
      const glb = readFileSync(await this.files.pathOf(model.base, "original"));
      mkdirSync(to);
      places.forEach((place, copy) => writeFileSync(fileOf(to, copy), placeGlb(glb, sizeOfCopy(copy), place)));
    });
    return places.map((_, copy) => fileOf(folder, copy));
  }

  async #baseSurvey({ base }) {
    return JSON.parse(readFileSync(await this.files.pathOf(base, "survey"), "utf8"));
  }

  #read(path, name, flag) {
    if (!existsSync(path)) throw new Error(`the scene "${name}" needs ${path}; say where it is with ${flag}`);
    return readFileSync(path);
  }
}

/** A stream is slow to take millions of short lines one by one. */
async function* inBlocks(lines) {
  let block = "";
  for await (const line of lines) {
    block += `${line}\n`;
    if (block.length < 1 << 20) continue;
    yield block;
    block = "";
  }
  yield block;
}
