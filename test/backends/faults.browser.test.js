import { expect, test } from "vitest";
import { allowProblem, chromiumOnly, eachBackend, expectProblem, openPage, run } from "../harness/index.js";
import { onDevice, RED } from "./on-device.js";

/** Ways for a driver to be at fault. Each runs in a page of its own. */
const drawNothing = () => {
  if (globalThis.GPUDevice) GPURenderPassEncoder.prototype.drawIndexed = () => {};
};
const drawNothingAtAll = () => {
  if (globalThis.GPUDevice) GPURenderPassEncoder.prototype.drawIndexed = () => {};
  WebGL2RenderingContext.prototype.drawElementsInstanced = () => {};
};
const dropConstants = () => {
  const { createRenderPipelineAsync } = GPUDevice.prototype;
  GPUDevice.prototype.createRenderPipelineAsync = function (descriptor) {
    return createRenderPipelineAsync.call(this, { ...descriptor, fragment: { ...descriptor.fragment, constants: {} } });
  };
};
const crashAtFirstPass = () => {
  const { createCommandEncoder } = GPUDevice.prototype;
  GPUDevice.prototype.createCommandEncoder = function () {
    this.destroy();
    return createCommandEncoder.call(this);
  };
};

async function pageWith(fault) {
  const page = await openPage();
  await page.evaluate(fault);
  return page;
}

async function drawBox({ cutaway, scene, canvas, snap }) {
  new cutaway.Mesh(scene, { material: new cutaway.PhongMaterial(scene, { diffuse: [1, 0, 0], unlit: true }) });
  const middle = await snap();
  return { middle, backend: scene.backend, reason: scene.fallbackReason, isSameCanvas: scene.canvas.canvas === canvas };
}

eachBackend((backend) => {
  test("a chosen backend that fails the self-test says so", async () => {
    expectProblem(new RegExp(`wrong or blank on ${backend}: the start-up self-test drew`));
    const action = ({ scene }) => scene.ready.then(() => scene.backend);
    expect(await run(backend, action, null, { page: await pageWith(drawNothingAtAll) })).toBe(backend);
  });
});

chromiumOnly(() => {
  test.each([
    ["draws nothing", drawNothing, /self-test drew \[0,0,0,255,/],
    ["ignores constants", dropConstants, /self-test drew \[255,0,192,255,/],
    ["is lost at its first pass", crashAtFirstPass, /self-test could not read/],
  ])("under auto, a WebGPU that %s gives way to WebGL2 on the same canvas", async (_, fault, reason) => {
    const result = await run("auto", drawBox, null, { page: await pageWith(fault) });
    expect(result).toMatchObject({ backend: "webgl2", reason: expect.stringMatching(reason), isSameCanvas: true });
    expect(result.middle.pixel(64, 64)).toEqual(RED);
  });

  /** Has two pipelines fail that the compiler has nothing against, and gives what the device's owner hears. */
  async function failPipelines(rig, { isPrepared, isCustom }) {
    const rejections = [];
    for (const label of ["first", "second"]) {
      const pipeline = rig.pipeline({ label, vertexBuffers: [], isCustom });
      if (isPrepared) await pipeline.prepare().catch((error) => rejections.push(error.message));
      else await rig.render((pass) => pass.setPipeline(pipeline));
    }
    const errors = [...rejections, ...(await rig.takeErrors())].filter((text) => text.startsWith("Pipeline"));
    return { faults: rig.faults, errors };
  }

  test.each([true, false])(
    "a pipeline that fails, prepared (%s) or not, is a fault once, or else an error",
    async (isPrepared) => {
      allowProblem(/Invalid RenderPipeline|Invalid CommandBuffer/);
      const failures = ["first", "second"].map((label) =>
        expect.stringMatching(`^Pipeline "${label}" does not compile: .`),
      );
      expect((await onDevice("auto", failPipelines, { isPrepared })).faults).toEqual([failures[0]]);
      expect(await onDevice("auto", failPipelines, { isPrepared, isCustom: true })).toEqual({
        faults: [],
        errors: failures,
      });
      expect(await onDevice("webgpu", failPipelines, { isPrepared })).toEqual({ faults: [], errors: failures });
    },
  );
});
