import { expect, test } from "vitest";
import { chromiumOnly, openPage } from "../harness/index.js";
import { expectNear } from "../math/numbers.js";
import { openControl } from "./stage.js";

async function openTouch(config, listen) {
  const page = await openPage("/", { viewport: { hasTouch: true } });
  const stage = await openControl(config, { page, listen });
  const session = await page.createCDPSession();
  const send = (type, points) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints: points.map(([x, y], id) => ({ x, y, id })) });
  /** Puts fingers down at the first list of points, moves them through the others, and lifts them. */
  async function touch(first, ...others) {
    // Sent together, so that a busy machine puts no pause between them.
    await Promise.all([
      send("touchStart", first),
      ...others.map((points) => send("touchMove", points)),
      send("touchEnd", []),
    ]);
  }
  return { ...stage, session, touch };
}

chromiumOnly(() => {
  test("one finger orbits, two pan, and a pinch zooms about its middle", async () => {
    const { touch, pose, surfaceAt, canvasPosOf } = await openTouch({ panToPointer: true });
    await touch([[50, 100]], [[100, 100]], [[150, 100]]);
    expectNear((await pose()).eye[0], -5);

    const point = await surfaceAt([110, 95]);
    await touch(
      [
        [90, 95],
        [130, 95],
      ],
      [
        [90, 125],
        [130, 125],
      ],
    );
    expectNear([await canvasPosOf(point), (await pose()).scale], [110, 125, 10], 1e-6);
    await touch(
      [
        [90, 125],
        [130, 125],
      ],
      [
        [70, 125],
        [150, 125],
      ],
    );
    expectNear([await canvasPosOf(point), (await pose()).scale], [110, 125, 5], 1e-6);
  });

  test("a tap picks though the finger slips, and two fingers do not", async () => {
    const { touch, events, pose } = await openTouch({}, ["picked", "doublePicked"]);
    await touch([[100, 100]], [[104, 103]]);
    expect(await events()).toEqual(["picked box 1"]);
    await touch([
      [95, 100],
      [105, 100],
    ]);
    expect([await events(), (await pose()).eye]).toEqual([[], [0, 0, 10]]);
    await Promise.all([touch([[100, 100]]), touch([[108, 104]])]);
    expect(await events()).toEqual(["doublePicked box 1"]);
  });

  test("a finger scrolls the page while the control is inactive", async () => {
    const { page, touch, pose } = await openTouch({ active: false });
    await page.evaluate(() => (document.body.style.height = "3000px"));
    await touch([[100, 180]], [[100, 120]], [[100, 40]]);
    await page.waitForFunction(() => scrollY > 0);
    expect((await pose()).eye).toEqual([0, 0, 10]);
  });

  test("a pen orbits", async () => {
    const { session, pose } = await openTouch();
    for (const [type, x, buttons] of [
      ["mousePressed", 50, 1],
      ["mouseMoved", 150, 1],
      ["mouseReleased", 150, 0],
    ]) {
      await session.send("Input.dispatchMouseEvent", { type, x, y: 100, button: "left", buttons, pointerType: "pen" });
    }
    expectNear((await pose()).eye[0], -5);
  });
});
