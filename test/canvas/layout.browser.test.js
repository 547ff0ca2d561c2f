import { describe, expect, test } from "vitest";
import { browserName, chromiumOnly, openPage, openStage, run } from "../harness/index.js";
import { expectNear } from "../math/numbers.js";

/** A scene on the first canvas of some markup. In the page, `state` has `scene`, `element` and `frames(count)`. */
async function openLayout(markup, { ratio = 1, shadow = false } = {}) {
  const page = await openPage("/", { viewport: { deviceScaleFactor: ratio } });
  const stage = await openStage("webgl2", { page });
  await stage.run(
    async ({ cutaway, canvas, state }, { markup, shadow }) => {
      canvas.remove();
      const host = document.body.appendChild(document.createElement("div"));
      const root = shadow ? host.attachShadow({ mode: "open" }) : host;
      root.innerHTML = markup;
      state.element = root.querySelector("canvas");
      state.scene = new cutaway.Scene({ canvas: state.element, backend: "webgl2" });
      state.frames = async (count) => {
        while (count--) await new Promise(requestAnimationFrame);
      };
      await state.scene.whenRendered();
    },
    { markup, shadow },
  );
  /** The sizes of the picture and of the drawing buffer, a few frames after a script has run. */
  const sizes = (script = "") =>
    stage.run(`async ({ state: { scene, element, frames } }) => {
      ${script};
      await frames(4);
      return [...scene.canvas.boundary.slice(2), element.width, element.height];
    }`);
  return { ...stage, sizes };
}

const SIZED = "display: block; width: 200px; height: 100px";
const FRAMED = `${SIZED}; padding: 7px 11px; border: 5px solid`;

describe("a position on the canvas is right", () => {
  const scrolled = `<div style="height: 900px"></div><div style="overflow: auto; height: 150px"><div style="height: 300px"></div>`;
  test.each([
    ["with padding and a border", `<canvas style="${FRAMED}; margin: 20px"></canvas>`, [20 + 16 + 150, 20 + 12 + 30]],
    [
      "when scaled",
      `<div style="transform: scale(2); transform-origin: 0 0"><canvas style="${FRAMED}"></canvas></div>`,
      [332, 84],
    ],
    [
      "when turned",
      `<div style="transform: translate(300px) rotate(90deg); transform-origin: 0 0"><canvas style="${FRAMED}"></canvas></div>`,
      [258, 166],
    ],
    ["when zoomed", `<div style="zoom: 2"><canvas style="${FRAMED}"></canvas></div>`, [332, 84]],
    [
      "in a shadow root",
      `<div style="padding: 40px"><canvas style="${SIZED}"></canvas></div>`,
      [190, 70],
      { shadow: true },
    ],
    [
      "when the page and a parent are scrolled",
      `${scrolled}<canvas style="${SIZED}"></canvas></div><div style="height: 900px"></div>`,
      [150, 80],
    ],
    ["at a pixel ratio of 1.5", `<canvas style="${SIZED}"></canvas>`, [150, 30], { ratio: 1.5 }],
  ])("%s", async (_, markup, pointer, options) => {
    const { page, run } = await openLayout(markup, options);
    const wanted = await run(({ cutaway, state }) => {
      const { scene, element } = state;
      if (document.body.offsetHeight > 900) {
        element.parentElement.scrollIntoView();
        element.parentElement.scrollTop = 250;
      }
      new cutaway.Mesh(scene, { scale: [20, 20, 1] });
      new cutaway.CameraControl(scene, { doublePickFlyTo: false }).on("pickedSurface", (hit) => (state.hit = hit));
      scene.input.on("mouseclicked", (position) => (state.clicked = position));
      return scene.pick({ canvasPos: [150, 30], pickSurface: true }).worldPos;
    });
    await page.mouse.click(...pointer);
    const [clicked, picked] = await run(({ state }) => [state.clicked, state.hit?.worldPos]);
    expectNear([clicked, picked], [[150, 30], wanted], 1e-3);
    // 50 pixels right of the middle and 20 up, 9 away, where 100 pixels span 60 degrees.
    expectNear(wanted, [...[50, 20].map((pixels) => (pixels / 50) * 9 * Math.tan(Math.PI / 6)), 1], 1e-6);
  });
});

// WebKit's driver cannot set a pixel ratio.
const RATIOS = browserName === "webkit" ? [1] : [1, 1.5, 2];

describe.each(RATIOS)("at a pixel ratio of %d", (ratio) => {
  const withBuffer = (width, height) => [width, height, Math.round(width * ratio), Math.round(height * ratio)];

  test("the buffer follows the content box, and keeps its size while that has none", async () => {
    const { sizes, run } = await openLayout(`<canvas style="${FRAMED}; box-sizing: border-box"></canvas>`, { ratio });
    expect(await sizes()).toEqual(withBuffer(168, 76));
    await run(({ state }) => void state.scene.canvas.on("size", (size) => (state.size = size)));
    expect(await sizes(`element.style.cssText = "width: 120px; height: 60px"`)).toEqual(withBuffer(120, 60));
    expect(await run(({ state }) => [state.size, state.scene.viewport.boundary])).toEqual([
      { width: 120, height: 60, aspect: 2 },
      [0, 0, 120, 60],
    ]);
    for (const hide of [`element.style.height = "0"`, `element.style.display = "none"`, "element.remove()"]) {
      expect(await sizes(`${hide}; scene.render(true); scene.pick({ canvasPos: [1, 1] })`)).toEqual(
        withBuffer(120, 60),
      );
    }
    const show = `element.style.cssText = "width: 80px; height: 90px"; document.body.append(element)`;
    expect(await sizes(show)).toEqual(withBuffer(80, 90));
  });

  test("a canvas with no CSS size keeps the size of its attributes, or their shape", async () => {
    const { sizes, run } = await openLayout(
      `<div style="width: 333px" hidden><canvas width="140" height="70"></canvas></div>`,
      { ratio },
    );
    expect(await sizes("element.parentElement.hidden = false")).toEqual(withBuffer(140, 70));
    expect(await sizes("element.width = 100; element.height = 50")).toEqual(withBuffer(100, 50));
    expect(await sizes(`element.style.cssText = ""`)).toEqual(withBuffer(100, 50));
    expect(await sizes(`element.style.width = "100%"`)).toEqual(withBuffer(333, 166.5));
    const given = await run(({ state: { scene, element } }) => (scene.destroy(), element.outerHTML));
    expect(given).toBe(`<canvas width="100" height="50" style="width: 100%;"></canvas>`);
  });
});

test("a canvas in a flex box shrinks with it", async () => {
  const ratio = RATIOS.at(-1);
  const { sizes } = await openLayout(
    `<div style="display: flex; width: 600px; height: 100px"><canvas style="flex: 1"></canvas></div>`,
    { ratio },
  );
  expect(await sizes(`element.parentElement.style.width = "400px"`)).toEqual([400, 100, 400 * ratio, 100 * ratio]);
});

chromiumOnly(() => {
  test("the buffer follows a change of pixel ratio", async () => {
    const { page, sizes } = await openLayout(`<canvas style="${SIZED}"></canvas>`);
    await page.setViewport({ width: 800, height: 600, deviceScaleFactor: 2 });
    expect(await sizes()).toEqual([200, 100, 400, 200]);
  });
});

test("a scene that is given no canvas fills the page with one, takes its input, and removes it", async () => {
  const page = await openPage("/", { viewport: { width: 320, height: 200 } });
  const stage = await openStage("webgl2", { page });
  await stage.run(({ cutaway, canvas, state }) => {
    canvas.remove();
    state.scene = new cutaway.Scene({ backend: "webgl2" });
    state.scene.input.on("mouseclicked", (position) => (state.clicked = position));
  });
  await page.mouse.click(300, 180);
  const result = await stage.run(({ state: { scene, clicked } }) => {
    const { boundary } = scene.canvas;
    scene.destroy();
    return [boundary, clicked, document.querySelectorAll("canvas").length];
  });
  expect(result).toEqual([[0, 0, ...(await page.evaluate(() => [innerWidth, innerHeight]))], [300, 180], 0]);
});

test("a wrong canvas is named in the error", async () => {
  const messages = await run("webgl2", ({ cutaway }) =>
    ["missing", document.body].map((canvas) => {
      try {
        return new cutaway.Scene({ canvas }).id;
      } catch (error) {
        return error.message;
      }
    }),
  );
  expect(messages).toEqual([
    expect.stringMatching(/"missing": no element has that ID/),
    expect.stringMatching(/not a <canvas>/),
  ]);
});

test("the spinner is in the middle of the canvas while anything is under way", async () => {
  const { run } = await openLayout(`<div style="padding: 30px"><canvas style="${FRAMED}"></canvas></div>`);
  const result = await run(({ state: { scene } }) => {
    const { spinner } = scene.canvas;
    let ends = 0;
    spinner.on("zeroProcesses", () => ends++);
    spinner.processes += 2;
    spinner.processes--;
    const box = document.querySelector("[role=progressbar]").getBoundingClientRect();
    for (let i = 0; i < 2; i++) spinner.processes--;
    return [
      box.x + box.width / 2,
      box.y + box.height / 2,
      ends,
      spinner.processes,
      document.querySelector("[role=progressbar]"),
    ];
  });
  expectNear(result, [146, 92, 1, 0, null], 1e-3);
});
