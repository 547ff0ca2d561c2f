// Usage: node convert.mjs <kind> <from> <to>. It is a process of its own, since xeokit's converter replaces globals.
import { readFile, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, extname, sep } from "node:path";
import { plainGlb, readParts } from "./read.mjs";
import { surveyParts } from "./survey.mjs";

const require = createRequire(import.meta.url);

const converters = {
  survey: async (path) => JSON.stringify(surveyParts(await readParts(path))),
  glb: plainGlb,

  /** With the settings that the converter's command uses. */
  async xkt(path) {
    const { convert2xkt } = await import("@xeokit/xeokit-convert/src/convert2xkt.js");
    const { default: configs } = await import("@xeokit/xeokit-convert/convert2xkt.conf.js");
    const WebIFC = createRequire(require.resolve("@xeokit/xeokit-convert"))("web-ifc");
    let xkt;
    const source = { sourceData: await readFile(path), sourceFormat: extname(path).slice(1) };
    await convert2xkt({ WebIFC, configs, ...source, outputXKT: (bytes) => (xkt = bytes) });
    return xkt;
  },

  async frag(path) {
    const importer = new (await import("@thatopen/fragments")).IfcImporter();
    importer.wasm = { path: dirname(require.resolve("web-ifc")) + sep, absolute: true };
    // It would move the model away from where the other entrants have it.
    importer.webIfcSettings.COORDINATE_TO_ORIGIN = false;
    return importer.process({ bytes: await readFile(path) });
  },
};

const [kind, from, to] = process.argv.slice(2);
await writeFile(to, await converters[kind](from));
