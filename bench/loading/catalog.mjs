import { scenes } from "../page/catalog.js";

/** In metres, east and north. */
const DUPLEX_STEP = [12, 30];

const building = (base) => ({ title: scenes[base].title, format: scenes[base].format, base });
const tiled = (title, grid, more) => ({ title, format: "ifc", base: "duplex", grid, step: DUPLEX_STEP, ...more });

/**
 * By the name that `--scenes` takes. `base` is a scene of page/catalog.js, and `grid` repeats it. In a model that
 * `isDistinct`, each copy has a size of its own, so that no copy has another's shapes. `equalTwin` is the same model
 * with equal copies.
 */
export const models = {
  clinic: building("clinic"),
  hospital: building("hospital"),
  schependomlaan: building("schependomlaan"),
  duplex: building("duplex"),
  "ifc-50": tiled("20 equal Duplexes", [5, 4]),
  "ifc-50-distinct": tiled("20 distinct Duplexes", [5, 4], { isDistinct: true, equalTwin: "ifc-50" }),
  "ifc-500": tiled("200 equal Duplexes", [20, 10]),
  "ifc-500-distinct": tiled("200 distinct Duplexes", [20, 10], { isDistinct: true, equalTwin: "ifc-500" }),
  "small-site": { title: "4 distinct clinics", format: "site", base: "clinic", grid: [2, 2], isDistinct: true },
  site: { title: "64 distinct clinics", format: "site", base: "clinic", grid: [8, 8], isDistinct: true },
};

export const defaultModels = Object.keys(models).filter((name) => !["ifc-500-distinct", "small-site"].includes(name));

/** By the name that `--entrants` takes: what each is converted to, from which formats, and the file that it opens. */
export const contenders = {
  cutaway: { title: "Cutaway", kind: "tiles", entry: "tiles/tileset.json", formats: ["gltf", "ifc", "site"] },
  xeokit: { title: "XKT", kind: "xkt", entry: "model.xkt", formats: ["gltf", "ifc"] },
  fragments: { title: "Fragments", kind: "frag", entry: "model.frag", formats: ["ifc"] },
};

/** By the name that `--figures` takes. */
export const figures = ["settled", "first-picture", "memory", "bytes", "converting", "walk"];

/** The line that the first picture comes over. */
export const SLOW_LINK = { bitsPerSecond: 20e6, latencyMs: 20 };

/** The `memoryBudget` of a walk through a site, in bytes. */
export const WALK_BUDGET = 256e6;

/** The size of a distinct model's copy, against the first. A 5 cm fitting differs from the next copy's by 0.1 mm. */
export const sizeOfCopy = (copy) => 1 / (1 + 0.002 * copy);
