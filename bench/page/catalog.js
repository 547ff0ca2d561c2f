/** By the name that `--entrants` takes. `file` is in entrants/. */
export const entrants = {
  "cutaway-webgpu": { file: "cutaway", backend: "webgpu" },
  "cutaway-webgl2": { file: "cutaway", backend: "webgl2" },
  xeogl: { file: "xeogl", cannot: ["glb"] },
  "three-mesh": { file: "three-mesh" },
  "three-batched": { file: "three-batched", cannot: ["glb"] },
  xeokit: { file: "xeokit" },
  babylon: { file: "babylon" },
};

/** By the name that `--scenes` takes. `model` is a path within the folder of real models. */
export const scenes = {
  tower: { title: "Walled tower", measures: ["picks", "changes"] },
  field: { title: "Open field", measures: ["picks"] },
  moving: { title: "Open field, a tenth of the parts moving", measures: [] },
  engine: { title: "Engine", measures: ["picks"], model: "gltf/2CylinderEngine-glTF-Binary/2CylinderEngine.glb" },
  hospital: { title: "Hospital", measures: ["picks"], model: "gltf/WestRiverSideHospital/electrical.gltf" },
  duplex: { title: "Duplex", measures: ["picks"], model: "ifc/Duplex.ifc" },
  glb: { title: "A .glb of a fifth as many nodes, through each one's loader", measures: [] },
};

export const defaults = { parts: 100_000, frames: 20, seconds: 4, rounds: 1, width: 960, height: 540 };

export const isCutaway = (entrant) => entrants[entrant].file === "cutaway";

/** Every pair of a scene and an entrant that can draw it. The entrants take turns, so that a slow spell hits them alike. */
export function planTrials(sceneNames, entrantNames, rounds = 1) {
  return sceneNames.flatMap((scene) => {
    const round = entrantNames.filter((entrant) => !entrants[entrant].cannot?.includes(scene));
    return Array(rounds)
      .fill(round)
      .flat()
      .map((entrant) => ({ scene, entrant }));
  });
}
