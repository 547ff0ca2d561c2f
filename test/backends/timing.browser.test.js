import { expect, test } from "vitest";
import { eachBackend, openPage } from "../harness/index.js";
import { onDevice } from "./on-device.js";

const NO_TIMERS = `(() => {
  const prototype = globalThis.GPUAdapter?.prototype ?? {};
  const { requestDevice } = prototype;
  prototype.requestDevice = function () { return requestDevice.call(this); };
})()`;

/** Times six frames of two submits, and counts the buffers and queries that the last three make. */
async function timeFrames(rig) {
  const { device } = rig;
  const target = rig.texture({ width: 256, height: 256 });
  const [pipeline, group] = [rig.pipeline(), rig.uniforms(rig.RED)];
  const quads = rig.buffer("vertex", new Float32Array(Array.from({ length: 16 }, () => rig.quad()).flat()));
  const record = () => {
    rig.pass([target], null, (pass) => {
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group);
      pass.setVertexBuffer(0, quads);
      pass.draw(96);
    });
    device.submit();
  };
  const native = device.gl ?? device.gpu;
  let made = 0;
  for (const name of ["createBuffer", "createQuery", "createQuerySet"]) {
    const method = native[name];
    native[name] = (...parameters) => (made++, method.apply(native, parameters));
  }
  const frames = [];
  for (let frame = 0; frame < 6; frame++) {
    if (frame === 3) made = 0;
    const start = performance.now();
    let gpu;
    void device.timeWork(() => (record(), record())).then((result) => (gpu = result));
    await device.whenIdle();
    frames.push({ gpu, wall: performance.now() - start });
  }
  return { frames: frames.slice(3), made };
}

function expectTimes({ frames, made }) {
  for (const { gpu, wall } of frames) expect(gpu).toSatisfy((time) => time !== null && time >= 0 && time <= wall + 2);
  expect(Math.max(...frames.map(({ gpu }) => gpu))).toBeGreaterThan(0);
  expect(made).toBe(0);
}

eachBackend((backend) => {
  test("work is timed by the time that whenIdle resolves, with no new resource", async () => {
    expectTimes(await onDevice(backend, timeFrames));
  });

  test("it is timed with no timer queries too", async () => {
    const page = await openPage();
    await page.evaluate(NO_TIMERS);
    expectTimes(await onDevice(backend, timeFrames, null, { page, hide: ["EXT_disjoint_timer_query_webgl2"] }));
  });

  test("a timer query that outruns the wall clock is not believed", async () => {
    const times = await onDevice(backend, async (rig) => {
      const { gl, gpu } = rig.device;
      if (gl) {
        const { getQueryParameter } = gl;
        gl.getQueryParameter = (query, name) =>
          name === gl.QUERY_RESULT ? 1e15 : getQueryParameter.call(gl, query, name);
      } else {
        const { createBuffer } = gpu;
        const getMappedRange = () => BigInt64Array.of(1n, 10n ** 15n).buffer;
        gpu.createBuffer = (descriptor) => Object.assign(createBuffer.call(gpu, descriptor), { getMappedRange });
      }
      const time = () => rig.device.timeWork(() => rig.present());
      return [await time(), await time()];
    });
    expect(times[0] ?? 0).toBeLessThan(1e6);
    expect(times[1]).toBeLessThan(1e6);
  });

  test("a closed device gives no time, and still runs what it is given", async () => {
    const results = await onDevice(backend, async (rig) => {
      const pending = rig.device.timeWork(() => rig.present());
      rig.device.destroy();
      let hasRun = false;
      return [await pending, await rig.device.timeWork(() => (hasRun = true)), hasRun];
    });
    expect(results).toEqual([null, null, true]);
  });
});
