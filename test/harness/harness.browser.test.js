import { expect, test } from "vitest";
import { chromiumOnly, difference, eachBackend, expectProblem, openPage, openStage, run, serve } from "./index.js";
import { checkProblems } from "./problems.js";

eachBackend((backend) => {
  test("reads what the browser's own API draws", async () => {
    const picture = await run(backend, async ({ backend, canvas, readCanvas }) => {
      if (backend === "webgl2") {
        const gl = canvas.getContext("webgl2");
        gl.clearColor(1, 0, 0, 1);
        gl.clear(gl.COLOR_BUFFER_BIT);
        return readCanvas(canvas);
      }
      const device = await (await navigator.gpu.requestAdapter()).requestDevice();
      const context = canvas.getContext("webgpu");
      context.configure({ device, format: navigator.gpu.getPreferredCanvasFormat() });
      const encoder = device.createCommandEncoder();
      const view = context.getCurrentTexture().createView();
      const target = { view, loadOp: "clear", storeOp: "store", clearValue: [1, 0, 0, 1] };
      encoder.beginRenderPass({ colorAttachments: [target] }).end();
      device.queue.submit([encoder.finish()]);
      return readCanvas(canvas);
    });
    expect(picture.pixel(64, 64)).toEqual([255, 0, 0, 255]);
    expect(picture.count(([r]) => r === 255)).toBe(128 * 128);
  });
});

test("measures the difference of two pictures", async () => {
  const [blank, marked] = await run("webgl2", ({ canvas, readCanvas }) => {
    const before = readCanvas(canvas);
    canvas.getContext("2d").fillRect(0, 0, 64, 64);
    return [before, readCanvas(canvas)];
  });
  expect(difference(blank, marked)).toBe(0.25);
});

test("carries arguments, typed arrays and non-finite numbers", async () => {
  const result = await run("webgl2", (_, { n }) => ({ list: new Float64Array([n, Infinity]), nan: NaN }), { n: 2 });
  expect(result).toEqual({ list: [2, Infinity], nan: NaN });
});

test("rejects with what the page throws", async () => {
  await expect(run("webgl2", () => Promise.reject(new Error("a fault")))).rejects.toThrow("a fault");
});

test("serves fixtures and sources", async () => {
  const url = serve("/a file.txt", "contents");
  const result = await run(
    "webgl2",
    async ({ source }, url) => [
      await (await fetch(url)).text(),
      (await source("core/component/registry.ts")).qualifyType("Mesh"),
    ],
    url,
  );
  expect(result).toEqual(["contents", "xeogl.Mesh"]);
});

test("sends real input to a stage", async () => {
  const stage = await openStage("webgl2");
  await stage.run(({ canvas, state }) => {
    state.events = [];
    canvas.tabIndex = 0;
    canvas.onclick = (event) => state.events.push([event.offsetX, event.offsetY, event.isTrusted]);
    canvas.onkeydown = (event) => state.events.push(event.code);
  });
  await stage.page.mouse.click(30, 40);
  await stage.page.keyboard.press("ArrowLeft");
  expect(await stage.run(({ state }) => state.events)).toEqual([[30, 40, true], "ArrowLeft"]);
});

test("notices console errors and uncaught errors", async () => {
  await run("webgl2", () => console.error("logged"));
  await expect.poll(() => Promise.resolve().then(checkProblems).catch(String)).toContain("logged");
  expectProblem("thrown");
  await openPage(serve("/throws.html", "<!doctype html><script>throw new Error('thrown')</script>"));
});

chromiumOnly(() => {
  test("notices GL errors", async () => {
    expectProblem(/INVALID_ENUM/);
    await run("webgl2", ({ canvas }) => canvas.getContext("webgl2").enable(0));
  });

  test.each([
    ["webgl2", [false, true]],
    ["none", [false, false]],
  ])("starts a browser whose graphics are %s", async (graphics, expected) => {
    const page = await openPage("/", { graphics });
    const apis = async ({ canvas }) =>
      [await navigator.gpu?.requestAdapter(), canvas.getContext("webgl2")].map(Boolean);
    expect(await run("auto", apis, null, { page })).toEqual(expected);
  });
});
