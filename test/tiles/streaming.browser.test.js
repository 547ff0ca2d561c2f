import { expect, test } from "vitest";
import { allowProblem, difference, eachBackend, run, serve } from "../harness/index.js";
import { convertYard } from "./yard.js";

const yard = convertYard();

eachBackend((backend) => {
  test("a streamed model gives its source's pictures and picks, also after a lost device", async () => {
    const { files, source } = await yard;
    for (const [path, bytes] of files) serve(`/yard/${path}`, Buffer.from(bytes));
    serve("/yard.obj", Buffer.from(source));
    allowProblem(/lost/i);
    const show = async ({ cutaway, scene, snap }, url) => {
      const model = await cutaway.loadModel(scene, url, { id: "m" });
      Object.assign(scene.camera, { eye: [-4, 5, -5], look: [0, 0, 0] });
      // The coarsest tile has been packed without edges, and the others will be with them.
      model.edges = true;
      const pictures = [await snap()];
      const { mesh } = await scene.pickAsync({ canvasPos: [64, 64] });
      mesh.color = [1, 0, 0];
      model.children[1].ghosted = true;
      new cutaway.Clip(scene, { pos: [0, 0.5, 0], dir: [0, 1, 0], cap: true });
      pictures.push(await snap());
      if (model instanceof cutaway.TiledModel) {
        const restored = new Promise((resolve) => scene.canvas.once("webglContextRestored", resolve));
        scene._device.lose();
        await restored;
      }
      pictures.push(await snap());
      return { pictures, id: mesh.id, framed: (await scene.pickRect([60, 60, 68, 68])).map((each) => each.id) };
    };
    const { pictures: truths, ...wanted } = await run(backend, show, "/yard.obj");
    const { pictures, ...picks } = await run(backend, show, "/yard/tileset.json");
    expect(picks).toEqual(wanted);
    expect(difference(truths[0], truths[1])).toBeGreaterThan(0.1);
    for (const [i, picture] of pictures.entries()) expect(difference(picture, truths[i], 24)).toBeLessThan(0.01);
  });
});
