import { expect, test } from "vitest";
import { allowProblem, chromiumOnly, expectProblem, openPage, run } from "../harness/index.js";

const RED = [255, 0, 0, 255];

/** Once the scene is ready, has the browser refuse every pipeline, and then draws a red box. */
async function drawOnFaultyDriver({ cutaway, scene, snap }, { isBlocking, isAfterLoss }) {
  await scene.ready;
  if (isAfterLoss) {
    const restored = new Promise((resolve) => scene.canvas.on("webglContextRestored", resolve));
    scene._device.lose();
    await restored;
  }
  for (const name of ["createRenderPipeline", "createRenderPipelineAsync"]) {
    const create = GPUDevice.prototype[name];
    GPUDevice.prototype[name] = function (descriptor) {
      return create.call(this, { ...descriptor, vertex: { ...descriptor.vertex, entryPoint: "absent" } });
    };
  }
  new cutaway.Mesh(scene, { material: new cutaway.PhongMaterial(scene, { diffuse: [1, 0, 0], unlit: true }) });
  if (isBlocking) scene.render(true);
  const picture = await snap();
  return { picture, backend: scene.backend, reason: scene.fallbackReason };
}

chromiumOnly(() => {
  test.each([
    ["while it is prepared", {}],
    ["at its first use", { isBlocking: true }],
    ["on the device that replaced a lost one", { isAfterLoss: true }],
  ])("under auto, a built-in pipeline that fails %s moves the scene to WebGL2", async (_, when) => {
    // The browser's own warnings of the frame that used it. The scene fires no error.
    allowProblem(/^\[Invalid /);
    const { picture, backend, reason } = await run("auto", drawOnFaultyDriver, when, { page: await openPage() });
    expect([backend, reason]).toEqual(["webgl2", expect.stringMatching(/does not compile: .*absent/s)]);
    expect(picture.pixel(64, 64)).toEqual(RED);
  });

  test("a scene that chose WebGPU stays on it, and says why it is blank", async () => {
    expectProblem(/\[ERROR\].*does not compile: .*absent/s);
    allowProblem(/Invalid /);
    const result = await run("webgpu", drawOnFaultyDriver, {}, { page: await openPage() });
    expect(result).toMatchObject({ backend: "webgpu", reason: null });
  });

  test("a CustomShader that fails is an error, and no cause to fall back", async () => {
    expectProblem(/nowhere/);
    const result = await run("auto", async ({ cutaway, scene, snap }) => {
      const shader = new cutaway.CustomShader(scene, {
        wgsl: "fn vertex(given: Vertex) -> Vertex { return nowhere; }",
      });
      const material = new cutaway.PhongMaterial(scene, { diffuse: [1, 0, 0], unlit: true, shader });
      new cutaway.Mesh(scene, { material });
      return { picture: await snap(), backend: scene.backend };
    });
    expect([result.backend, result.picture.pixel(64, 64)]).toEqual(["webgpu", RED]);
  });
});
