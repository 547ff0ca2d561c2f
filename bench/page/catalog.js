const allModes = ["plain", "edges", "inside", "cut", "xray", "studio"];

/** By the name that `--modes` takes, in the order of a run: Studio comes last, since it replaces the lights. */
export const modes = {
  plain: { title: "Plain", view: "outside", effects: [] },
  edges: { title: "Edges", view: "outside", effects: ["edges"] },
  inside: { title: "Inside", view: "inside", effects: ["edges"] },
  cut: { title: "Cut", view: "outside", isCut: true, effects: ["edges", "caps"] },
  xray: { title: "X-ray", view: "outside", isXray: true, effects: ["ghosts"] },
  studio: { title: "Studio", view: "outside", isStudio: true, effects: ["edges", "shadows", "ambientOcclusion"] },
};

/**
 * By the name that `--scenes` takes. `model` is a path within the folder of real models, `building` is written as a
 * .glb by models/buildings.mjs, and `boxes` is made in the page by boxes.js. A model that `isUnnamed` is given
 * to all entrants with names added to its nodes, by which the x-ray chooses them. `modes` are all by default.
 */
export const scenes = {
  clinic: { title: "Clinic", format: "gltf", model: "buildings/clinic.glb" },
  hospital: { title: "Hospital", format: "gltf", model: "buildings/hospital.glb" },
  schependomlaan: { title: "Schependomlaan", format: "gltf", model: "buildings/schependomlaan.glb" },
  duplex: { title: "Duplex", format: "ifc", model: "ifc/Duplex.ifc" },
  engine: {
    title: "Engine",
    format: "gltf",
    isUnnamed: true,
    model: "gltf/2CylinderEngine-glTF-Binary/2CylinderEngine.glb",
  },
  office: { title: "Generated office", format: "gltf", building: "office" },
  plant: { title: "Generated plant", format: "gltf", building: "plant", modes: ["plain", "edges"] },
  tower: { title: "Walled tower", format: "arrays", boxes: "tower", modes: ["plain"] },
  field: { title: "Open field", format: "arrays", boxes: "field", modes: ["plain"] },
};

/**
 * `engine` is a file in entrants/. `reads` gives, for each format of scene that the entrant can show, which of that
 * scene's files it loads: see models/files.mjs.
 */
export const entrants = {
  "cutaway-webgpu": cutaway("webgpu", "WebGPU"),
  "cutaway-webgl2": cutaway("webgl2", "WebGL2"),
  xeokit: { title: "xeokit", engine: "xeokit", modes: allModes, reads: { gltf: "xkt", ifc: "xkt", arrays: null } },
  fragments: { title: "Fragments", engine: "fragments", modes: ["plain"], reads: { ifc: "frag" } },
  three: {
    title: "three.js",
    engine: "three",
    modes: ["plain", "edges", "inside", "cut"],
    reads: { gltf: "glb", arrays: null },
  },
};

function cutaway(backend, title) {
  return { title, engine: "cutaway", backend, modes: allModes, reads: { gltf: "source", ifc: "source", arrays: null } };
}

export const defaults = { parts: 100_000, frames: 9, seconds: 2, width: 960, height: 540 };

export const isCutaway = (entrant) => entrants[entrant].engine === "cutaway";
