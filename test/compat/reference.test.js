import { readFileSync } from "node:fs";
import { join } from "node:path";
import xeogl from "cutaway/xeogl";
import { describe, expect, test } from "vitest";
import { expectNear } from "../math/numbers.js";
import { defaultScene } from "./page.js";

const folder = process.env.CUTAWAY_SHARED;
/** What a running xeogl 0.9 has: classes, their defaults and their methods. */
const reference = folder ? JSON.parse(readFileSync(join(folder, "reference/xeogl-api.json"), "utf8")) : { classes: {} };

/** Where a default differs on purpose, and what it is here. */
const DIFFERENCES = {
  // xeogl's own pages give true for both.
  "Mesh.receiveShadow": true,
  "Object.castShadow": true,
  "Object.receiveShadow": true,
};

/** The reference has null where xeogl's getter gives nothing or throws, as it does for these when they are empty. */
const EMPTY_IN_XEOGL = ["Scene.aabb", "Path.length"];

const BUILT_IN = {
  Scene: (scene) => scene,
  Canvas: (scene) => scene.canvas,
  Spinner: (scene) => scene.canvas.spinner,
  Input: (scene) => scene.input,
  Viewport: (scene) => scene.viewport,
};

const nameOf = (signature) => signature.replace(/\(.*/, "");
const revive = (value) => (Array.isArray(value) ? value.map((x) => (typeof x === "string" ? Number(x) : x)) : value);

function expectDefault(actual, wanted, label) {
  const hint = typeof wanted === "string" && wanted.match(/^<(.*)>$/)?.[1];
  if (hint?.startsWith?.("xeogl.")) expect(actual.isType(hint), label).toBe(true);
  else if (hint?.startsWith?.("array of ")) expect(actual.length, label).toBe(Number(hint.slice(9)));
  else if (hint) expect(actual !== undefined, label).toBe(true);
  else if (wanted === null) expect(actual === null, label).toBe(true);
  else if (Array.isArray(wanted))
    expectNear(
      Array.from(actual, (x) => x + 0),
      revive(wanted),
      2e-5,
      label,
    );
  else expectNear(actual, wanted, 2e-5, label);
}

describe.runIf(folder)("xeogl's API", () => {
  test.each(Object.entries(reference.classes))("%s has its members and defaults", (name, described) => {
    const { scene, errors } = defaultScene();
    const type = xeogl[name];
    const isComponent = type === xeogl.Component || type.prototype instanceof xeogl.Component;
    const instance = BUILT_IN[name]?.(scene) ?? (isComponent ? new type({}) : new type({ camera: scene.camera }));
    expect(instance instanceof (xeogl[described.extends] ?? type)).toBe(true);
    if (isComponent) expect(instance.type).toBe(`xeogl.${name}`);
    expect(described.methods.map(nameOf).filter((method) => typeof instance[method] !== "function")).toEqual([]);

    for (const [property, wanted] of Object.entries(described.properties)) {
      const label = `${name}.${property}`;
      expect(property in instance, label).toBe(true);
      if (label in DIFFERENCES) expect([wanted, instance[property]]).toEqual([!DIFFERENCES[label], DIFFERENCES[label]]);
      else if (!EMPTY_IN_XEOGL.includes(label)) expectDefault(instance[property], wanted, label);
    }
    // What xeogl lets a page set can be set. Much of the rest can be too.
    for (const property of Object.keys(described.properties).filter((each) => !described.readOnly.includes(each))) {
      expect(Reflect.set(instance, property, instance[property]), `setting ${name}.${property}`).toBe(true);
    }
    for (const [preset, values] of Object.entries(described.presets ?? {})) {
      const material = new type({ preset });
      for (const [property, wanted] of Object.entries(values))
        expectDefault(material[property], wanted, `${preset}.${property}`);
    }
    if (described.defaultShape) {
      const shape = new type();
      expect(shape.primitive).toBe(described.defaultShape.primitive);
      expectDefault(shape.aabb, described.defaultShape.aabb, `${name}.aabb`);
    }
    expect(errors).toEqual([]);
  });

  test("the namespace has its functions, and math all but the cache, compression and kd-tree internals", () => {
    expect(reference.functions.map(nameOf).filter((name) => typeof xeogl[name] !== "function")).toEqual([]);
    const missing = reference.math.map(nameOf).filter((name) => !(name in xeogl.math));
    expect(missing.filter((name) => !/cache|decompress|octDecode|KDTree/i.test(name))).toEqual([]);
  });

  test("a scene starts with xeogl's lights and materials", () => {
    const { scene } = defaultScene();
    const { lights, material, ...presets } = reference.defaultScene;
    const ours = Object.values(scene.lights).map(({ type, dir, color, intensity }) => ({
      type,
      dir,
      color,
      intensity,
    }));
    expectNear(ours, lights);
    expect(scene.material.type).toBe(material);
    for (const [name, preset] of Object.entries(presets)) expect(scene[name].preset).toBe(preset);
  });
});
