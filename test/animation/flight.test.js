import { Camera, CameraFlightAnimation, CameraFollowAnimation, Mesh, SplineCurve, Translate, math } from "cutaway";
import { describe, expect, test, vi } from "vitest";
import { makeScene, record } from "../camera/stage.js";
import { expectNear } from "../math/numbers.js";

function makeFlight(config) {
  const stage = makeScene();
  return { ...stage, flight: new CameraFlightAnimation(stage.scene, config) };
}

/** The greatest normalised device coordinate of a box's corners, across the screen and in depth. */
function extentsOf(aabb, camera) {
  const clip = math.transformOBB3(camera.projMatrix, math.transformOBB3(camera.viewMatrix, math.AABB3ToOBB3(aabb)));
  const most = (...axes) =>
    Math.max(...clip.map((value, i) => (axes.includes(i % 4) ? Math.abs(value / clip[i | 3]) : 0)));
  return { across: most(0, 1), depth: most(2) };
}

describe("CameraFlightAnimation", () => {
  test("takes its duration, ends exactly there, and then calls back", () => {
    const { flight, camera, pass } = makeFlight({ duration: 1 });
    const target = { eye: [5, 6, 7], look: [1, 2, 3], up: [0, 0, 1] };
    const [started, stopped, arrived] = [record(flight, "started"), record(flight, "stopped"), vi.fn()];
    flight.flyTo(target, arrived, flight);
    pass(900);
    expect([flight.flying, arrived.mock.calls.length]).toEqual([true, 0]);
    pass(200);
    expect([started, stopped, arrived.mock.contexts]).toEqual([[target], [true], [flight]]);
    expectNear([camera.eye, camera.look, camera.up], target, 0);
  });

  test("goes around a model to its far side, and turns on the spot without moving the eye", () => {
    const { flight, camera, pass } = makeFlight();
    const distances = [];
    const subscription = camera.on("viewMatrix", () => distances.push(math.lenVec3(camera.eye)));
    flight.flyTo({ eye: [0, 0, -10] });
    pass(600);
    flight.flyTo({ look: [10, 0, -10] });
    pass(600);
    camera.off(subscription);
    expect(distances.length).toBeGreaterThan(80);
    expectNear([Math.min(...distances), Math.max(...distances)], [10, 10]);
  });

  test("stop calls back and cancel does not, and both leave the camera where it is", () => {
    const { flight, camera, pass } = makeFlight();
    for (const [end, calls] of [
      ["stop", 1],
      ["cancel", 0],
    ]) {
      const callback = vi.fn();
      flight.flyTo({ eye: [0, 0, 100] }, callback);
      pass(100);
      flight[end]();
      const { eyeLookDist } = camera;
      pass(1000);
      expect([callback.mock.calls.length, camera.eyeLookDist, eyeLookDist < 90]).toEqual([calls, eyeLookDist, true]);
    }
  });

  test("a callback can start the next flight", () => {
    const { flight, camera, pass } = makeFlight();
    flight.flyTo({ eye: [0, 0, 20] }, () => flight.flyTo({ eye: [0, 0, 30] }));
    pass(1100);
    expectNear(camera.eye, [0, 0, 30]);
  });

  test("takes a component, an ID, a list, a box or nothing, and stands a diagonal away as xeogl does", () => {
    const { flight, scene, camera } = makeFlight();
    const mesh = new Mesh(scene, { id: "pump", position: [3, 4, 5] });
    for (const target of [mesh, "pump", ["pump"], mesh.aabb, { aabb: mesh.aabb }, scene, undefined]) {
      Object.assign(camera, { eye: [0, 0, 10], look: [0, 0, 0] });
      flight.jumpTo(target);
      expectNear([camera.look, camera.eye], [3, 4, 5, 3, 4, 5 + Math.sqrt(12)]);
    }
  });

  const cases = ["perspective", "ortho"].flatMap((projection) => [1e-4, 1, 1e6].map((size) => [projection, size]));
  test.each(cases)("fits a model in %s at a size of %d, in any shape of viewport", (projection, size) => {
    for (const [boundary, fov] of [
      [[0, 0, 800, 200], 60],
      [[0, 0, 200, 600], 60],
      [[0, 0, 600, 600], 15],
    ]) {
      const { flight, scene, camera, pass } = makeFlight();
      Object.assign(scene.viewport, { autoBoundary: false, boundary });
      Object.assign(camera, { projection, eye: [3, 4, 5] });
      camera.perspective.fov = fov;
      const aabb = [10, 10, 10, 11, 13, 12].map((x) => x * size);
      flight.flyTo({ aabb });
      pass(600);
      const { across, depth } = extentsOf(aabb, camera);
      expect(across).toBeGreaterThan(0.5);
      expect(Math.max(across, depth)).toBeLessThan(1 + 1e-9);
    }
  });

  test("without fit it keeps its distance, with trail it faces the way it goes, and it looks at a poi", () => {
    const { flight, camera } = makeFlight({ fit: false, trail: true });
    flight.jumpTo({ aabb: [19, -1, -1, 23, 1, 1], poi: [20, 0, 0] });
    expectNear([camera.eye, camera.look], [10, 0, 0, 20, 0, 0]);
  });

  test("fits a flat box, centres a point, and stays put for an empty scene", () => {
    const { flight, camera, errors } = makeFlight();
    const callback = vi.fn();
    flight.flyTo(undefined, callback);
    expect([callback.mock.calls.length, flight.flying]).toEqual([1, false]);
    flight.jumpTo([1, 1, 1, 1, 1, 1]);
    expectNear(camera.eye, [1, 1, 11]);
    flight.jumpTo([0, 0, 0, 4, 3, 0]);
    expectNear(camera.eye, [2, 1.5, 5]);
    expect(errors).toEqual([]);
  });

  test("reports a wrong target and stays put", () => {
    const { flight, camera, errors, pass } = makeFlight();
    flight.flyTo("nothing");
    flight.flyTo({ eye: [NaN, 0, 0] });
    pass(600);
    expect(errors).toEqual([
      expect.stringMatching(/names no component.*"nothing"/),
      expect.stringMatching(/eye must be 3 finite/),
    ]);
    expectNear(camera.eye, [0, 0, 10]);
  });
});

describe("CameraFollowAnimation", () => {
  test("keeps a mesh that rides a curve fitted, from the direction that the user orbits to", () => {
    const { scene, camera } = makeScene();
    const mesh = new Mesh(scene, { transform: new Translate(scene) });
    new CameraFollowAnimation(scene, { target: mesh, fitFOV: 35 });
    const curve = new SplineCurve(scene, {
      points: [
        [-10, 0, 0],
        [-5, 15, 0],
        [20, 15, 0],
        [10, 0, 0],
      ],
    });
    curve.on("point", (point) => (mesh.transform.xyz = point));
    camera.orbitYaw(90);
    curve.t = 1 / 3;
    expectNear([camera.look, camera.eye], [-5, 15, 0, -5 + Math.sqrt(12) / Math.tan(35 * math.DEGTORAD), 15, 0]);
  });

  test("flies when told to, moves the camera that it is given, and lets go of its target", () => {
    const { scene, camera, pass } = makeScene();
    const [mesh, other] = [new Mesh(scene, { position: [8, 0, 0] }), new Camera(scene)];
    const follow = new CameraFollowAnimation(scene, { target: mesh, camera: other, fly: true, fit: false });
    expectNear(other.look, [0, 0, 0]);
    pass(600);
    expectNear([other.eye, camera.eye], [8, 0, 10, 0, 0, 10]);
    follow.target = null;
    other.destroy();
    mesh.position = [0, 9, 0];
    pass(600);
    expect([follow.camera === camera, ...camera.look]).toEqual([true, 0, 0, 0]);
  });
});
