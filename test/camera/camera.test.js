import { Camera, Frustum, Mesh, Transform, math } from "cutaway";
import { expect, test } from "vitest";
import { expectNear } from "../math/numbers.js";
import { makeScene, record } from "./stage.js";

test("fires an event for each property, and for the matrix that it changes", () => {
  const { camera } = makeScene();
  const [eyes, views, projections] = ["eye", "viewMatrix", "projMatrix"].map((event) => record(camera, event));
  camera.eye = [0, 0, 5];
  camera.ortho.scale = 3;
  expect([eyes.length, views.length, projections.length]).toEqual([1, 1, 0]);
  expect(views[0][14]).toBe(-5);

  camera.perspective.fov = 90;
  expectNear(projections[0][5], 1);
  camera.orbitYaw(10);
  expect(views.length).toBe(2);
});

test("only the scene's own camera asks for a frame", () => {
  const { scene, camera } = makeScene();
  const other = new Camera(scene);
  const { version } = scene.store;
  other.eye = [1, 2, 3];
  camera.frustum.left = -2;
  expect(scene.store.version).toBe(version);
  camera.projection = "frustum";
  expect(scene.store.version).not.toBe(version);
});

test.each([
  ["the eye at look", { eye: [-10, 0, 0], look: [-10, 0, 0] }],
  ["up along the view", { eye: [0, 10, 0], up: [0, 1, 0] }],
  ["up against the view", { eye: [0, 0, 10], up: [0, 0, -1] }],
])("stays sound with %s", (_, pose) => {
  const { camera, errors } = makeScene();
  Object.assign(camera, pose);
  for (const method of ["orbitYaw", "orbitPitch", "yaw", "pitch", "zoom"]) {
    expectNear(math.determinantMat4(camera.viewMatrix), 1);
    camera[method](10);
  }
  expect(errors).toEqual([]);
});

test("reports wrong values and keeps the old ones", () => {
  const { camera, errors } = makeScene();
  const before = [...camera.viewMatrix, ...camera.projMatrix];
  Object.assign(camera, { eye: [0, NaN, 0], up: [0, 0, 0], projection: "fisheye" });
  camera.perspective.near = 0;
  camera.orbitYaw(NaN);
  camera.pan([1, undefined, 0]);
  camera.zoom("far");
  expect(errors.map((message) => message.match(/: (\w+) must be/)[1]).join()).toBe(
    "eye,up,projection,near,angle,pan,zoom",
  );
  expect([...camera.viewMatrix, ...camera.projMatrix]).toEqual(before);
});

test("constrainPitch stops short of the pole, and lets the view come back", () => {
  const { camera } = makeScene();
  camera.constrainPitch = true;
  for (let i = 0; i < 100; i++) camera.orbitPitch(2);
  expectNear(math.angleVec3(camera.eye, [0, 1, 0]) * math.RADTODEG, 2);
  camera.orbitPitch(-88);
  expectNear(camera.eye, [0, 0, 10]);
});

test("zooms to any small distance, but never through look", () => {
  const { camera } = makeScene();
  camera.zoom(-9.99);
  camera.zoom(-1);
  expectNear(camera.eye, [0, 0, 0.01]);
});

test("projections follow the viewport's shape", () => {
  const { scene, camera } = makeScene();
  Object.assign(scene.viewport, { autoBoundary: false, boundary: [10, 20, 300, 100] });
  for (const { matrix } of [camera.perspective, camera.ortho]) expectNear(matrix[5] / matrix[0], 3);
  expect(scene.viewport._fromTop()).toEqual([10, 480, 300, 100]);
  scene.viewport.autoBoundary = true;
  expect(scene.viewport.boundary).toEqual([0, 0, 800, 600]);
  expectNear(camera.projMatrix[5] / camera.projMatrix[0], 4 / 3);
});

test("a Frustum is a Transform, whose planes can pass each other as they are set", () => {
  const { scene, errors } = makeScene();
  const frustum = new Frustum(scene, { bottom: -0.1, top: 0.1, near: 0.15, far: 1000 });
  Object.assign(frustum, { left: 1, right: 2 });
  expect(frustum.isType(Transform)).toBe(true);
  expectNear(frustum.leafMatrix, math.frustumMat4(1, 2, -0.1, 0.1, 0.15, 1000));
  expect(errors).toEqual([]);
});

test("a parallel view shows what lies behind the eye, and a model in millimetres", () => {
  const { scene, camera } = makeScene();
  const mesh = new Mesh(scene, { position: [0, 0, 50] });
  camera.projection = "ortho";
  expect(scene.pick({ canvasPos: [400, 300] })?.mesh).toBe(mesh);
  mesh.position = [0, 0, 3000];
  camera.eye = [0, 0, 5000];
  expect(scene.pick({ canvasPos: [400, 300] })?.mesh).toBe(mesh);
});

test.each(["perspective", "ortho", "frustum"])(
  "a ray through the canvas leads back to its pixel in %s",
  (projection) => {
    const { scene, camera } = makeScene();
    Object.assign(camera, { projection, eye: [1842030, 15, -5173290], look: [1842022, 10, -5173301] });
    Object.assign(scene.viewport, { autoBoundary: false, boundary: [100, 50, 400, 300] });
    const [origin, direction] = [[], []];
    math.canvasPosToWorldRay(camera, [120, 500], origin, direction);
    const point = math.addVec3(math.mulVec3Scalar(direction, 20), origin);
    expectNear(math.worldPosToCanvasPos(camera, point), [120, 500], 1e-6);
  },
);
