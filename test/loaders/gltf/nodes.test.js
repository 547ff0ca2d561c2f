import { loadModel } from "cutaway";
import { describe, expect, test } from "vitest";
import { rounded, watchScene } from "../watch.js";
import { GltfWriter, oneTriangle } from "./fixtures.js";

const watched = watchScene();
const load = (writer, options) => loadModel(watched.scene, writer.file(), options);
const QUARTER_ABOUT_Y = [0, Math.SQRT1_2, 0, Math.SQRT1_2];

describe("nodes", () => {
  test("keep their tree, names, extras and transforms", async () => {
    const writer = new GltfWriter();
    const mesh = writer.mesh(writer.triangle());
    const bolt = writer.add("nodes", {
      name: "bolt",
      mesh,
      extras: { size: "M8" },
      rotation: QUARTER_ABOUT_Y,
      scale: [2, 3, 1],
    });
    writer.root({ name: "pump", mesh, children: [bolt], matrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 5e6, 0, 0, 1] });
    const [pump] = (await load(writer)).children;
    expect([pump, ...pump.children].map(({ type, name }) => `${type} ${name}`)).toEqual([
      "xeogl.Group pump",
      "xeogl.Mesh pump",
      "xeogl.Mesh bolt",
    ]);
    const [own, child] = pump.children;
    expect([child.meta, child.geometry]).toEqual([{ size: "M8" }, own.geometry]);
    expect(rounded(child.aabb)).toEqual([5e6, 0, -2, 5e6, 3, 0]);
  });

  test("named __proto__, or with nulls for what is absent, are as any other", async () => {
    const writer = oneTriangle();
    Object.assign(writer.json.nodes[0], { name: "__proto__", children: null, rotation: [0, 0, 0, 0] });
    const model = await load(writer, { handleNode: (node, actions) => (actions.createObject = { id: node.name }) });
    expect(Object.entries(model.meshes).map(([id, mesh]) => [id, mesh.name])).toEqual([["__proto__", "__proto__"]]);
  });

  test("nest 10,000 deep", async () => {
    const writer = oneTriangle();
    for (let i = 0; i < 10_000; i++) writer.add("nodes", { children: [i], translation: [1, 0, 0] });
    writer.json.scenes[0].nodes = [10_000];
    const model = await load(writer);
    expect(model.aabb[0]).toBe(10_000);
    model.destroy();
    expect(watched.scene.objects).toEqual({});
  });

  test("with two parents appear under both", async () => {
    const writer = oneTriangle();
    writer.root({ children: [0], translation: [4, 0, 0] });
    expect(Object.values((await load(writer)).meshes).map((mesh) => mesh.aabb[0])).toEqual([0, 4]);
  });

  test("with GPU instances become a mesh each, within the node's transform", async () => {
    const writer = oneTriangle();
    const TRANSLATION = writer.accessor([0, 0, 0, 3, 0, 0], "VEC3");
    const ROTATION = writer.accessor([0, 0, 0, 1, ...QUARTER_ABOUT_Y], "VEC4");
    Object.assign(writer.json.nodes[0], {
      scale: [2, 2, 2],
      extensions: { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION, ROTATION } } },
    });
    expect(Object.values((await load(writer)).meshes).map((mesh) => rounded(mesh.aabb))).toEqual([
      [0, 0, 0, 2, 2, 0],
      [6, 0, -2, 6, 2, 0],
    ]);
  });

  test.each([
    ["an opaque material", "OPAQUE", {}, [1, 0.2, 0, 1]],
    ["a material that blends", "BLEND", {}, [1, 0.2, 0, 0.4]],
    ["lambertMaterials", "BLEND", { lambertMaterials: true }, [0.5, 0.1, 0, 0.2]],
  ])("with coloured instances tint %s", async (_, alphaMode, options, tint) => {
    const writer = new GltfWriter();
    const pbrMetallicRoughness = { baseColorFactor: [0.5, 0.5, 0.5, 0.5] };
    writer.show(writer.triangle({ material: writer.add("materials", { alphaMode, pbrMetallicRoughness }) }));
    const _COLOR_0 = writer.accessor(Uint8Array.of(0, 0, 0, 255, 255, 51, 0, 102), "VEC4", { normalized: true });
    writer.json.nodes[0].extensions = { EXT_mesh_gpu_instancing: { attributes: { _COLOR_0 } } };
    const [black, orange] = Object.values((await load(writer, options)).meshes);
    expect(rounded(black.colorize.slice(0, 3))).toEqual([0, 0, 0]);
    expect(rounded([...orange.colorize.slice(0, 3), orange.opacity])).toEqual(tint);
    expect(watched.warnings).toEqual([]);
  });
});

describe("scenes", () => {
  const writer = new GltfWriter();
  writer.json.nodes = [{ name: "open" }, { name: "shut" }];
  Object.assign(writer.json, { scene: 1, scenes: ["Open", "Shut"].map((name, i) => ({ name, nodes: [i] })) });

  test("the default one shows, or the one asked for", async () => {
    const model = await load(writer);
    expect([model.scenes, model.children[0].name]).toEqual([["Open", "Shut"], "shut"]);
    expect((await load(writer, { sceneIndex: 0 })).children[0].name).toBe("open");
  });

  test("one that is not there is refused", () =>
    watched.expectRefusal(load(writer, { sceneIndex: 2 }), /scene 2 is out of range/));

  test("with none, the nodes that have no parent show", async () => {
    const loose = oneTriangle();
    loose.add("nodes", { name: "top", children: [0] });
    delete loose.json.scenes;
    expect((await load(loose)).children.map(({ name }) => name)).toEqual(["top"]);
  });
});

describe("cameras", () => {
  function withCamera(camera) {
    const writer = oneTriangle();
    writer.root({
      name: "side",
      camera: writer.add("cameras", camera),
      translation: [8, 0.5, 0],
      rotation: QUARTER_ABOUT_Y,
    });
    return writer;
  }

  test("a perspective one gives its pose and lens, and moves with the model", async () => {
    const model = await load(
      withCamera({ type: "perspective", perspective: { yfov: Math.PI / 4, znear: 0.5, zfar: 90 } }),
    );
    const { camera } = watched.scene;
    model.position = [0, 0, 1];
    model.cameras[0].apply();
    expect(model.cameras.map(({ name, projection }) => [name, projection])).toEqual([["side", "perspective"]]);
    expect(rounded([...camera.eye, ...camera.look, ...camera.up])).toEqual([8, 0.5, 1, 0.5, 0.5, 1, 0, 1, 0]);
    expect(camera.perspective).toMatchObject({ fov: 45, fovAxis: "y", near: 0.5, far: 90 });
  });

  test("an orthographic one shows twice its ymag from top to bottom", async () => {
    const model = await load(
      withCamera({ type: "orthographic", orthographic: { xmag: 9, ymag: 4, znear: 0, zfar: 20 } }),
    );
    model.cameras[0].apply();
    expect(watched.scene.camera.projection).toBe("ortho");
    expect(watched.scene.camera.projMatrix[5]).toBeCloseTo(1 / 4);
  });
});

describe("lights", () => {
  function withLights(lights) {
    const writer = oneTriangle();
    writer.json.extensions = { KHR_lights_punctual: { lights } };
    for (const light of lights.keys()) {
      writer.root({
        translation: [1, 2, 3],
        rotation: QUARTER_ABOUT_Y,
        extensions: { KHR_lights_punctual: { light } },
      });
    }
    return writer;
  }
  const lightsOf = (model) => Object.values(model.components).filter(({ type }) => type.endsWith("Light"));
  const three = withLights([
    { type: "directional", intensity: Math.PI, color: [1, 0, 0] },
    { type: "point", range: 7 },
    { type: "spot", spot: { outerConeAngle: Math.PI / 2 } },
  ]);

  test("shine from their nodes, follow them, and go out with the model", async () => {
    const model = await load(three);
    const [sun, bulb, spot] = lightsOf(model);
    expect([rounded(sun.dir), [...sun.color], sun.intensity, sun.space]).toEqual([[-1, 0, 0], [1, 0, 0], 1, "world"]);
    expect(bulb).toMatchObject({ type: "xeogl.PointLight", range: 7, quadraticAttenuation: 1 });
    expect(spot).toMatchObject({ innerAngle: 0, outerAngle: 90 });
    model.position = [10, 0, 0];
    expect([...bulb.pos]).toEqual([11, 2, 3]);
    model.visible = false;
    expect(sun.intensity).toBe(0);
  });

  test("can be left out", async () => expect(lightsOf(await load(three, { ignoreLights: true }))).toEqual([]));

  test("beyond what a scene can hold are left out with one warning", async () => {
    const model = await load(withLights(Array(50).fill({ type: "point" })));
    expect(lightsOf(model).length).toBeGreaterThan(8);
    expect(watched.warnings).toEqual([expect.stringContaining("lights are left out")]);
  });
});
