import { expect, test } from "vitest";
import {
  allowProblem,
  chromiumOnly,
  difference,
  eachBackend,
  expectProblem,
  openPage,
  openStage,
  run,
} from "../harness/index.js";

/** A scene with a texture, a shadow, a cap and a selection: something of all that lives on the GPU. */
async function furnish({ cutaway, scene, snap, load, state }) {
  const { scatter, seeded } = await load("/test/render/scenes.js");
  const [first, second] = scatter(cutaway, scene, seeded(1), 12);
  const image = new ImageData(Uint8ClampedArray.of(255, 0, 0, 255, 0, 0, 255, 255), 2, 1);
  new cutaway.Mesh(scene, { id: "middle", material: new cutaway.PhongMaterial(scene, { diffuseMap: { image } }) });
  first.selected = second.edges = true;
  new cutaway.DirLight(scene, { shadow: { resolution: [64, 64] } });
  new cutaway.Clip(scene, { pos: [0.5, 0.5, 1], dir: [1, 1, 1], cap: true });
  state.events = [];
  for (const event of ["webglContextLost", "webglContextRestored"])
    scene.canvas.on(event, () => state.events.push(event));
  state.whenLost = () => new Promise((resolve) => scene.canvas.once("webglContextLost", resolve));
  return snap();
}

eachBackend((backend) => {
  test("a device that is lost at rest, in a frame, in a pick or in a load comes back with the same picture", async () => {
    allowProblem(/context.?lost|lost.*context|context was lost/i);
    const stage = await openStage(backend);
    const before = await stage.run(furnish);
    const after = await stage.run(async ({ cutaway, scene, snap, state }) => {
      const lose = () => scene.canvas.loseWebGLContext();
      const occasions = {
        rest: lose,
        frame() {
          scene.once("rendering", lose);
          scene.render(true);
        },
        async pick() {
          await scene.pickAsync({ canvasPos: [60, 68] });
          const picking = scene.pickAsync({ canvasPos: [60, 68] });
          await Promise.resolve()
            .then(() => {})
            .then(lose);
          return (await picking).mesh.id;
        },
        async load() {
          const loading = cutaway.loadModel(scene, new TextEncoder().encode("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"));
          lose();
          const model = await loading;
          const count = Object.keys(model.meshes).length;
          model.destroy();
          return count;
        },
      };
      const results = {};
      for (const [name, occasion] of Object.entries(occasions)) {
        const [value] = await Promise.all([state.whenLost(), occasion()]).then((all) => all.slice(1));
        results[name] = { value, picture: await snap() };
      }
      return { results, events: state.events, backend: scene.backend };
    });
    for (const { picture } of Object.values(after.results)) expect(difference(before, picture, 0)).toBe(0);
    expect([after.results.pick.value, after.results.load.value, after.backend]).toEqual(["middle", 1, backend]);
    expect(after.events).toEqual(Array(4).fill(["webglContextLost", "webglContextRestored"]).flat());
  });

  test("a listener that throws does not stop the render loop", async () => {
    expectProblem(/a listener's own fault/);
    const frames = await run(backend, async ({ cutaway, scene }) => {
      const mesh = new cutaway.Mesh(scene);
      const fail = () => {
        throw new Error("a listener's own fault");
      };
      const handles = ["tick", "rendering", "rendered"].map((event) => scene.on(event, fail));
      let count = 0;
      for (; count < 3; count++) await new Promise((resolve) => scene.once("rendered", resolve) && mesh.rotateY(5));
      for (const handle of handles) scene.off(handle);
      return count;
    });
    expect(frames).toBe(3);
  });

  test("destroying a scene before it is ready, twice, or inside a callback leaves no promise hanging", async () => {
    const outcomes = await run(
      backend,
      async ({ cutaway, canvas }, chosen) => {
        const results = [];
        for (const moment of ["at once", "tick", "rendering", "rendered", "backend"]) {
          const element = document.body.appendChild(canvas.cloneNode());
          const scene = new cutaway.Scene({ canvas: element, backend: chosen });
          new cutaway.Mesh(scene);
          const destroy = () => [scene.destroy(), scene.destroy()];
          const gone = new Promise((resolve) => scene.once("destroyed", resolve));
          const waiting = [scene.ready, scene.whenRendered(), scene.pickRect([0, 0, 5, 5]), gone];
          if (moment === "at once") destroy();
          else scene.on(moment, destroy);
          await Promise.all(waiting);
          results.push([scene.destroyed, scene._device, scene.pick({ canvasPos: [64, 64] })]);
          element.remove();
        }
        return { results, scenes: Object.keys(cutaway.scenes) };
      },
      backend,
    );
    expect(outcomes).toEqual({ results: Array(5).fill([true, null, null]), scenes: [] });
  });
});

chromiumOnly(() => {
  test("a WebGPU device that is destroyed from outside comes back, and then gives way to WebGL2", async () => {
    const stage = await openStage("auto", { page: await openPage() });
    await stage.run(({ state }) => {
      const { requestDevice } = GPUAdapter.prototype;
      GPUAdapter.prototype.requestDevice = async function (...args) {
        if (state.refuses) throw new Error("no more devices");
        return (state.device = await requestDevice.apply(this, args));
      };
    });
    const before = await stage.run(furnish);
    const steps = await stage.run(async ({ scene, snap, state }) => {
      const results = [];
      for (state.refuses of [false, true]) {
        await Promise.all([state.whenLost(), state.device.destroy()]);
        results.push({ picture: await snap(), backend: scene.backend, reason: scene.fallbackReason });
      }
      return {
        results,
        isShown: scene.canvas.canvas.isConnected,
        canvases: document.querySelectorAll("canvas").length,
      };
    });
    expect(steps.results.map((step) => step.backend)).toEqual(["webgpu", "webgl2"]);
    expect(steps.results[1].reason).toMatch(/was lost.*no more devices/);
    for (const { picture } of steps.results) expect(difference(before, picture)).toBeLessThan(0.01);
    expect([steps.isShown, steps.canvases]).toEqual([true, 1]);
  });

  test("with neither API, ready rejects with the cause, and picks still work", async () => {
    expectProblem(/Neither WebGPU nor WebGL2/);
    allowProblem(/WebGL|WebGPU|adapter/);
    const result = await run(
      "auto",
      async ({ cutaway, scene }) => {
        new cutaway.Mesh(scene, { id: "box" });
        const causes = await Promise.all(
          [scene.ready, scene.whenRendered(), scene.pickAsync({ canvasPos: [64, 64] })].map((promise) =>
            promise.catch((error) => error.message),
          ),
        );
        return { causes, backend: scene.backend, picked: scene.pick({ canvasPos: [64, 64] }).mesh.id };
      },
      null,
      { page: await openPage("/", { graphics: "none" }) },
    );
    expect(result).toEqual({
      causes: Array(3).fill(expect.stringMatching(/^Neither WebGPU nor WebGL2 is available/)),
      backend: null,
      picked: "box",
    });
  });
});
