import { describe, expect, test } from "vitest";
import { openPage } from "../harness/index.js";
import { expectNear } from "../math/numbers.js";
import { hasWholeMouse, openControl } from "./stage.js";

const CLICKS = [
  "picked",
  "pickedSurface",
  "pickedNothing",
  "doublePicked",
  "doublePickedSurface",
  "doublePickedNothing",
];

describe("dragging", () => {
  test("orbits, so that the model follows the hand, and carries on outside the canvas", async () => {
    const { drag, pose } = await openControl();
    await drag([100, 100], [400, 100]);
    expectNear(await pose(), [[-10, 0, 0], [0, 0, 0], [0, 1, 0], 10]);
    await drag([100, 50], [100, 150]);
    expectNear((await pose()).eye[1], 5);
  });

  const otherButtons = [
    ["right", "perspective"],
    ["middle", "ortho"],
  ];
  test.each([["shift", "perspective"], ...(hasWholeMouse ? otherButtons : [])])(
    "pans pixel for pixel with %s in %s",
    async (button, projection) => {
      const { drag, keyboard, canvasPosOf } = await openControl({}, { camera: { projection } });
      if (button === "shift") await keyboard.down("Shift");
      await drag([20, 20], [50, 35], button === "shift" ? "left" : button);
      if (button === "shift") await keyboard.up("Shift");
      expectNear(await canvasPosOf([0, 0, 0]), [130, 115]);
    },
  );

  test("with pivoting, turns about the point that was pressed and marks it", async () => {
    const { mouse, run, pose, surfaceAt, canvasPosOf } = await openControl({ pivoting: true });
    const point = await surfaceAt([112, 90]);
    const marker = () =>
      run(({ canvas }) => {
        const box = canvas.nextElementSibling?.matches("div") && canvas.nextElementSibling.getBoundingClientRect();
        return box ? [box.x + box.width / 2, box.y + box.height / 2] : null;
      });
    await mouse.move(112, 90);
    await mouse.down();
    await mouse.move(180, 140, { steps: 3 });
    expectNear(await marker(), [112, 90], 0.01);
    await mouse.up();
    expect(await marker()).toBe(null);
    expect((await pose()).eye[0]).toBeLessThan(-2);
    expectNear(await canvasPosOf(point), [112, 90], 1e-6);
  });

  test("in first person, turns the head and stops short of straight down", async () => {
    const { drag, pose } = await openControl({ firstPerson: true });
    for (let i = 0; i < 2; i++) await drag([100, 10], [150, 500]);
    const { eye, look, up } = await pose();
    expectNear(
      [eye, look[1], up[1]],
      [[0, 0, 10], -10 * Math.sin((89 * Math.PI) / 180), Math.cos((89 * Math.PI) / 180)],
    );
    expect(look[0]).toBeGreaterThan(0);
  });

  test("a throw carries on with inertia until the next press", async () => {
    const { mouse, pose } = await openControl({ inertia: 1 });
    await mouse.move(20, 100);
    await mouse.down();
    // Sent together, so that no pause comes before the release.
    await Promise.all([mouse.move(60, 100), mouse.up()]);
    expect(await pose()).not.toEqual(await pose());
    await mouse.down();
    expect(await pose()).toEqual(await pose());
    await mouse.up();
  });
});

describe.runIf(hasWholeMouse)("the wheel", () => {
  test.each([0.01, 1e5])("zooms by the same share at a distance of %d", async (distance) => {
    const { mouse, run, pose } = await openControl({}, { camera: { eye: [0, 0, distance] } });
    await run(({ scene }) => void (scene.camera.perspective.near = 1e-4));
    await mouse.move(30, 30);
    await mouse.wheel({ deltaY: -100 });
    expectNear((await pose()).eye[2] / distance, Math.exp(-0.15));
    await mouse.wheel({ deltaY: 100 });
    expectNear((await pose()).eye[2] / distance, 1);
  });

  test.each(["perspective", "ortho"])("with panToPointer, keeps the point under it still in %s", async (projection) => {
    const camera = { projection, eye: [3, 4, 8] };
    const { mouse, pose, surfaceAt, canvasPosOf } = await openControl({ panToPointer: true }, { camera });
    const point = await surfaceAt([112, 92]);
    await mouse.move(112, 92);
    for (let i = 0; i < 3; i++) await mouse.wheel({ deltaY: -200 });
    expectNear((await pose()).scale, 10 * Math.exp(-0.9));
    expectNear(await canvasPosOf(point), [112, 92], 1e-6);
  });

  test("with panToPivot, keeps the point still at which the last drag began", async () => {
    const { mouse, drag, run, pose, surfaceAt, canvasPosOf } = await openControl({ panToPointer: true });
    expect(await run(({ state: { control } }) => Object.assign(control, { panToPivot: true }).panToPointer)).toBe(
      false,
    );
    const point = await surfaceAt([115, 110]);
    await drag([115, 110], [160, 110]);
    const before = await canvasPosOf(point);
    await mouse.wheel({ deltaY: -300 });
    expect((await pose()).scale).toBeLessThan(7);
    expectNear(await canvasPosOf(point), before, 1e-6);
  });

  test("takes a walker through a wall, at one height", async () => {
    const { mouse, pose } = await openControl({ firstPerson: true, walking: true }, { camera: { eye: [0, 0.5, 1.3] } });
    await mouse.move(100, 120);
    for (let i = 0; i < 8 && (await pose()).eye[2] > 1; i++) await mouse.wheel({ deltaY: -300 });
    const { eye } = await pose();
    expect(eye[2]).toBeLessThan(1);
    expectNear(eye[1], 0.5);
  });

  test("scrolls the page only while the control is inactive", async () => {
    const page = await openPage();
    const { mouse, drag, run, pose } = await openControl({}, { page });
    await page.evaluate(() => (document.body.style.height = "3000px"));
    await mouse.move(100, 100);
    await mouse.wheel({ deltaY: 50 });
    const zoomed = await pose();
    expect([zoomed.eye[2] > 10, await page.evaluate(() => scrollY)]).toEqual([true, 0]);

    expect(await run(({ state, canvas }) => ((state.control.active = false), canvas.style.touchAction))).toBe("");
    await drag([100, 100], [150, 100]);
    await mouse.wheel({ deltaY: 50 });
    await page.waitForFunction(() => scrollY > 0);
    expect(await pose()).toEqual(zoomed);
  });
});

describe("picking", () => {
  test("a click picks, and a drag or the right button does not", async () => {
    const { mouse, drag, events } = await openControl({}, { listen: CLICKS });
    await mouse.click(100, 100);
    expect(await events()).toEqual(["picked box 1", "pickedSurface box 1"]);
    await mouse.click(10, 10);
    expect(await events()).toEqual(["pickedNothing"]);
    if (hasWholeMouse) await mouse.click(100, 100, { button: "right" });
    await drag([100, 100], [110, 100]);
    expect(await events()).toEqual([]);
  });

  test("a double click flies to the mesh, or to the whole scene", async () => {
    const { mouse, run, pose, events } = await openControl({}, { listen: CLICKS });
    await run(({ cutaway, scene }) => void new cutaway.Mesh(scene, { position: [20, 0, 0] }));
    await mouse.click(100, 100, { count: 2 });
    expect(await events()).toEqual(["doublePicked box 1", "doublePickedSurface box 1"]);
    expectNear((await pose()).eye, [0, 0, Math.sqrt(12)]);
    await mouse.click(3, 3, { count: 2 });
    expect(await events()).toEqual(["doublePickedNothing"]);
    expectNear((await pose()).look, [10, 0, 0]);
  });

  test("where no double click is wanted, both clicks pick at once", async () => {
    const { mouse, run } = await openControl({ doublePickFlyTo: false }, { listen: ["pick"] });
    await mouse.click(100, 100, { count: 2 });
    expect(await run(({ state }) => state.events.length)).toBe(2);
  });

  test("hovering tells of entering and leaving", async () => {
    const listen = ["hoverEnter", "hover", "hoverSurface", "hoverOut", "hoverLeave", "hoverOff"];
    const { mouse, events } = await openControl({}, { listen });
    const moveTo = async (x, y) => (await mouse.move(x, y), await events());
    await moveTo(300, 300);
    expect(await moveTo(100, 100)).toEqual(["hoverEnter box 1", "hover box 1", "hoverSurface box 1"]);
    expect(await moveTo(105, 100)).toEqual(["hover box 1", "hoverSurface box 1"]);
    expect(await moveTo(10, 10)).toEqual(["hoverOut box", "hoverLeave box", "hoverOff"]);
    await moveTo(100, 100);
    expect(await moveTo(300, 300)).toEqual(["hoverOut box", "hoverLeave box"]);
  });

  test("nothing is picked while nobody listens", async () => {
    const { mouse, drag, run, events } = await openControl();
    await run(({ scene, state }) => void (scene.pick = () => void state.events.push("pick")));
    await mouse.click(100, 100);
    await drag([90, 90], [150, 150]);
    await mouse.wheel({ deltaY: 100 });
    expect(await events()).toEqual([]);
  });

  test("a listener can destroy the scene", async () => {
    const { mouse, run } = await openControl({ doublePickFlyTo: false });
    await run(({ scene, state }) => void state.control.on("picked", () => scene.destroy()));
    await mouse.click(100, 100);
    await mouse.click(100, 100);
    expect(await run(({ scene, canvas }) => [scene.destroyed, canvas.style.touchAction])).toEqual([true, ""]);
  });
});

test("the control and Input follow the canvas to a new element", async () => {
  const { drag, run, pose } = await openControl({}, { page: await openPage() });
  await run(({ scene, state }) => {
    scene.canvas._replaceElement();
    scene.input.on("mousedown", (position) => state.events.push(position));
  });
  await drag([100, 100], [400, 100]);
  expectNear((await pose()).eye, [-10, 0, 0]);
  expect(await run(({ state, canvas }) => [state.events, canvas.isConnected])).toEqual([[[100, 100]], false]);
});
