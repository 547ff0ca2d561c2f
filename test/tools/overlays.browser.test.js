import { expect, test } from "vitest";
import { eachBackend, openStage, run } from "../harness/index.js";

const SIZE = { width: 300, height: 200 };

test("an Annotation lies over its point, shows text as text, can be clicked, and leaves nothing behind", async () => {
  const stage = await openStage("webgl2", SIZE);
  const shown = await stage.run(async ({ cutaway, scene, state }) => {
    const mesh = new cutaway.Mesh(scene, { scale: [3, 3, 3] });
    await scene.whenRendered();
    state.census = () => [document.querySelectorAll("*").length, document.adoptedStyleSheets.length];
    state.tick = () => new Promise((resolve) => scene.once("tick", resolve));
    state.before = state.census();
    const { primIndex, bary } = scene.pick({ canvasPos: [130, 90], pickSurface: true });
    const words = { glyph: "<b>", title: "<i>Leak</i>", desc: "<img src=x>" };
    state.note = new cutaway.Annotation(scene, { mesh, primIndex, bary, offset: 0, occludable: true, ...words });
    state.note.on("pinClicked", (clicked) => (state.clicked = clicked === state.note));
    await state.tick();
    const [pin, label] = ["pin", "label"].map((part) => document.querySelector(`.xeogl-annotation-${part}`));
    const { x, y, width, height } = pin.getBoundingClientRect();
    const asText = [pin.textContent, label.textContent, label.querySelectorAll("i, img").length];
    Object.assign(state.note, { desc: "", markup: true });
    return {
      middle: [x + width / 2, y + height / 2].map(Math.round),
      asText,
      asMarkup: label.querySelector("i").textContent,
    };
  });
  expect(shown).toEqual({ middle: [130, 90], asText: ["<b>", "<i>Leak</i><img src=x>", 0], asMarkup: "Leak" });

  await stage.page.mouse.click(130, 90);
  const after = await stage.run(async ({ scene, state }) => {
    const counts = [];
    for (let turn = 0; turn < 2; turn++) {
      scene.camera.orbitYaw(180);
      await state.tick();
      counts.push(document.querySelectorAll(".xeogl-annotation-pin").length);
    }
    state.note.destroy();
    return { clicked: state.clicked, counts, before: state.before, now: state.census() };
  });
  expect(after).toMatchObject({ clicked: true, counts: [0, 1], now: after.before });
});

test("an AxisHelper turns with the camera, and goes with the scene", async () => {
  const { front, back, left } = await run(
    "webgl2",
    async ({ cutaway, scene, readCanvas }) => {
      await scene.ready;
      scene.camera.eye = [0, 0, 10];
      new cutaway.AxisHelper({ camera: scene.camera, size: [100, 100] }).setVisible(true);
      const find = () => document.querySelector(".xeogl-axis-helper");
      const front = readCanvas(find());
      scene.camera.eye = [0, 0, -10];
      const back = readCanvas(find());
      scene.destroy();
      return { front, back, left: find() !== null };
    },
    null,
    SIZE,
  );
  const strongest = (pixel) => "RGB"[pixel.indexOf(Math.max(...pixel.slice(0, 3)))];
  expect([front.pixel(70, 50), front.pixel(50, 30), back.pixel(30, 50)].map(strongest)).toEqual(["R", "G", "R"]);
  expect(left).toBe(false);
});

eachBackend((backend) => {
  test("an AABBHelper and a ClipHelper show in their colours, uncut", async () => {
    const picture = await run(backend, ({ cutaway, scene, snap }) => {
      scene.camera.eye = [3, 3, 6];
      const clip = new cutaway.Clip(scene, { pos: [0, -5, 0], dir: [0, 1, 0] });
      new cutaway.AABBHelper(scene, { target: new cutaway.Mesh(scene) });
      new cutaway.ClipHelper(scene, { clip, planeSize: [20, 20], color: [1, 0, 0] });
      return snap();
    });
    expect(picture.count(([r, g, b]) => g > 250 && r + b < 5)).toBeGreaterThan(400);
    expect(picture.count(([r, g, b]) => r > 250 && g + b < 5)).toBeGreaterThan(50);
  });
});
