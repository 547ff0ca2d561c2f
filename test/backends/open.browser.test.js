import { expect, test } from "vitest";
import { chromiumOnly, eachBackend, openPage, requests } from "../harness/index.js";
import { onDevice, RED } from "./on-device.js";

/** Opens a device in a new page, after running `sabotage` there. */
async function attempt(choice, sabotage = "") {
  const page = await openPage();
  await page.evaluate(`(() => { ${sabotage}; })()`);
  requests.length = 0;
  const open = async (rig) => {
    try {
      const { device, opened } = await rig.open();
      return {
        backend: device.backend,
        reason: opened.fallbackReason,
        mipmap: opened.shaders.mipmap,
        picture: rig.present(),
      };
    } catch (error) {
      return { message: error.message, canvasIsFree: Boolean(rig.canvas.getContext("2d")) };
    }
  };
  const result = await onDevice(choice, open, null, { page, open: false });
  return {
    ...result,
    loaded: requests
      .filter((path) => !path.startsWith("/test/"))
      .join()
      .match(/webgpu|webgl2|wgsl|glsl/g)
      ?.sort(),
  };
}

const NO_GPU = "delete Navigator.prototype.gpu";
const NO_ADAPTER = "navigator.gpu.requestAdapter = async () => null";
const NO_DEVICE = "GPUAdapter.prototype.requestDevice = () => Promise.reject(new Error('no room'))";
const NO_WEBGL = `const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind) { return kind === "webgl2" ? null : getContext.call(this, kind); }`;

eachBackend((backend) => {
  test("loads only its own adapter and shaders", async () => {
    const result = await attempt(backend);
    expect(result).toMatchObject({ backend, reason: null, mipmap: { label: "mipmap" } });
    expect(result.loaded).toEqual(backend === "webgpu" ? ["webgpu", "wgsl"] : ["glsl", "webgl2"]);
  });
});

test("with neither API, it says so and gives both causes", async () => {
  const { message, canvasIsFree } = await attempt("auto", `${NO_GPU}; ${NO_WEBGL}`);
  expect(message).toMatch(/^Neither WebGPU nor WebGL2 is available. WebGPU: .*navigator.gpu.* WebGL2: no context/);
  expect(canvasIsFree).toBe(true);
});

test("names the backends when given another", async () => {
  expect((await attempt("webgl")).message).toBe('Unknown backend "webgl"; use "auto", "webgpu" or "webgl2"');
});

chromiumOnly(() => {
  test("auto prefers WebGPU", async () => {
    expect(await attempt("auto")).toMatchObject({ backend: "webgpu", reason: null });
  });

  test.each([
    [/no navigator.gpu/, NO_GPU],
    [/no adapter/, NO_ADAPTER],
    [/requestDevice failed \(no room\)/, NO_DEVICE],
  ])("auto ends on WebGL2 with the reason %s", async (reason, sabotage) => {
    const result = await attempt("auto", sabotage);
    expect(result).toMatchObject({
      backend: "webgl2",
      reason: expect.stringMatching(reason),
      loaded: ["glsl", "webgl2"],
    });
    expect(result.picture.pixel(4, 4)).toEqual(RED);
  });

  test("a choice of WebGPU does not fall back, and leaves the canvas free", async () => {
    const expected = { message: expect.stringMatching(/WebGPU is not available: requestDevice/), canvasIsFree: true };
    expect(await attempt("webgpu", NO_DEVICE)).toMatchObject(expected);
  });

  test("auto keeps to WebGL2 on a canvas that has had it", async () => {
    const [backend, reason] = await onDevice("webgl2", async (rig) => {
      rig.device.destroy();
      await rig.open({ backend: "auto" });
      return [rig.device.backend, rig.opened.fallbackReason];
    });
    expect([backend, reason]).toEqual(["webgl2", "the canvas already has a context of another kind"]);
  });
});
