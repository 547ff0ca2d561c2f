import { DirLight, Group, Mesh, Motion, Scene, SpotLight } from "cutaway";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { expectNear } from "./near.js";

let scene;
beforeEach(() => (scene = new Scene()));
afterEach(() => {
  scene.destroy();
  vi.restoreAllMocks();
});

describe("definitions", () => {
  test("a repeating path with a turn that goes on for ever", () => {
    const mesh = new Mesh(scene, { position: [0, 0, 7] });
    mesh.motion = new Motion({
      position: { 0: { x: 0, y: 1 }, 1: { x: 1 }, 2: { x: -1, y: 0 }, 3: { x: -0.5 }, 4: { x: 0, y: 1 } },
      rotation: { 0: { x: 0, z: 0 }, 1: { x: 90, z: 45 }, envelope: { behavior: "offset" } },
      envelope: { behavior: "repeat" },
    });
    scene.evaluate(6);
    expectNear(mesh.position, [-1, 0, 7]);
    expectNear(mesh.rotation, [540, 0, 270]);
  });

  test("the defaults of envelopes and keys apply to those made later", () => {
    const motion = new Motion({ in_behavior: "reset", out_behavior: "repeat" }, { shape: "step" });
    motion.setKey("pos", "x", 1, 5);
    expect(motion.setKey("pos", "x", { time: 2, value: 9, tension: 0.5 })).toMatchObject({
      shape: "step",
      tension: 0.5,
    });
    expect(motion.setKey("pos", "x", 3, 11, { shape: "line" }).shape).toBe("line");
    expect([0, 1.5, 2.5, 3.5].map((time) => motion.evaluate(time)[0][0])).toEqual([0, 5, 10, 5]);
  });

  test("JSON text, arrays, lone numbers, key options and lists of times", () => {
    const definition = {
      scale: { 0.5: [1, 2, 3], 1.5: [3, 4, { value: 9, shape: "step" }] },
      fov: { 0: 30, 2: 50 },
      pos: { y: { time: [0, 4], value: [0, 8], tcb: [1, 0, 0, 1, 0, 0], out: "reset" } },
    };
    const motion = new Motion(JSON.stringify(definition));
    const [position, , scale, fov] = motion.evaluate(1);
    expectNear([position[1], ...scale, fov[3]], [1.25, 2, 3, 3, 40]);
    expect(motion.evaluate(5)[0][1]).toBe(0);
  });

  test("its JSON makes the same motion", () => {
    const motion = new Motion({ rot: { 0: { y: 0 }, 1: { y: 9 } }, 12: { 0: { 5: 1 } }, key: { tension: 0.3 } });
    motion.setBehavior("rot", "y", "linear", "oscillate");
    const copy = new Motion(JSON.stringify(motion));
    for (const time of [-1, 0.3, 1.2]) expect(copy.evaluate(time)).toEqual(motion.evaluate(time));
  });

  test("load fetches JSON, and names a file that is something else", async () => {
    const motion = await Motion.load('data:application/json,{"intensity":{"0":4}}');
    expect(motion.evaluate(0)[7][3]).toBe(4);
    await expect(Motion.load("data:,hello")).rejects.toThrow("data:,hello: it is neither JSON nor XML");
  });

  test.each([
    [{ postion: { 0: { x: 1 } } }, /controller ID must be .* not "postion"/],
    [{ pos: { 0: { w: 1 } } }, /motion ID must be .* not "w"/],
    [{ pos: { soon: { x: 1 } } }, /entry of "pos" must be a time/],
    [{ pos: { x: { time: [0, 1], value: [1] } } }, "pos.x has 2 times but 1 values"],
    [{ envelope: { behavior: "loop" } }, /behavior must be/],
    ["{ pos", /not valid JSON/],
    ["walk.json", /outside a page/],
  ])("%j is refused", (definition, message) => {
    expect(() => new Motion(definition)).toThrow(message);
  });
});

describe("methods", () => {
  test("names and numbers reach the same envelope, which drives nothing until it has a key", () => {
    const motion = new Motion();
    expect(motion.envelope("rotation", "z")).toBe(motion.envelope(1, 2));
    expect(motion.evaluate(0)).toEqual([]);
  });

  test("setArray and setBehaviorArray go by motion ID", () => {
    const motion = new Motion();
    expect(motion.setArray("pos", 0, [1, 2, 3]).map(({ value }) => value)).toEqual([1, 2, 3]);
    motion.setArray("pos", 1, Float32Array.of(2, 3, 4));
    motion.setBehaviorArray("pos", ["reset", "linear"], "offset");
    expectNear(motion.evaluate(-1)[0], [0, 1, 3]);
    expectNear(motion.evaluate(2.5)[0], [3.5, 4.5, 5.5]);
  });

  test("apply calls a target's control for each value", () => {
    const motion = new Motion({ scl: { 0: { y: 2 } }, 40: { 0: { 9: 5 } } });
    const target = { control: vi.fn() };
    motion.apply(0, target);
    expect(target.control.mock.calls.sort()).toEqual([
      [2, 1, 2],
      [40, 9, 5],
    ]);
    expect(() => motion.apply(0, {})).toThrow(/control method/);
  });
});

describe("scene.evaluate", () => {
  test("moves a group's meshes where a pick finds them", () => {
    const mesh = new Mesh(scene);
    new Group(scene, { children: [mesh], motion: { pos: { 0: { x: 0 }, 2: { x: 20 } }, scl: { 0: { z: 3 } } } });
    scene.evaluate(1);
    const hit = scene.pick({ origin: [10, 0, 9], direction: [0, 0, -1], pickSurface: true });
    expectNear(hit.worldPos, [10, 0, 3]);
  });

  test("a camera keeps its target until it has a rotation", () => {
    const { camera } = scene;
    camera.motion = new Motion({ pos: { 0: [3, 0, 4] }, fov: { 0: 35 }, nearclip: { 0: 2 }, farclip: { 0: 90 } });
    scene.evaluate(0);
    expectNear([...camera.eye, ...camera.look], [3, 0, 4, 0, 0, 0]);
    expect(camera.perspective).toMatchObject({ fov: 35, near: 2, far: 90 });
    camera.motion = new Motion({ rot: { 0: { y: 90 } }, lens: { 0: { v: 16 } } });
    scene.evaluate(0);
    expectNear([...camera.look, ...camera.up, camera.perspective.fov], [-2, 0, 4, 0, 1, 0, 90]);
  });

  test("lights take what they have of position, direction and intensity", () => {
    const motion = new Motion({ pos: { 0: { y: 5 } }, rot: { 0: { x: -90 } }, intensity: { 0: 0, 1: 2 } });
    const [spot, sun] = [new SpotLight(scene, { motion, dir: [1, 0, 0] }), new DirLight(scene, { motion })];
    scene.evaluate(0.25);
    expectNear([...spot.pos, ...spot.dir, spot.intensity], [1, 5, 1, 0, -1, 0, 0.5]);
    expectNear(sun.dir, [0, -1, 0]);
    expect("pos" in sun).toBe(false);
  });

  test("a motion at rest, removed or destroyed moves nothing", () => {
    const motion = new Motion({ pos: { 0: { x: 0 }, 1: { x: 1 } } });
    const meshes = [0, 1, 2].map(() => new Mesh(scene, { motion }));
    const moves = meshes.map((mesh) => vi.spyOn(mesh, "position", "set"));
    meshes[1].motion = null;
    meshes[2].destroy();
    scene.evaluate(2);
    scene.evaluate(3);
    expect(moves.map((spy) => spy.mock.calls.length)).toEqual([1, 0, 0]);
  });

  test("a wrong motion is reported, and the old one stays", () => {
    const logged = vi.spyOn(console, "error").mockImplementation(() => {});
    const motion = new Motion();
    const mesh = new Mesh(scene, { motion });
    mesh.motion = { spin: {}, pos: 3 };
    expect(logged.mock.calls[0][0]).toMatch(/motion is not valid/);
    expect(mesh.motion).toBe(motion);
  });

  test("a mesh has no field for motions or events until it uses them", () => {
    const mesh = new Mesh(scene);
    expect(mesh.motion).toBeNull();
    expect(Object.keys(mesh).filter((name) => /motion|event|handler/i.test(name))).toEqual([]);
  });
});
