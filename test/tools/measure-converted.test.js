import { MeasureControl, loadModel, math, measureObject } from "cutaway";
import { convert } from "cutaway/convert";
import { expect, test } from "vitest";
import { quietScene } from "../materials/quiet-scene.js";
import { tube } from "./solids.js";

const [COUNT, SIDES, SPACING] = [12, 1024, 50];

/** Bushes of 8,192 triangles each, no two alike: more than one tile holds. */
function bushes() {
  const lines = [];
  for (let i = 0; i < COUNT; i++) {
    lines.push(`o bush${i}`);
    for (const corners of tube(2 + i / 10, 4, SIDES, 1)) {
      for (const [x, y, z] of corners) lines.push(`v ${(x + i * SPACING).toFixed(6)} ${y.toFixed(6)} ${z}`);
      lines.push("f -4 -3 -2 -1");
    }
  }
  return new File([lines.join("\n")], "bushes.obj");
}

async function settle(scene) {
  for (scene.render(); scene._pending.size > 0; scene.render()) await Promise.all(scene._pending);
}

test("a converted model is measured at full detail, and the measure holds while tiles come and go", async () => {
  const { files } = await convert([bushes()]);
  const { scene, errors } = quietScene();
  const lookAt = (x, distance) =>
    Object.assign(scene.camera, { eye: [x + distance / 2, 0, distance], look: [x, 0, 0] });
  lookAt(0, 5000);
  const fetch = async (url) => new Response(files.get(new URL(url).pathname.slice(1)).slice());
  const model = await loadModel(scene, "http://model.test/tileset.json", { id: "m", fetch, memoryBudget: 1_500_000 });
  const [first, last] = [0, COUNT - 1].map((i) => model.children.find(({ name }) => name === `bush${i}`));
  const trianglesOf = ({ _row }) => (_row ? scene.store.objects.shape(_row).indices.length / 3 : 0);
  await settle(scene);
  expect(Math.max(trianglesOf(first), trianglesOf(last))).toBeLessThan(SIDES);
  expect((await measureObject(last)).volume).toBeCloseTo((Math.PI / 2) * (4 ** 2 - 3.1 ** 2), 3);

  lookAt(0, 8);
  const ruler = new MeasureControl(scene, { mode: "diameter", unit: "m" });
  const bore = await ruler.measureAt(math.worldPosToCanvasPos(scene.camera, [-1, 0.01, 0]));
  expect(bore.value).toBeCloseTo(2, 4);

  lookAt((COUNT - 1) * SPACING, 8);
  await settle(scene);
  expect(trianglesOf(first)).toBeLessThan(SIDES);
  const view = scene.saveView();
  ruler.clear();
  scene.restoreView(view);
  const [restored] = ruler.measurements;
  model.unit = "mm";
  expect([restored.label, restored.shown]).toEqual(["Ø 0.002 m", true]);
  first.visible = false;
  expect([restored.shown, errors]).toEqual([false, []]);
});
