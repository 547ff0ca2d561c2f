import * as cutaway from "cutaway";
import { expect, test } from "vitest";
import { describeScene, editAtRandom } from "./random-edits.js";

test.each([1, 2, 3])("after 3,000 random edits (seed %i), boundaries, maps and picks are a fresh scene's", (seed) => {
  const [scene, fresh] = [new cutaway.Scene(), new cutaway.Scene()];
  const editor = editAtRandom(cutaway, scene, seed);
  for (let i = 0; i < 3000; i++) {
    editor.edit();
    // Reading builds the maps and the batches, which must then be kept current.
    if (i === 20) describeScene(scene);
    if (i % 7 === 0) scene.pick({ canvasPos: [400, 300] });
  }
  editor.buildInto(fresh);
  const description = describeScene(scene);
  expect(description.picks.filter(Boolean).length).toBeGreaterThan(3);
  expect(description).toEqual(describeScene(fresh));
  scene.destroy();
  fresh.destroy();
});
