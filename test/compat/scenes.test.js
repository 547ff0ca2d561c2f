import xeogl from "cutaway/xeogl";
import { describe, expect, test } from "vitest";
import { expectNear } from "../math/numbers.js";
import { defaultScene, heard } from "./page.js";

const MIDDLE = [400, 300];

/** The colours of the lights that the renderer is given. */
const shining = (scene) => [...scene.store.lights.values()].map(({ color }) => color);

describe("lights", () => {
  test("are reached by place too, which is no key", () => {
    const { scene } = defaultScene();
    scene.lights[1].color = [0.5, 0, 0];
    expect([shining(scene)[1], scene.lights[3], Object.keys(scene.lights).length]).toEqual([[0.5, 0, 0], undefined, 3]);
    const numbered = new xeogl.AmbientLight({ id: 1 });
    expect(scene.lights[1] === numbered).toBe(true);
  });

  test("of an Entity are the only ones of its scene, and follow their list", () => {
    const { scene } = defaultScene();
    const [first] = Object.values(scene.lights);
    const lights = new xeogl.Lights({ lights: [new xeogl.DirLight({ color: [0, 1, 0], space: "world" })] });
    const entity = new xeogl.Entity({ lights });
    first.intensity = 0.5;
    expect(shining(scene)).toEqual([[0, 1, 0]]);
    lights.lights = [first];
    expect([shining(scene), entity.lights.lights.length]).toEqual([[[0.5, 0.5, 0.5]], 1]);
  });
});

test("a list of clips cuts the corners off what is clippable, and a later list replaces it", () => {
  const { scene, errors } = defaultScene();
  const mesh = new xeogl.Mesh();
  const corners = [1, -1].map((side) => new xeogl.Clip({ pos: [side / 2, side / 2, 0], dir: [-side, -side, 0] }));
  const hits = () => [0.9, 0, -0.9].map((x) => Boolean(scene.pick({ origin: [x, x, 5], direction: [0, 0, -1] })));
  scene.clips.clips = corners;
  expect(hits()).toEqual([false, true, false]);
  scene.clips.clips = [corners[1]];
  expect([hits(), corners[0].active]).toEqual([[true, true, false], true]);
  mesh.clips = new xeogl.Clips({ clips: [corners[0]] });
  scene.clips.clips = ["nothing"];
  expect([hits(), errors.length]).toEqual([[false, true, true], 1]);
  mesh.clippable = false;
  expect([hits(), Object.keys(scene.clips)]).toEqual([[true, true, true], corners.map(({ id }) => id)]);
});

describe("the camera", () => {
  test("of an Entity, with its Lookat and its Frustum, is the scene's from then on", () => {
    const { scene, errors } = defaultScene();
    const view = new xeogl.Lookat({ eye: [0, 0, -4] });
    const project = new xeogl.Frustum({ left: -0.1, right: 0.1, bottom: -0.1, top: 0.1, near: 0.15, far: 1000 });
    const entity = new xeogl.Entity({ camera: new xeogl.Camera({ view, project }) });
    const { camera } = scene;
    expectNear([camera.projMatrix[0], scene.pick({ canvasPos: MIDDLE, pickSurface: true }).worldPos], [1.5, 0, 0, -1]);

    view.eye = [4, 0, 0];
    project.near = 0.3;
    expectNear([camera.eye, camera.projMatrix[0]], [4, 0, 0, 3]);
    entity.camera.view.rotateEyeY(90);
    expectNear(view.eye, [0, 0, -4]);
    expect(errors).toEqual([]);
  });

  test("takes a projection, or any Transform, as its project", () => {
    const { camera } = defaultScene().scene;
    const first = (camera.project = new xeogl.Ortho({ scale: 4 }));
    expect([camera.projection, camera.projMatrix[0]]).toEqual(["ortho", 0.5]);
    camera.project = new xeogl.Ortho({ scale: 8 });
    first.scale = 1;
    expect(camera.project.scale).toBe(8);
    camera.project = new xeogl.Scale({ xyz: [3, 1, 1] });
    expect([camera.projection, camera.projMatrix[0]]).toEqual(["customProjection", 3]);
  });

  test("follows the worldBoundary of an Entity along a curve", () => {
    const { scene } = defaultScene();
    const entity = new xeogl.Entity({ geometry: new xeogl.TorusGeometry(), transform: new xeogl.Translate() });
    const follow = new xeogl.CameraFollowAnimation({ worldBoundary: entity.worldBoundary, fitFOV: 35 });
    const curve = new xeogl.SplineCurve({
      points: [
        [-10, 0, 0],
        [0, 15, 0],
        [10, 0, 0],
      ],
    });
    curve.on("point", (point) => (entity.transform.xyz = point));
    curve.t = 0.5;
    expectNear(scene.camera.look, [0, 15, 0], 1e-6);
    const changes = heard(follow, "worldBoundary");
    follow.worldBoundary = null;
    expect(changes.map((boundary) => boundary === scene.worldBoundary)).toEqual([true]);
  });
});

test("a worldBoundary follows its model, and is made anew once destroyed", () => {
  defaultScene();
  const model = new xeogl.Model({ children: [{ type: "Mesh" }] });
  const boundary = model.worldBoundary;
  const updates = heard(boundary, "updated");
  model.position = [5, 0, 0];
  expectNear([updates.length, boundary.aabb, boundary.sphere], [1, 4, -1, -1, 6, 1, 1, 5, 0, 0, Math.sqrt(3)]);
  expectNear(model.children[0].localBoundary.center, [0, 0, 0]);
  boundary.destroy();
  const fresh = model.worldBoundary;
  expect([fresh.destroyed, fresh.center[0], model.numComponents]).toEqual([false, 5, 1]);
  model.destroy();
  expect(fresh.destroyed).toBe(true);
});

test("entities hang from a tree of transforms, which can be changed at any time", () => {
  defaultScene();
  const turn = new xeogl.Rotate({ xyz: [0, 1, 0], angle: 90 });
  const [left, right] = [-5, 5].map((x) => new xeogl.Translate({ parent: turn, xyz: [x, 0, 0] }));
  const entity = new xeogl.Entity({ transform: new xeogl.Scale({ parent: right, xyz: [1, 2, 1] }) });
  expectNear(entity.aabb, [-1, -2, -6, 1, 2, -4]);
  entity.transform = new xeogl.Scale({ parent: left, xyz: [1, 1, 2] });
  const { xyz } = left;
  xyz[0] += 1;
  left.xyz = xyz;
  expectNear(entity.aabb, [-2, -1, 3, 2, 1, 5]);
});

describe("models", () => {
  test("are built with the older method names, and placed by a transform", () => {
    defaultScene();
    const model = new xeogl.BuildableModel({ transform: new xeogl.Translate({ xyz: [0, 10, 0] }) });
    model.asset("plank", { type: "xeogl.BoxGeometry", xSize: 3 });
    model.asset("wood", { type: "xeogl.PhongMaterial", shininess: 30, diffuseMap: { rotate: 90 } });
    model.geometry("plank");
    model.material("wood");
    model.pos(1, 0, 0);
    model.axis(2, 0, 1);
    model.angles(0, 0, 90);
    const { material } = model.entity("first");
    expect([Object.keys(model.meshes), material.shininess, material.diffuseMap.rotate]).toEqual([["first"], 30, 90]);
    expectNear(model.worldBoundary.aabb, [0, 7, -1, 2, 13, 1]);
  });

  test("take an ID, an instance, a config or a type, and tell of it", () => {
    defaultScene();
    const model = new xeogl.Model();
    const [added, removed, updated] = ["added", "removed", "updated"].map((event) => heard(model, event));
    model.add([new xeogl.Mesh().id, new xeogl.Rotate(), { type: "xeogl.Scale" }, "xeogl.Translate", xeogl.Clip]);
    expect(added.map(({ type }) => type.slice(6))).toEqual(["Mesh", "Rotate", "Scale", "Translate", "Clip"]);
    expect(Object.keys(model.types.Rotate).length).toBe(1);
    model.removeAll();
    expect([removed.length, updated.length, model.numComponents, added[0].destroyed]).toEqual([5, 10, 0, false]);
  });
});

describe("meshes", () => {
  test("share the scene's defaults, and take the older names of emphasis", () => {
    const { scene } = defaultScene();
    const selectMaterial = new xeogl.EmphasisMaterial({ preset: "sepia", color: [1, 1, 0], alpha: 0.6 });
    const [plain, marked] = [new xeogl.Mesh(), new xeogl.Mesh({ selectMaterial, selected: true })];
    plain.material.diffuse = [1, 0, 0];
    expectNear(
      [scene.material.diffuse, marked.selectedMaterial.fillColor, marked.selectedMaterial.fillAlpha],
      [1, 0, 0, 1, 1, 0, 0.6],
    );
    expect([plain.selectMaterial.id, scene.selectMaterial.id]).toEqual(Array(2).fill("default.selectedMaterial"));
  });

  test("are picked through a mask, and tell of it under both names", () => {
    const { scene } = defaultScene();
    const [front] = [2, -2].map((z, i) => new xeogl.Mesh({ id: `m${i}`, position: [0, 0, z] }));
    const events = [heard(front, "pick"), heard(front, "picked")];
    const masks = [{}, { includeMeshes: ["m1"] }, { exclude: ["m0"] }, { excludeMeshes: ["m0", "m1"] }];
    expect(masks.map((mask) => scene.pick({ canvasPos: MIDDLE, ...mask })?.mesh.id)).toEqual([
      "m0",
      "m1",
      "m1",
      undefined,
    ]);
    expect(events.map((hits) => hits.length)).toEqual([1, 1]);
    expect(scene.pick({ canvasPos: MIDDLE, rayPick: true, include: ["m1"] }).worldPos[2]).toBeCloseTo(-1);
  });

  test("are bounded and switched by ID, GUID or entity type", () => {
    const { scene } = defaultScene();
    new xeogl.Mesh({ id: "a", entityType: "Wall", position: [-5, 0, 0] });
    new xeogl.Mesh({ id: "b", entityType: "Door", guid: "g" });
    const gizmo = new xeogl.Mesh({ position: [50, 0, 0], collidable: false });
    expectNear(
      [scene.getAABB(), scene.getAABB("g"), scene.getAABB(["Wall"])].map((box) => [box[0], box[3]]),
      [-6, 1, -1, 1, -6, -4],
    );
    expect([scene.setVisible(["Wall"], false), scene.setVisible("a", false), scene.visibleEntityIds]).toEqual([
      true,
      false,
      ["b"],
    ]);
    gizmo.collidable = true;
    expect([scene.aabb[3], gizmo.worldPositions[0]]).toEqual([51, 51]);
  });
});

test("a Geometry reads its storage hints back, and keeps automatic normals up to date", () => {
  defaultScene();
  const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0];
  const geometry = new xeogl.Geometry({ positions, quantized: true, combined: true, autoVertexNormals: true });
  expect([geometry.quantized, geometry.combined, [...geometry.positions]]).toEqual([true, true, positions]);
  expectNear(geometry.normals.slice(0, 3), [0, 0, 1]);
  geometry.positions = [0, 0, 0, 0, 0, 1, 1, 0, 0];
  expectNear(geometry.normals.slice(0, 3), [0, 1, 0]);
});
