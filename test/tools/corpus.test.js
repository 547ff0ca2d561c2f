import { readFileSync } from "node:fs";
import { join } from "node:path";
import { loadModel, measureFace, measureObject, partOf } from "cutaway";
import { describe, expect, test } from "vitest";
import { quietScene } from "../materials/quiet-scene.js";

const folder = process.env.CUTAWAY_SHARED;
const read = (name) => readFileSync(join(folder, "models", name));
const open = (name, options) => loadModel(quietScene().scene, new File([read(name)], name.split("/").pop()), options);

/** By GlobalId, profile times depth less openings, of rooms and slabs that are extruded polygons. From the file's text. */
function extrudedVolumes(text) {
  const lines = new Map(
    [...text.matchAll(/^#(\d+)= ?(\w+)\((.*)\);/gm)].map(([, id, type, values]) => [id, { type, values }]),
  );
  const below = (line, type) =>
    [...line.values.matchAll(/#(\d+)/g)].map(([, id]) => lines.get(id)).filter((each) => each.type === type);
  const follow = (line, ...types) => types.reduce((found, type) => found.flatMap((each) => below(each, type)), [line]);
  const numbersOf = ({ values }) => values.slice(1, -1).split(",").map(Number);
  const volumeOf = (element) => {
    const [solid] = follow(element, "IFCPRODUCTDEFINITIONSHAPE", "IFCSHAPEREPRESENTATION", "IFCEXTRUDEDAREASOLID");
    const points = solid ? follow(solid, "IFCARBITRARYCLOSEDPROFILEDEF", "IFCPOLYLINE", "IFCCARTESIANPOINT") : [];
    const corners = points.map(numbersOf);
    const twice = corners.slice(1).reduce((sum, [x, y], i) => sum + corners[i][0] * y - corners[i][1] * x, 0);
    if (!twice) return NaN;
    // A roof is extruded upwards, and not square to its profile.
    const way = numbersOf(below(solid, "IFCDIRECTION")[0]);
    return Math.abs((twice / 2) * (way[2] / Math.hypot(...way))) * Number(solid.values.split(",").at(-1));
  };
  const all = (...types) => [...lines.values()].filter(({ type }) => types.includes(type));
  const volumes = all("IFCSPACE", "IFCSLAB").map((element) => {
    const voids = all("IFCRELVOIDSELEMENT").filter((relation) => below(relation, element.type).includes(element));
    const openings = voids.flatMap((relation) => below(relation, "IFCOPENINGELEMENT"));
    return [element.values.slice(1, 23), openings.reduce((rest, each) => rest - volumeOf(each), volumeOf(element))];
  });
  return volumes.filter(([, volume]) => volume > 0);
}

/** The diameters, in millimetres, that rays from the middle of a part's box find on it. */
async function diametersOf(part) {
  const found = new Set();
  for (const direction of [
    [1, 0.1, 0.2],
    [0.2, 1, 0.1],
    [0.1, 0.2, 1],
  ]) {
    const hit = part.scene.pick({ origin: part.center, direction, includeMeshes: [part] });
    const cylinder = hit && (await measureFace(hit)).cylinder;
    if (cylinder) found.add(Number((cylinder.diameter * 1000).toFixed(2)));
  }
  return [...found];
}

describe.runIf(folder)("real models", () => {
  // This export of the house has no quantity sets, so its dimensions stand in for them.
  test("the rooms and slabs of FZK-Haus have the volumes that its file draws", async () => {
    const name = "ifc/AC14-FZK-Haus.ifc";
    const model = await open(name);
    const volumes = extrudedVolumes(read(name).toString("latin1"));
    expect(volumes.length).toBeGreaterThanOrEqual(5);
    for (const [guid, volume] of volumes)
      expect((await measureObject(model.guidObjects[guid])).volume).toBeCloseTo(volume, 4);
    for (const wall of Object.values(model.entityTypes.IfcWall))
      expect((await measureObject(wall)).volume).toBeGreaterThan(1);
  }, 180_000);

  test("a building's elements have the volumes that its file lists", async () => {
    const model = await open("bcf/Architectural.ifc");
    const ratios = [];
    for (const object of await model.query({ type: ["IfcWall", "IfcSlab", "IfcSpace"] })) {
      const { NetVolume, GrossVolume } = Object.assign(
        {},
        ...Object.values((await model.getProperties(object)).quantities),
      );
      // A room's shape is its gross one.
      const listed = object.entityType === "IfcSpace" ? GrossVolume : NetVolume;
      if (listed) ratios.push((await measureObject(object)).volume / listed);
    }
    expect(ratios).toEqual(Array(17).fill(expect.closeTo(1, 5)));
  });

  test("the engine's piston is a solid with two bores, though it is two meshes with cracks", async () => {
    const model = await open("gltf/2CylinderEngine-glTF-Binary/2CylinderEngine.glb", { unit: "mm" });
    const piston = partOf(Object.values(model.meshes).find(({ name }) => name.startsWith("Piston")));
    expect(await diametersOf(piston)).toEqual([83, 22]);
    expect((await measureObject(piston)).volume).toBeGreaterThan(0);
  });

  test("a STEP nut has its bore, and the volume of its block less that", async () => {
    const model = await open("step/as1-oc-214.stp");
    const nut = Object.values(model.meshes).find(({ name }) => /^nut$/i.test(name));
    expect(await diametersOf(nut)).toEqual([10]);
    expect(((await measureObject(nut)).volume * 1e9) / (3 * (20 * 15 - Math.PI * 25))).toBeCloseTo(1, 2);
  });
});
