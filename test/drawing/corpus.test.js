import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Scene, drawSection, listStoreys, loadModel } from "cutaway";
import { describe, expect, onTestFinished, test } from "vitest";

const folder = process.env.CUTAWAY_SHARED;

async function open(name) {
  const scene = new Scene();
  onTestFinished(() => scene.destroy());
  const bytes = readFileSync(join(folder, "models/ifc", name));
  return { scene, model: await loadModel(scene, new File([bytes], name)), text: bytes.toString("latin1") };
}

/** By GlobalId, the area of the outline that the file's own text extrudes for each wall, slab and room. */
function footprintsIn(text) {
  const lines = new Map([...text.matchAll(/^(#\d+)= *(.*);/gm)].map(([, id, line]) => [id, line]));
  const below = (line, type) =>
    (line?.match(/#\d+/g) ?? []).map((id) => lines.get(id)).filter((it) => it.startsWith(type));
  const footprints = new Map();
  for (const line of lines.values()) {
    const guid = /^IFC(?:WALLSTANDARDCASE|SLAB|SPACE)\('(.{22})'/.exec(line)?.[1];
    if (!guid) continue;
    const path = [
      "IFCPRODUCTDEF",
      "IFCSHAPEREP",
      "IFCEXTRUDED",
      "IFCARBITRARYCLOSED",
      "IFCPOLYLINE",
      "IFCCARTESIANPOINT",
    ];
    const points = path
      .reduce((found, type) => found.flatMap((each) => below(each, type)), [line])
      .map((point) => /\(\((.*)\)\)/.exec(point)[1].split(",").map(Number));
    const twice = points.slice(1).reduce((sum, [x, y], i) => sum + points[i][0] * y - x * points[i][1], 0);
    if (twice) footprints.set(guid, Math.abs(twice) / 2);
  }
  return footprints;
}

describe.runIf(folder)("real buildings", () => {
  // This export of it has no IfcElementQuantity, so its figures are worked out from its text.
  test("the cuts of FZK-Haus have the areas of its own walls, slab and rooms", async () => {
    const { scene, text } = await open("AC14-FZK-Haus.ifc");
    const footprints = footprintsIn(text);
    const storeys = await listStoreys(scene);
    expect(storeys.map(({ elevation }) => elevation)).toEqual([0, 2.7]);
    const cut = async (y) => (await drawSection(scene, { pos: [0, y, 0], dir: [0, 1, 0], depth: 0 })).regions;
    // Above the doors and windows, and in the floor.
    const solids = [...(await cut(2.45)), ...(await cut(-0.1))].filter(({ object }) => footprints.has(object.guid));
    const { rooms } = await drawSection(scene, storeys[0].plan);
    expect(rooms.map(({ name }) => name).sort()).toEqual(["Bad", "Buero", "Flur", "Küche", "Schlafzimmer", "Wohnen"]);
    const areas = new Map();
    for (const { object, area } of [...solids, ...rooms.map(({ object, polygons }) => ({ object, ...polygons[0] }))])
      areas.set(object.guid, (areas.get(object.guid) ?? 0) + area);
    expect(areas.size).toBe(9 + 1 + 6);
    for (const [guid, area] of areas) expect.soft(area, guid).toBeCloseTo(footprints.get(guid), 4);
    for (const { object, floorArea } of rooms) expect.soft(floorArea).toBeCloseTo(footprints.get(object.guid), 4);
  });

  test("Duplex has its four storeys, and every room of a plan its name", async () => {
    const { scene } = await open("Duplex.ifc");
    const storeys = await listStoreys(scene);
    expect(storeys.map(({ name, elevation }) => `${name} ${elevation.toFixed(2)}`)).toEqual([
      "T/FDN -1.25",
      "Level 1 0.00",
      "Level 2 3.10",
      "Roof 6.00",
    ]);
    const labels = (await drawSection(scene, storeys[1].plan)).placeLabels(0.25);
    expect(labels).toHaveLength(10);
    for (const { room, texts } of labels) expect(texts[0].text).toBe(room.name);
  });
});
