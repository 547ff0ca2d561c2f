import { Checkpoint, Scene, loadModel } from "cutaway";
import { convert } from "cutaway/convert";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { house } from "../loaders/ifc/fixtures.js";

const source = new TextEncoder().encode(house());
const { files } = await convert([{ source, main: "house.ifc" }]);
const fetch = async (url) => new Response(files.get(new URL(url).pathname.slice(1)).slice());

const OPEN = {
  "a model": (scene) => loadModel(scene, source, { main: "house.ifc" }),
  "a converted model": (scene) => loadModel(scene, "http://model.test/tileset.json", { fetch }),
};
const CHANGES = [{ visible: false }, { visible: true }, { ghosted: true }, { color: [1, 0, 0] }, { opacity: 0.5 }];

describe.each(Object.keys(OPEN))("of %s", (kind) => {
  async function open() {
    const scene = new Scene();
    onTestFinished(() => scene.destroy());
    return { scene, model: await OPEN[kind](scene) };
  }

  test("any checkpoint brings back what a saved view held then", async () => {
    const { scene, model } = await open();
    const path = fc.array(fc.nat(5), { maxLength: 5 });
    const follow = (steps) => steps.reduce((at, step) => at.children[step % at.numChildren] ?? at, model);
    const check = (changes) => {
      const taken = [];
      for (const [steps, change] of changes) {
        taken.push([new Checkpoint(model, taken.at(-1)?.[0]), scene.saveView().objects]);
        Object.assign(follow(steps), change);
      }
      for (const [checkpoint, objects] of taken.reverse()) {
        expect(checkpoint.isCurrent).toBe(JSON.stringify(scene.saveView().objects) === JSON.stringify(objects));
        checkpoint.restore();
        expect(scene.saveView().objects).toEqual(objects);
      }
    };
    fc.assert(fc.property(fc.array(fc.tuple(path, fc.constantFrom(...CHANGES))), check), { seed: 1, numRuns: 15 });
  });

  test("it makes no object, and leaves the selection alone", async () => {
    const { model } = await open();
    const [checkpoint, made] = [new Checkpoint(model), model.numComponents];
    Object.assign(model, { visible: false, selected: true, color: [0, 1, 0] });
    checkpoint.restore();
    expect([model.numComponents, model.visible, model.selected, model.color]).toEqual([made, true, true, null]);
  });

  test("visibility alone is restored below some objects", async () => {
    const { model } = await open();
    const checkpoint = new Checkpoint(model);
    const [room] = Object.values(model.entityTypes.IfcSpace);
    const [slab] = Object.values(model.entityTypes.IfcSlab);
    Object.assign(model, { visible: false, ghosted: true });
    checkpoint.restoreVisible([room.parent]);
    expect([model.visible, room.visible, slab.visible, slab.ghosted]).toEqual([false, false, true, true]);
  });
});
