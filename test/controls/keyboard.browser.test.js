import { expect, test } from "vitest";
import { openPage } from "../harness/index.js";
import { expectNear } from "../math/numbers.js";
import { openControl } from "./stage.js";

const HOME = { eye: [0, 0, 10], look: [0, 0, 0], up: [0, 1, 0] };

/** The sign of the change of each of the eye's coordinates while a key is held. */
async function effectOf(key, { run, hold, pose }) {
  await run(({ scene }, home) => void Object.assign(scene.camera, home), HOME);
  await hold(key);
  return (await pose()).eye
    .map((x, i) => (Math.abs(x - HOME.eye[i]) < 1e-9 ? "0" : x > HOME.eye[i] ? "+" : "-"))
    .join("");
}

test.each([
  ["qwerty", { w: "00-", s: "00+", a: "-00", d: "+00", z: "0+0", x: "0-0", q: "+0-", e: "-0-" }],
  ["azerty", { z: "00-", q: "-00", w: "0+0", a: "+0-" }],
  ["qwertz", { y: "0+0", z: "000", ArrowLeft: "+0-", ArrowDown: "0+-", "=": "00-", "-": "00+" }],
])("the keys of %s move the camera", async (keyboardLayout, effects) => {
  const stage = await openControl({ keyboardLayout });
  await stage.mouse.move(50, 50);
  for (const [key, effect] of Object.entries(effects)) expect(await effectOf(key, stage), key).toBe(effect);
});

test("a held key goes as far at any frame rate", async () => {
  const { mouse, keyboard, run } = await openControl();
  await mouse.move(60, 60);
  await keyboard.down("d");
  const distances = await run(({ scene }) =>
    [5, 50].map((deltaTime) => {
      const [start] = scene.camera.eye;
      for (let time = 0; time < 1000; time += deltaTime) scene.fire("tick", { deltaTime }, true);
      return scene.camera.eye[0] - start;
    }),
  );
  await keyboard.up("d");
  expectNear(distances, [5, 5]);
});

test("a walker keeps their height, whichever axis is up", async () => {
  const camera = { worldAxis: [1, 0, 0, 0, 0, 1, 0, -1, 0], eye: [0, -10, 4], up: [0, 0, 1] };
  const { mouse, hold, pose } = await openControl({ firstPerson: true, walking: true }, { camera });
  await mouse.move(70, 70);
  for (const key of ["w", "z"]) await hold(key);
  const { eye, look } = await pose();
  expect(eye[1]).toBeGreaterThan(-10);
  expectNear([eye[2], look[2]], [4, 0]);
});

test("the keys 1 to 6 show the scene from its sides", async () => {
  const { mouse, keyboard, run, events, pose } = await openControl();
  await run(({ cutaway, scene, state }) => {
    state.mesh.position = [100, 0, 0];
    state.control._flight = new cutaway.CameraFlightAnimation(scene, { duration: 0 });
  });
  await mouse.move(80, 80);
  const sides = [
    [1, 0, 0],
    [0, 0, 1],
    [-1, 0, 0],
    [0, 0, -1],
    [0, 1, 0],
    [0, -1, 0],
  ];
  for (const [i, side] of sides.entries()) {
    await keyboard.press(String(i + 1));
    await events();
    const { eye, look } = await pose();
    expectNear([look, eye.map((x, axis) => (x - look[axis]) / Math.sqrt(12))], [[100, 0, 0], side]);
  }
});

test("keys for a form field, a shortcut or another scene are left alone", async () => {
  const stage = await openControl({}, { page: await openPage() });
  const { mouse, keyboard, run } = stage;
  expect(await effectOf("w", stage), "before the canvas is pointed at").toBe("000");
  await run(({ cutaway, state }) => {
    const root = document.body.appendChild(document.createElement("div")).attachShadow({ mode: "open" });
    state.field = root.appendChild(document.createElement("input"));
    const canvas = document.body.appendChild(document.createElement("canvas"));
    canvas.style.cssText = "position: absolute; left: 300px; top: 0";
    state.other = new cutaway.CameraControl(new cutaway.Scene({ canvas, backend: "webgl2" })).scene;
    state.field.focus();
  });
  await mouse.move(50, 50);
  expect([await effectOf("w", stage), await run(({ state }) => state.field.value)]).toEqual(["000", "w"]);

  await mouse.click(50, 50);
  await keyboard.down("Control");
  expect(await effectOf("x", stage), "with Ctrl").toBe("000");
  await keyboard.up("Control");
  await mouse.move(250, 400);
  expect(await effectOf("w", stage), "after a click, wherever the mouse is").toBe("00-");
  expect(await run(({ state }) => state.other.camera.eye)).toEqual(HOME.eye);

  await mouse.move(350, 50);
  expect(await effectOf("w", stage), "over the other scene").toBe("000");
  expect(await run(({ state }) => state.other.camera.eye[2])).toBeLessThan(10);
});

test("Input reports the mouse and keys, and lets go of them when the window loses focus", async () => {
  const { mouse, keyboard, run, ticks } = await openControl({ active: false });
  await mouse.move(300, 300);
  await run(({ scene: { input }, state }) => {
    const names = "mouseenter mousedown mouseup mouseclicked mousewheel mouseleave keydown keyup";
    for (const name of names.split(" ")) input.on(name, (value) => state.events.push(`${name} ${value}`));
  });
  const held = () => run(({ scene: { input } }) => [input.mouseover, input.mouseDownLeft, input.keyDown[input.KEY_K]]);
  await mouse.move(20, 30);
  await mouse.click(20, 30);
  await mouse.wheel({ deltaY: -50 });
  // The page hears of a wheel that it cannot cancel some frames later.
  for (let i = 0; i < 100 && (await run(({ state }) => state.events.length)) < 5; i++) await ticks();
  await keyboard.press("ArrowUp");
  await mouse.down();
  await keyboard.down("k");
  expect(await held()).toEqual([true, true, true]);
  await run(() => dispatchEvent(new Event("blur")));
  expect(await held()).toEqual([true, false, false]);
  await run(({ scene }) => scene.input.setEnabled(false));
  await keyboard.up("k");
  await mouse.up();
  await mouse.click(20, 30);
  expect((await run(({ state }) => state.events)).join("; ")).toBe(
    "mouseenter 20,30; mousedown 20,30; mouseup 20,30; mouseclicked 20,30; mousewheel 1; keydown 38; keyup 38; mousedown 20,30; keydown 75",
  );
});

test("Input passes on a sensor's readings", async () => {
  const { run } = await openControl();
  const readings = await run(({ scene }) => {
    const seen = [];
    scene.input.on("deviceorientation", (reading) => seen.push(reading));
    dispatchEvent(Object.assign(new Event("deviceorientation"), { alpha: 1, beta: 2, gamma: 3, absolute: true }));
    return seen;
  });
  expect(readings).toEqual([{ alpha: 1, beta: 2, gamma: 3, absolute: true }]);
});
