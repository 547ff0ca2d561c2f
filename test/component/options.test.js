import { join } from "node:path";
import * as api from "cutaway";
import { BoxGeometry, Clip, DirLight, Mesh, MetallicMaterial, Scene, STLModel, loadModel } from "cutaway";
import ts from "typescript";
import { expect, test } from "vitest";
import { optionsOf } from "../../core/component/options";
import { isLibraryClass } from "../../core/component/registry";
import { root } from "../../scripts/paths.mjs";
import { quietScene } from "../materials/quiet-scene.js";

const TRIANGLE = new TextEncoder().encode("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");

test("an unknown key warns once, and names the class and the nearest option", () => {
  const { scene, warnings } = quietScene();
  for (const id of ["a", "b"]) new Clip(scene, { id, position: [0, 1, 0] });
  expect(warnings).toEqual(['[WARN] [xeogl.Clip a]: unknown option "position" is ignored; the nearest is "pos"']);
});

test.each([
  ["direction", "dir", DirLight],
  ["colour", "color", DirLight],
  ["colorise", "colorize", Mesh],
  ["pos", "position", Mesh],
  ["postion", "position", Mesh],
  ["ghost", "ghosted", Mesh],
  ["geomtery", "geometry", Mesh],
  ["YSIZE", "ySize", BoxGeometry],
  ["metalness", "metallic", MetallicMaterial],
  ["smooth", "smoothNormals", STLModel],
])("the nearest to %s is %s", (key, nearest, Class) => {
  const { scene, warnings } = quietScene();
  new Class(scene, { [key]: 1 });
  expect(warnings).toEqual([expect.stringContaining(`"${key}" is ignored; the nearest is "${nearest}"`)]);
});

test("a subclass, an undefined value and stored JSON are quiet", () => {
  const { scene, warnings } = quietScene();
  class Valve extends Mesh {
    get type() {
      return "Valve";
    }
  }
  new Valve(scene, { pressure: 3 }).destroy();
  const mesh = new Mesh(scene, { pressure: undefined, geometry: { type: "TorusGeometry", tube: 0.1 } });
  new Clip(mesh, { cap: true });
  new Scene(scene.json).destroy();
  expect(warnings).toEqual([]);
  expect(console.warn).not.toHaveBeenCalled();
});

test.each(Object.keys(api).filter((name) => /^build\w+Geometry$/.test(name)))("what %s gives is quiet", (name) => {
  const { scene, warnings } = quietScene();
  const ownKeys = optionsOf(api[name.slice("build".length)].prototype).filter(
    (key) => !optionsOf(api.Geometry.prototype).includes(key),
  );
  const options = Object.fromEntries(ownKeys.map((key) => [key, /center|origin/.test(key) ? [1, 2, 3] : 2]));
  expect(new api.Geometry(scene, api[name]({ ...options, id: "built" })).id).toBe("built");
  expect(warnings).toEqual([]);
});

test("loadModel takes the options of any format, and warns of others", async () => {
  const { scene, warnings } = quietScene();
  await loadModel(scene, TRIANGLE, { smoothNormals: true, hiddenTypes: [], variant: "red", edge: true });
  expect(warnings).toEqual([expect.stringContaining('"edge" is ignored; the nearest is "edges"')]);
});

/** Every exported component class, with the keys of its config type. */
async function configTypes() {
  const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent({ ...config, include: ["core"] }, ts.sys, root);
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();
  const found = [];
  for (const fileName of fileNames.filter((name) => !name.includes("/compat/"))) {
    for (const node of program.getSourceFile(fileName).statements.filter(ts.isClassDeclaration)) {
      const instance = checker.getTypeAtLocation(node);
      if (!instance.getProperty("_join")) continue;
      const Class = (await import(fileName))[node.name.text];
      if (!Class || !isLibraryClass(Class.prototype)) continue;
      const [cfg] = checker.getTypeOfSymbol(instance.symbol).getConstructSignatures()[0].parameters.slice(-1);
      const fallback = node.typeParameters?.[0].default;
      const type = fallback ? checker.getTypeFromTypeNode(fallback) : checker.getTypeOfSymbol(cfg);
      const keys = checker.getApparentType(checker.getNonNullableType(type)).getProperties();
      found.push({ Class, keys: keys.map(({ name }) => name) });
    }
  }
  return found;
}

test("every key of a class's config type is known; declare a missing one with @configKeys", async () => {
  const classes = await configTypes();
  expect(classes.length).toBeGreaterThan(70);
  const missing = classes.flatMap(({ Class, keys }) =>
    keys.filter((key) => !optionsOf(Class.prototype).includes(key)).map((key) => `${Class.name}: ${key}`),
  );
  expect(missing).toEqual([]);
}, 180_000);

// Last, since the layer changes the classes for good.
test("with the xeogl layer, nothing warns", async () => {
  const { scene, warnings } = quietScene();
  const { default: xeogl } = await import("cutaway/xeogl");
  new xeogl.Entity(scene, { metadata: {}, ownKey: 1 });
  expect(warnings).toEqual([]);
});
