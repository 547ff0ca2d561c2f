import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { Scene, compareModels, loadModel } from "cutaway";
import { convert } from "cutaway/convert";
import { describe, expect, onTestFinished, test } from "vitest";

const folder = process.env.CUTAWAY_SHARED;

describe.runIf(folder)("a real model and its conversion", () => {
  const paths = ["ifc/Duplex.ifc", "ifc/AC14-FZK-Haus.ifc", "gltf/2CylinderEngine-glTF-Binary/2CylinderEngine.glb"];

  test.each(paths)("%s has the same properties and no difference", { timeout: 600_000 }, async (path) => {
    const file = new File([readFileSync(join(folder, "models", path))], basename(path));
    const scene = new Scene();
    onTestFinished(() => scene.destroy());
    const source = await loadModel(scene, file);
    const files = Array.from((await convert([file])).files, ([name, bytes]) => [name, new Blob([bytes])]);
    const converted = await loadModel(scene, files, { main: "tileset.json" });

    const read = async (model) => Promise.all((await model.query()).map((object) => model.getProperties(object)));
    expect(await read(converted)).toEqual(await read(source));
    const { added, removed, changed } = await compareModels(source, converted);
    const changes = changed.map(({ after, before, ...how }) => ({ name: after.name, ...how }));
    expect([added.length, removed.length, changes]).toEqual([0, 0, []]);
  });
});
