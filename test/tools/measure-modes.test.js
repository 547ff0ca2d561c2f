import { Clip, Explosion, MeasureControl, Measurement, Mesh, Model, SectionBox, SectionHandle, math } from "cutaway";
import { describe, expect, test } from "vitest";
import { quietScene } from "../materials/quiet-scene.js";
import { boxSides, meshOf, tube } from "./solids.js";

const near = (values) => Array.from(values, (value) => expect.closeTo(value, 5));
const idsOf = (components) => components.map((each) => each?.id);
const asStored = (value) => JSON.parse(JSON.stringify(value));

/** A model of a cube of side 2, and a tube beside it. `measure` clicks on points of the world. */
function bench(name = "bench") {
  const { scene, errors, warnings } = quietScene();
  const model = new Model(scene, { name });
  const cube = meshOf(model, boxSides([-1, -1, -1], [1, 1, 1]), { parent: model, name: "Cube" });
  const bush = meshOf(model, tube(1.5, 2, 32, 0.5), { parent: model, name: "Bush", position: [4, 0, 0] });
  Object.assign(scene.camera, { eye: [7, 4, 9], look: [2, 0, 0] });
  const ruler = new MeasureControl(scene, { unit: "cm", scale: 100 });
  const measure = async (mode, ...points) => {
    ruler.mode = mode;
    const clicks = points.map((point) => ruler.measureAt(math.worldPosToCanvasPos(scene.camera, point)));
    return (await Promise.all(clicks)).at(-1);
  };
  return { scene, errors, warnings, model, cube, bush, ruler, measure };
}

const TASKS = [
  [
    "distance",
    [
      [-1, 1, 1],
      [1, 1, 1],
    ],
    "200 cm",
  ],
  [
    "angle",
    [
      [-1, 1, 1],
      [1, -1, 1],
      [-1, -1, 1],
    ],
    "45°",
  ],
  [
    "gap",
    [
      [0, 0, 1],
      [4, 0.9, 0.5],
    ],
    "50 cm",
  ],
  [
    "gap",
    [
      [0, 0, 1],
      [0.3, 1, 0],
    ],
    "90°",
  ],
  ["diameter", [[3.3, -0.27, 0.2]], "Ø 150 cm"],
  ["face", [[0, 1, 0]], "40000 cm²"],
  [
    "area",
    [
      [-1, 1, 1],
      [1, 1, 1],
      [1, -1, 1],
      [-1, 1, 1],
    ],
    "20000 cm²",
  ],
  ["part", [[0, 1, 0]], "240000 cm² · 8000000 cm³"],
];

describe("a MeasureControl", () => {
  test.each(TASKS)("measures %s, and the result follows its model's unit", async (mode, points, label) => {
    const { scene, model, ruler, measure, errors } = bench();
    const measurement = await measure(mode, ...points);
    expect([measurement?.label, idsOf(ruler.measurements), ruler.pointCount]).toEqual([label, [measurement?.id], 0]);
    Object.assign(model, { unit: "cm", upAxis: "z" });
    ruler.scale = 10_000;
    expect(measurement.label).toBe(label);
    expect(scene.create({ ...asStored(measurement.json), id: "copy" }).label).toBe(label);
    expect(errors).toEqual([]);
  });

  test("says why a face does not suit, and drops clicks that are cancelled", async () => {
    const { ruler, measure, errors } = bench();
    const reasons = [];
    ruler.on("missed", (reason) => reasons.push(reason));
    await measure("diameter", [0, 0, 1]);
    await measure("gap", [4.1, 1, 0]);
    expect(reasons).toEqual(["That face is not round", "That face is not flat"]);
    const late = measure("face", [0, 0, 1]);
    ruler.mode = "part";
    expect([await late, ruler.addPoint([400, 300]), idsOf(ruler.measurements)]).toEqual([null, null, []]);
    expect(errors).toEqual([expect.stringMatching(/use measureAt/)]);
  });

  test("takes a double click as one, and as the end of a polygon", async () => {
    const { ruler, measure } = bench();
    await measure("face", [0, 1, 0], [0, 1, 0]);
    await measure("area", [-1, 1, 1], [1, 1, 1], [1, -1, 1], [-1, -1, 1], [-1, -1, 1]);
    expect(ruler.measurements.map(({ value }) => value)).toEqual(near([4, 4]));
  });
});

describe("sections", () => {
  const seesAt = (scene, x) => scene.pick({ origin: [x, 0.9, 9], direction: [0, 0, -1], pickSurface: true });

  test("a SectionBox keeps what is inside, and goes off with its clips", () => {
    const { scene, cube } = bench();
    const box = new SectionBox(scene);
    expect([seesAt(scene, 0).primitive, seesAt(scene, 4).primitive]).toEqual(["triangles", "triangles"]);
    box.fit(cube);
    box.moveSide(5, 0.25);
    expect([seesAt(scene, 0).primitive, seesAt(scene, 0).worldPos[2], seesAt(scene, 4)]).toEqual(["cap", 0.25, null]);
    box.moveSide(2, 7);
    expect(box.aabb[2]).toBe(0.25);
    const view = scene.saveView();
    Object.values(scene.clips)[3].active = false;
    expect(scene.saveView().sectionBoxes[0].idleSides).toEqual([3]);
    scene.restoreView(view);
    expect(Object.values(scene.clips).map(({ active }) => active)).toEqual(Array(6).fill(true));
    Object.values(scene.clips)[3].destroy();
    expect([box.active, Object.keys(scene.clips)]).toEqual([false, []]);
  });

  test("a SectionHandle lays its plane on a face, and tells and takes its distance", async () => {
    const { scene, cube } = bench();
    cube.rotation = [0, 30, 0];
    const hit = seesAt(scene, 0.3);
    const handle = new SectionHandle(scene, { clip: new Clip(scene, { active: false }) });
    expect(await handle.alignTo(hit)).toBe(true);
    expect([...handle.clip.dir, handle.distance]).toEqual(near([0.5, 0, Math.sqrt(0.75), 1]));
    handle.clip.dir = [0, -3, 0];
    handle.distance = -1.2;
    expect(handle.clip.pos[1]).toBe(1.2);
  });
});

describe("a saved view", () => {
  test("brings back measurements on their parts, the section box, the explosion and the unit", async () => {
    const first = bench();
    for (const [mode, points] of TASKS) await first.measure(mode, ...points);
    first.model.unit = "ft";
    const explosion = new Explosion(first.scene, { amount: 0.5, axes: [1, 0, 1], target: first.model });
    const box = new SectionBox(first.scene, { capColor: [1, 0, 0] });
    await first.measure("distance", first.cube.center);
    const view = first.scene.saveView();
    expect([asStored(view), view.clips, view.measurements.length]).toEqual([view, [], TASKS.length]);

    const second = bench("renamed");
    expect(second.scene.restoreView(JSON.stringify(view), { sameModel: true })).toEqual({ missing: [] });
    const stateOf = ({ ruler, bush }) => [[...bush.aabb], ruler.measurements.map(({ label }) => label)];
    expect(stateOf(second)).toEqual(stateOf(first));
    expect(second.scene.saveView().sectionBoxes).toEqual([{ aabb: [...box.aabb], cap: true, capColor: [1, 0, 0] }]);
    explosion.amount = 0;
    second.scene.restoreView({ version: 2, explosions: [] });
    first.model.unit = second.model.unit = "mm";
    expect(stateOf(second)).toEqual(stateOf(first));
    expect([...second.errors, ...second.warnings]).toEqual([]);
  });

  test("keeps the live tools that it can, and leaves alone the parts that it lacks", async () => {
    const { scene, ruler, measure } = bench();
    const [explosion, box] = [new Explosion(scene), new SectionBox(scene, { active: false })];
    const kept = await measure("face", [0, 1, 0]);
    const view = scene.saveView();
    const later = await measure("face", [0, 0, 1]);
    Object.assign(explosion, { amount: 1 });
    box.active = true;
    scene.restoreView(scene.saveView(["camera", "clips"]));
    expect([idsOf(ruler.measurements), explosion.amount, box.active]).toEqual([[kept.id, later.id], 1, true]);
    scene.restoreView({ ...view, version: 1 });
    expect([idsOf(ruler.measurements), explosion.amount, box.active]).toEqual([[kept.id, later.id], 1, false]);
    scene.restoreView(view);
    expect([idsOf(ruler.measurements), explosion.amount, explosion.destroyed]).toEqual([[kept.id], 0, false]);
    expect(() => scene.saveView(["notes"])).toThrow(/no part "notes"/);
  });

  test("of another model is told, and refused on request", () => {
    const { scene } = quietScene();
    const other = new Model(scene, { name: "valve.glb" });
    new Mesh(other, { parent: other });
    const pump = bench("pump.glb");
    pump.model.unit = "mm";
    new Measurement(pump.scene, { from: { worldPos: [0, 0, 0], mesh: pump.cube }, to: [0, 1, 0] });
    const [view, before] = [pump.scene.saveView(), scene.saveView()];
    expect(() => scene.restoreView(view, { sameModel: true })).toThrow(/of another model; open "pump.glb" first/);
    expect(scene.saveView()).toEqual(before);
    expect([scene.restoreView(view), other.unit]).toEqual([{ missing: ["pump.glb"] }, "m"]);
    expect(scene.saveView().measurements[0].points).toEqual([{ worldPos: near([0, 0, 0]) }, { worldPos: [0, 1, 0] }]);
  });
});
