import { expect, test } from "vitest";
import { eachBackend, run, serve } from "../../harness/index.js";
import { jig } from "./fixtures.js";

eachBackend((backend) => {
  test("a STEP assembly shows its face colours and true edges, and a part of several colours is capped", async () => {
    const { above, pin, cut } = await run(
      backend,
      async ({ cutaway, scene, snap }, url) => {
        const model = await cutaway.loadModel(scene, url, { id: "jig", edges: true });
        const view = (look, offset, up, scale) => {
          Object.assign(scene.camera, { look, eye: look.map((x, i) => x + offset[i]), up, projection: "ortho" });
          Object.assign(scene.camera.ortho, { scale, near: 0.01, far: 2 });
          return snap();
        };
        const above = await view([0.05, 0, -0.03], [0, 1, 0], [0, 0, -1], 0.128);
        // From where the second pin's seam faces the eye.
        const pin = await view([0.08, 0.03, -0.03], [0, 0, -1], [0, 1, 0], 0.012);
        model.edges = false;
        new cutaway.Clip(scene, { pos: [0, 0.005, 0], dir: [0, 1, 0], cap: true, capColor: [1, 0, 1] });
        return { above, pin, cut: await view([0.05, 0, -0.03], [0, 1, 0], [0, 0, -1], 0.128) };
      },
      serve("/jig.stp", jig()),
    );
    const hueAt = (picture, x, y) =>
      picture
        .pixel(x, y)
        .slice(0, 3)
        .map((channel, _, all) => channel > Math.max(...all) * 0.7);
    expect(hueAt(above, 64, 64)).toEqual([true, false, false]);
    expect(hueAt(above, 40, 64)).toEqual([false, true, false]);
    expect(hueAt(cut, 64, 64)).toEqual([true, false, true]);
    // No line crosses the wall: its shade changes little from each pixel to the next.
    const blues = Array.from({ length: 80 }, (_, i) => pin.pixel(24 + i, 64)[2]);
    expect(hueAt(pin, 64, 64)).toEqual([false, false, true]);
    expect(Math.max(...blues.slice(1).map((blue, i) => Math.abs(blue - blues[i])))).toBeLessThan(16);
  });
});
