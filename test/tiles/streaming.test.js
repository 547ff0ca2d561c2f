import { Clip, Geometry, Group, Mesh, MetallicMaterial, Scene, Studio, loadModel } from "cutaway";
import { convert } from "cutaway/convert";
import fc from "fast-check";
import { afterEach, beforeAll, expect, test } from "vitest";
import { house } from "../loaders/ifc/fixtures.js";
import { SPACING, convertYard } from "./yard.js";

let yard;
beforeAll(async () => void (yard = await convertYard()));

const scenes = [];
afterEach(() => scenes.splice(0).forEach((scene) => scene.destroy()));

function newScene() {
  const scene = new Scene();
  scenes.push(scene);
  Object.assign(scene.camera, { eye: [60, 9000, 60], look: [60, 0, 60], up: [0, 0, -1] });
  return scene;
}

async function open({ files } = yard, options = {}) {
  const scene = newScene();
  const asked = [];
  const fetch = async (url) => {
    asked.push(new URL(url).pathname.slice(1));
    return new Response(files.get(asked.at(-1)).slice());
  };
  const model = await loadModel(scene, "http://model.test/tileset.json", { id: "m", fetch, ...options });
  return { scene, model, asked };
}

async function openSource(source = yard.source, main = "yard.obj") {
  const scene = newScene();
  return { scene, model: await loadModel(scene, source, { id: "m", main }) };
}

/** As much of `whenRendered` as needs no GPU. */
async function settle(scene) {
  for (scene.render(); scene._pending.size > 0; scene.render()) await Promise.all(scene._pending);
}

async function visit(scene, x, z) {
  Object.assign(scene.camera, { eye: [x, 5, z], look: [x, 0, z] });
  await settle(scene);
}

const madeIn = (model) => [...model._owned].filter((each) => each instanceof Mesh || each instanceof Group).length;
const down = (x, z) => ({ origin: [x, 20, z], direction: [0, -1, 0], pickSurface: true });
const expectClose = (actual, wanted, within = 2e-4) =>
  expect(Math.max(...Array.from(wanted, (x, i) => Math.abs(x - actual[i])))).toBeLessThan(within);

/** The features that rows draw, each as often as it is drawn. */
function drawnFeatures(scene) {
  const { flags, rows, blockRows } = scene.store.objects;
  const drawn = Array.from({ length: rows.end }, (_, row) => row).filter((row) => flags[row] && blockRows.blocks[row]);
  return drawn.map((row) => blockRows.blocks[row].tile.features[blockRows.parts[row]]);
}

test("a far view takes few tiles, and a near one has the true surface", async () => {
  const [{ scene, asked }, source] = await Promise.all([open(), openSource()]);
  await settle(scene);
  const far = asked.length;
  expect(far).toBeLessThan(yard.tileCount + 2);
  expectClose(scene.aabb, source.scene.aabb);
  await visit(scene, SPACING, SPACING);
  expect(asked.length).toBeGreaterThan(far);
  expect(new Set(asked).size).toBe(asked.length);
  const [hit, truth] = [scene, source.scene].map((each) => each.pick(down(SPACING + 0.7, SPACING + 0.4)));
  expect(hit.mesh.id).toBe(truth.mesh.id);
  expectClose(hit.worldPos, truth.worldPos);
  expectClose(hit.localPos, truth.worldPos);
  const corners = Array.from(hit.indices, (vertex) => hit.mesh.geometry.positions.subarray(vertex * 3, vertex * 3 + 3));
  expectClose(
    [0, 1, 2].map((axis) => corners.reduce((sum, point, i) => sum + point[axis] * hit.bary[i], 0)),
    truth.worldPos,
  );
});

test("pickAsync fetches the true surface for a far view", async () => {
  const [{ scene }, source] = await Promise.all([open(), openSource()]);
  const params = { ...down(2 * SPACING + 0.01, 0.01), snap: "vertex", snapRadius: 0.01 };
  const [hit, truth] = [await scene.pickAsync(params), source.scene.pick(params)];
  expect(hit.mesh.id).toBe(truth.mesh.id);
  expectClose(hit.worldPos, truth.worldPos);
});

test("no object is made until one is asked for, and then only it and those above it", async () => {
  const { scene, model } = await open();
  Object.assign(model, { edges: true, ghosted: true, color: [1, 0, 0], position: [0, 1, 0] });
  new Studio(scene).show(model, { duration: 0 });
  await settle(scene);
  scene.restoreView(scene.saveView());
  expect([model.numChildren, model.aabb[1] > -1.1, madeIn(model)]).toEqual([4, true, 0]);
  const id = Object.keys((await openSource()).model.meshes).at(-1);
  expect(scene.objects[id]).toMatchObject({ id, ghosted: true, edges: true, color: Float64Array.of(1, 0, 0) });
  expect([scene.objects["m#nothing"], id in model.meshes, madeIn(model)]).toEqual([undefined, true, 2]);
  expect(Object.keys(scene.meshes)).toHaveLength(32);
});

test("a walk stays within the budget, and every ball is drawn exactly once at every step", async () => {
  const whole = await open();
  const coarse = whole.model.memoryUsed;
  const balls = Object.values(whole.model.meshes).filter(({ name }) => name.includes("ball"));
  const features = balls.map((ball) => whole.model._rowOf(ball));
  for (const [x, z] of [
    [0, 0],
    [3, 0],
    [3, 3],
    [0, 3],
  ])
    await visit(whole.scene, x * SPACING, z * SPACING);
  const memoryBudget = (coarse + whole.model.memoryUsed * 3) / 4;

  const { scene, model } = await open(yard, { memoryBudget });
  const streamer = model._open.streamer;
  const revise = streamer.revise.bind(streamer);
  const used = [];
  streamer.revise = () => {
    revise();
    const drawn = drawnFeatures(scene);
    used.push(
      new Set(drawn).size === drawn.length && features.every((each) => drawn.includes(each)) ? model.memoryUsed : NaN,
    );
  };
  for (const [x, z] of [
    [0, 0],
    [3, 0],
    [3, 3],
    [0, 3],
  ])
    await visit(scene, x * SPACING, z * SPACING);
  expect(Math.max(...used)).toBeLessThanOrEqual(memoryBudget);
  expect(Math.max(...used)).toBeGreaterThan(coarse);
  model.memoryBudget = 1;
  expect(model.memoryUsed).toBe(coarse);
  model.destroy();
  expect([scene.store.objects.flags.some(Boolean), Object.keys(scene.objects)]).toEqual([false, []]);
});

test("what is done to a part that is not loaded holds when it arrives", async () => {
  const { scene, model } = await open();
  const [hidden, moved, painted, reshaped, gone] = Object.values(model.meshes).filter(({ name }) =>
    name.includes("stud"),
  );
  const over = ({ aabb }) => down(aabb[0] + 0.01, aabb[2] + 0.01);
  const places = [hidden, painted, reshaped, gone].map(over);
  const material = new MetallicMaterial(scene, { alphaMode: "blend", alpha: 0.5 });
  hidden.visible = false;
  moved.position = [5000, 0, 0];
  painted.material = material;
  reshaped.geometry = new Geometry(scene, { positions: [-900, 0, 0, -900, 0, 1, -899, 0, 0] });
  gone.destroy();
  const names = [];
  for (const ray of [...places, over(moved), down(-899.8, 0.2)]) {
    await visit(scene, ray.origin[0], ray.origin[2]);
    const { mesh } = scene.pick(ray);
    names.push(mesh.name.includes("ball") ? "ball" : mesh);
    if (mesh === painted) expect(scene.store.objects.surface(mesh._row)).toBe(material._surface);
  }
  expect(names).toEqual(["ball", painted, "ball", "ball", moved, reshaped]);
});

test("a cut is capped, and the cap is picked as its part", async () => {
  const { scene } = await open();
  new Clip(scene, { pos: [0, 0.3, 0], dir: [0, 1, 0], cap: true });
  await visit(scene, 0, 0);
  expect(scene.pick(down(0.2, 0.1))).toMatchObject({
    primitive: "cap",
    mesh: { name: expect.stringContaining("ball00") },
  });
});

test("any changes to a converted building come to what they do to its source", async () => {
  const bytes = new TextEncoder().encode(house());
  const [converted, source] = await Promise.all([
    convert([{ source: bytes, main: "house.ifc" }]),
    openSource(bytes, "house.ifc"),
  ]);
  const ids = Object.keys(source.scene.objects);
  const start = source.scene.saveView(["objects"]);
  const change = fc.oneof(
    ...["visible", "ghosted", "selected", "collidable"].map((name) => fc.boolean().map((value) => ({ [name]: value }))),
    fc.constantFrom({ color: [1, 0, 0] }, { color: null }, { colorize: [0, 1, 0] }, { opacity: 0.5 }),
  );
  const describe = (object) => {
    const { id, name, guid, entityType, numChildren, childIDs, visible, ghosted, selected, color, opacity } = object;
    return {
      isMesh: object instanceof Mesh,
      id,
      name,
      guid,
      entityType,
      numChildren,
      childIDs,
      visible,
      ghosted,
      selected,
      color,
      opacity,
    };
  };
  const property = fc.asyncProperty(
    fc.array(fc.tuple(fc.constantFrom(...ids), change), { maxLength: 6 }),
    async (steps) => {
      const { scene } = await open(converted);
      source.scene.restoreView(start);
      for (const each of [scene, source.scene])
        for (const [id, values] of steps) Object.assign(each.objects[id], values);
      const view = source.scene.saveView(["objects"]);
      expect(scene.saveView(["objects"])).toEqual(view);
      scene.restoreView(start);
      expect(scene.saveView(["objects"])).toEqual(start);
      scene.restoreView(view);
      expect(scene.entityTypeIds.sort()).toEqual(source.scene.entityTypeIds.sort());
      expect(scene.selectedEntityIds.sort()).toEqual(source.scene.selectedEntityIds.sort());
      expect(ids.map((id) => describe(scene.objects[id]))).toEqual(ids.map((id) => describe(source.scene.objects[id])));
      scene.destroy();
    },
  );
  await fc.assert(property, { seed: 18, numRuns: 8 });
});
