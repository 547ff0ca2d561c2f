import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "vitest";
import { openPage, openStage, serve } from "../harness/index.js";
import { expectNear } from "../math/numbers.js";

const SCRIPTS = [
  "build/xeogl",
  ...["curve", "cubicBezierCurve", "quadraticBezierCurve", "splineCurve", "path"].map(
    (name) => `examples/js/curves/${name}`,
  ),
];

/** Runs a script once with each library, with the same random numbers, and expects the same results. */
async function compare(script, tolerance) {
  const { resolve } = createRequire(import.meta.url);
  const source = SCRIPTS.map((name) => readFileSync(resolve(`xeogl/${name}.js`), "utf8")).join(";\n");
  serve("/xeogl.js", source, { "content-type": "text/javascript" });
  const page = await openPage(
    serve("/with-xeogl.html", `<!doctype html><body><script src="/xeogl.js"></script>`, {
      "content-type": "text/html",
    }),
  );
  const stage = await openStage("webgl2", { page });
  const sizes = [
    [160, 90],
    [90, 140],
  ];
  const [ours, theirs] = await stage.run(`async ({ cutaway }) => {
    const results = [];
    for (const library of [cutaway, xeogl]) {
      let seed = 4711;
      const random = (min, max) => min + ((seed = (seed * 48271) % 2147483647) / 2147483647) * (max - min);
      const point = (size = 10) => [0, 0, 0].map(() => random(-size, size));
      results.push(${JSON.stringify(sizes)}.map(([width, height]) => {
        const canvas = document.body.appendChild(document.createElement("canvas"));
        canvas.style.cssText = "width:" + width + "px;height:" + height + "px";
        return (${script})(library, new library.Scene({ canvas }), random, point);
      }));
    }
    return results;
  }`);
  expectNear(ours, theirs, tolerance);
}

test("camera moves and matrices agree with xeogl's", () =>
  compare((_, { camera }, random, point) => {
    const results = [];
    const note = () =>
      results.push(...["eye", "look", "up", "viewMatrix", "projMatrix"].map((name) => [...camera[name]]));
    for (let round = 0; round < 24; round++) {
      const [near, far] = [random(0.05, 2), random(2000, 20000)];
      Object.assign(camera, { eye: point(), look: point(), up: [0, 1, 0], gimbalLock: round % 2 === 0 });
      camera.worldAxis = round % 4 ? [1, 0, 0, 0, 1, 0, 0, 0, 1] : [1, 0, 0, 0, 0, 1, 0, -1, 0];
      Object.assign(camera.perspective, {
        fov: random(20, 100),
        fovAxis: ["min", "x", "y"][(round >> 2) % 3],
        near,
        far,
      });
      Object.assign(camera.ortho, { scale: random(1, 50), near, far });
      Object.assign(camera.frustum, { left: random(-2, 0), right: 1, bottom: -1, top: random(0, 2), near, far });
      camera.projection = ["perspective", "ortho", "frustum"][round % 3];
      // Only an up at right angles to the view gives xeogl's pan a unit length.
      camera.up = [1, 5, 9].map((i) => camera.viewMatrix[i]);
      for (const method of ["orbitYaw", "orbitPitch", "yaw", "pitch"]) {
        camera[method](random(-60, 60));
        note();
      }
      camera.pan(point(3));
      camera.zoom(random(-1, 5));
      note();
    }
    return results;
  }, 2e-3));

test("curves agree with xeogl's", () =>
  compare((library, scene, random, point) => {
    const curves = [
      new library.CubicBezierCurve(scene, { v0: point(), v1: point(), v2: point(), v3: point() }),
      new library.QuadraticBezierCurve(scene, { v0: point(), v1: point(), v2: point() }),
      new library.SplineCurve(scene, { points: [point(), point(), point(), point(), point()] }),
    ];
    const path = new library.Path(scene, {});
    for (const curve of curves) path.addCurve(curve);
    const samples = curves.map((curve) => {
      curve.t = random(0, 1);
      // xeogl's tangents are differences of single-precision points.
      const tangent = [...curve.tangent].map((x) => x / 100);
      return [
        curve.length,
        curve.point,
        tangent,
        curve.getPoints(9),
        curve.getSpacedPoints(7),
        curve.getUToTMapping(0, 2),
      ];
    });
    return [samples, path.length, path.getPoints(20)];
  }, 2e-4));
