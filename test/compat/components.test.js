import xeogl from "cutaway/xeogl";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { expectNear } from "../math/numbers.js";
import { defaultScene, heard, tasksDone } from "./page.js";

describe("components", () => {
  test("are found through their scene by ID, by type under either name, and in loops over the maps", () => {
    const { scene } = defaultScene();
    const material = new xeogl.PhongMaterial({ id: "paint" });
    new xeogl.Entity({ id: "door", material: "paint", geometry: new xeogl.Sphere() });
    expect(xeogl.scenes[scene.id].components.paint === material && xeogl.scene === scene).toBe(true);
    expect(["PhongMaterial", "xeogl.PhongMaterial"].map((type) => scene.types[type].paint.id)).toEqual([
      "paint",
      "paint",
    ]);
    expect(Object.keys(scene.types["xeogl.Entity"])).toEqual(["door"]);
    expect(Object.keys(scene.types)).not.toContain("PhongMaterial");
    const found = [];
    // eslint-disable-next-line no-prototype-builtins
    for (const id in scene.meshes) if (scene.meshes.hasOwnProperty(id)) found.push(id);
    expect(found).toEqual(["door"]);
  });

  test("get a freed ID again", () => {
    defaultScene();
    const [, second] = [0, 1, 2].map(() => new xeogl.Component());
    second.destroy();
    expect([second.id, new xeogl.Component().id]).toEqual([expect.stringMatching(/^__\d+$/), second.id]);
  });

  test("tell of changes until the subscription ends", () => {
    defaultScene();
    const entity = new xeogl.Entity();
    const materials = heard(entity, "material");
    const material = (entity.material = new xeogl.PhongMaterial({ id: "blue" }));
    const colors = [];
    const handle = material.on("diffuse", (color) => colors.push([...color]));
    material.diffuse = [0, 0, 1];
    material.off(handle);
    material.diffuse = [0, 1, 0];
    expect([materials.map(({ id }) => id), colors]).toEqual([["blue"], [[0, 0, 1]]]);
  });

  test("keep events for late subscribers, as cameras and clips keep their properties", () => {
    const { scene } = defaultScene();
    const clip = new xeogl.Clip({ pos: [1, 2, 3] });
    clip.fire("kept", 1);
    clip.fire("gone", 2, true);
    expectNear(
      [heard(clip, "kept"), heard(clip, "gone"), heard(clip, "pos"), heard(scene.camera, "eye")],
      [1, 1, 2, 3, 0, 0, 10],
    );
  });

  test("have meta, also named metadata, which is an object from the start", () => {
    defaultScene();
    const material = new xeogl.PhongMaterial({ metadata: { version: 1 } });
    const changes = heard(material, "meta");
    expect(material.meta).toEqual({ version: 1 });
    material.metadata = { version: 2 };
    const [first, second] = [new xeogl.Mesh(), new xeogl.Mesh()];
    first.meta.floor = 3;
    expect([changes, first.metadata, second.meta, second.json.meta]).toEqual([
      [{ version: 2 }],
      { floor: 3 },
      {},
      undefined,
    ]);
  });

  test("log through their scene", () => {
    const { scene, errors, warnings } = defaultScene();
    const quiet = vi.spyOn(console, "log").mockImplementation(() => {});
    onTestFinished(() => quiet.mockRestore());
    const logs = heard(scene, "log");
    const material = new xeogl.PhongMaterial({ id: "m" });
    for (const level of ["log", "warn", "error"]) material[level]("text");
    expect([...logs, ...warnings, ...errors]).toEqual(
      ["LOG", "WARN", "ERROR"].map((level) => `[${level}] [xeogl.PhongMaterial m]: text`),
    );
  });

  test("go with their owner, and leave those who held them on the defaults", () => {
    const { scene } = defaultScene();
    const owner = new xeogl.Component();
    const material = new xeogl.PhongMaterial(owner, { id: "m" });
    const entity = new xeogl.Entity({ material });
    const [own, all] = [heard(material, "destroyed"), heard(scene, "componentDestroyed")];
    owner.clear();
    expect([own, all.map(({ id }) => id), entity.material.id, owner.destroyed]).toEqual([
      [true],
      ["m"],
      "default.material",
      false,
    ]);
  });

  test("are shared by instance ID until all have given them back", () => {
    const { scene } = defaultScene();
    const maker = new xeogl.Component();
    const first = maker.create({ type: "xeogl.PhongMaterial", diffuse: [1, 0, 0] }, "red");
    const second = maker.create(xeogl.PhongMaterial, { diffuse: [0, 1, 0] }, "red");
    expect([first === second, ...second.diffuse]).toEqual([true, 1, 0, 0]);
    const giveBack = () => (scene.putSharedComponent(first), first.destroyed);
    expect([giveBack(), giveBack()]).toEqual([false, true]);
  });

  test("know their types", () => {
    defaultScene();
    const rotate = new xeogl.Rotate();
    const types = [xeogl.Component, "xeogl.Component", xeogl.Rotate, "xeogl.Transform", xeogl.Entity, "xeogl.Entity"];
    expect(types.map((type) => rotate.isType(type))).toEqual([true, true, true, true, false, false]);
    expect(rotate.superTypes).toEqual(["xeogl.Component", "xeogl.Transform"]);
    const older = ["xeogl.Entity", "xeogl.Sphere", "InputControl"].map((type) => [rotate.create({ type }), type]);
    expect(older.map(([made, type]) => made.isType(type) && made.type)).toEqual([
      "xeogl.Mesh",
      "xeogl.SphereGeometry",
      "xeogl.CameraControl",
    ]);
  });
});

describe("a page's subclass", () => {
  class Lamp extends xeogl.Component {
    get type() {
      return "Lamp";
    }
    init(cfg) {
      super.init(cfg);
      this.viewer = this.owner = "the page's own";
      this.updates = 0;
      this._bulb = new xeogl.Mesh(this, { material: new xeogl.PhongMaterial(this) });
      this.glow = cfg.glow;
      this.stand = cfg.stand;
    }
    set glow(value) {
      this._glow = value ?? [1, 1, 1];
      this._needUpdate();
    }
    set stand(component) {
      const on = { boundary: { callback: () => (this._bulb.position = this.stand.center), scope: this } };
      this._attach({ name: "stand", type: "xeogl.Mesh", component, on, onDetached: () => this.fire("fell") });
    }
    get stand() {
      return this._attached.stand;
    }
    _update() {
      this.updates++;
      this._bulb.material.emissive = this._glow;
    }
    getJSON() {
      return { glow: this._glow };
    }
  }

  test("is set up by init, listed, updated once a frame, saved, and made by name", async () => {
    const { scene, errors } = defaultScene();
    const lamp = new Lamp({ id: "lamp" });
    lamp.glow = [1, 0, 0];
    await tasksDone();
    expect([lamp.updates, ...lamp._bulb.material.emissive, lamp.viewer]).toEqual([1, 1, 0, 0, "the page's own"]);
    expect([Object.keys(scene.types.Lamp), lamp.isType("Lamp"), lamp.superTypes]).toEqual([
      ["lamp"],
      true,
      ["xeogl.Component"],
    ]);

    const { json } = lamp;
    expect(json).toEqual({ type: "Lamp", id: "lamp", glow: [1, 0, 0] });
    lamp.destroy();
    expect([scene.create(json) instanceof Lamp, Object.keys(scene.meshes).length, errors]).toEqual([true, 1, []]);
  });

  test("attaches to another component, until that goes", () => {
    const { errors } = defaultScene();
    const stand = new xeogl.Mesh({ id: "stand" });
    const lamp = new Lamp({ stand: "stand" });
    const falls = heard(lamp, "fell");
    stand.position = [0, 4, 0];
    lamp.stand = new xeogl.Clip();
    expect([lamp._bulb.position[1], lamp.stand.id, errors.length]).toEqual([4, "stand", 1]);
    stand.destroy();
    expect([lamp.stand, falls.length]).toEqual([undefined, 1]);
  });

  test("is found on the namespace before one has been made, and nothing else is", () => {
    const { scene, errors } = defaultScene();
    xeogl.Crate = class extends xeogl.Model {
      init(cfg) {
        super.init(cfg);
        this._addComponent(this.addChild(new xeogl.Mesh(this.scene, xeogl._apply({ id: "lid" }, {}))));
      }
    };
    onTestFinished(() => delete xeogl.Crate);
    expect(Object.keys(scene.create({ type: "xeogl.Crate" }).meshes)).toEqual(["lid"]);
    expect([scene.create({ type: "Function" }), scene.create({ type: "Viewer" }), errors.length]).toEqual([
      undefined,
      undefined,
      2,
    ]);
  });
});

test("a Viewer holds a scene, with xeokit's names for geometry and Fresnel", () => {
  const viewer = new xeogl.Viewer({ canvasId: "view" });
  const { scene } = viewer;
  const specularFresnel = new xeogl.Fresnel(scene, { leftColor: [1, 1, 1], rightColor: [0, 0, 0], power: 4 });
  const mesh = new xeogl.Mesh(scene, {
    geometry: new xeogl.ReadableGeometry(scene, xeogl.buildTorusGeometry({ radius: 1.5, tube: 0.5 })),
    material: new xeogl.PhongMaterial(scene, { specularFresnel }),
  });
  expect([mesh.viewer === viewer, viewer.camera === scene.camera, scene.canvas.transparent]).toEqual([
    true,
    true,
    true,
  ]);
  expectNear(
    [mesh.aabb, specularFresnel.edgeColor, specularFresnel.centerColor],
    [-2, -2, -0.5, 2, 2, 0.5, 1, 1, 1, 0, 0, 0],
  );
  viewer.destroy();
  expect([mesh.destroyed, defaultScene().scene.viewer]).toEqual([true, null]);
});

test("stats count what all scenes hold, and clear empties the default scene and destroys the rest", () => {
  const { components, memory } = xeogl.stats;
  const mesh = new xeogl.Mesh();
  const other = new xeogl.Scene();
  new xeogl.Model(other, { children: [{ type: "Mesh", geometry: { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0] } }] });
  expect({ ...components }).toEqual({ scenes: 2, models: 1, meshes: 2, objects: 3 });
  expect([memory.meshes, memory.positions, memory.uvs, memory.indices]).toEqual([2, 72 + 9, 48, 36 + 3]);
  xeogl.clear();
  expect([mesh.destroyed, other.destroyed, Object.keys(xeogl.scenes), components.meshes]).toEqual([
    true,
    true,
    ["default.scene"],
    0,
  ]);
  xeogl.scene.destroy();
});

test("webgl2: false warns", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  for (const webgl2 of [true, false]) new xeogl.Scene({ webgl2, preserveDrawingBuffer: true }).destroy();
  expect(warn.mock.calls).toEqual([[expect.stringContaining("webgl2: false has no effect")]]);
});
