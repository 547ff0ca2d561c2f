import { CubicBezierCurve, Curve, Path, QuadraticBezierCurve, SplineCurve, math } from "cutaway";
import { expect, test } from "vitest";
import { makeScene, record } from "../camera/stage.js";
import { expectNear } from "../math/numbers.js";

const ARCH = { v0: [-10, 0, 0], v1: [-5, 15, 0], v2: [20, 15, 0], v3: [10, 0, 0] };
const line = (scene, from, to) => new SplineCurve(scene, { points: [from, to] });

test("setting t clamps it, and fires t, point and tangent", () => {
  const curve = new CubicBezierCurve(makeScene().scene, ARCH);
  const [ts, points, tangents] = ["t", "point", "tangent"].map((event) => record(curve, event));
  curve.t = 0.5;
  curve.t = 7;
  expect(ts).toEqual([0.5, 1]);
  expectNear(points, [[5.625, 11.25, 0], ARCH.v3]);
  expectNear(tangents, [[1, 0, 0], math.normalizeVec3([-10, -15, 0])], 1e-3);
});

test("sampled points flatten into positions", () => {
  const positions = math.flatten(new CubicBezierCurve(makeScene().scene, ARCH).getPoints(50));
  expect([positions.length, positions.slice(0, 3), positions.slice(-3)]).toEqual([153, ARCH.v0, ARCH.v3]);
});

test("spaced points are evenly spaced, and the length follows the shape", () => {
  const curve = new QuadraticBezierCurve(makeScene().scene, { v2: [8, 0, 0] });
  expectNear(
    curve.getSpacedPoints(4).map(([x]) => x),
    [0, 2, 4, 6, 8],
    1e-4,
  );
  curve.v2 = [0, 3, 0];
  expectNear(curve.length, 3);
});

test("getJSON makes the same curve again", () => {
  const { scene } = makeScene();
  const config = { ...ARCH, points: Object.values(ARCH), t: 0.3 };
  for (const Class of [CubicBezierCurve, QuadraticBezierCurve, SplineCurve]) {
    const curve = new Class(scene, config);
    expect(new Class(scene, JSON.parse(JSON.stringify(curve.getJSON()))).point).toEqual(curve.point);
  }
});

test("a curve with no points, or one, is harmless", () => {
  const { scene, errors } = makeScene();
  for (const curve of [new SplineCurve(scene), new Path(scene)]) {
    expect([curve.point, curve.length, curve.getPoints(), [...curve.tangent]]).toEqual([null, 0, [], [0, 0, 0]]);
  }
  expectNear(new SplineCurve(scene, { points: [[1, 2, 3]] }).getPointAt(0.5), [1, 2, 3]);
  expect(errors).toEqual([]);
});

test("a subclass needs only getPoint", () => {
  class Circle extends Curve {
    getPoint(t) {
      return [Math.cos(t * 2 * Math.PI), Math.sin(t * 2 * Math.PI), 0];
    }
  }
  expectNear(new Circle(makeScene().scene).length, 2 * Math.PI, 1e-4);
});

test("a path runs evenly along its curves, and follows their changes and their end", () => {
  const { scene } = makeScene();
  const [first, second] = [line(scene, [0, 0, 0], [1, 0, 0]), line(scene, [1, 0, 0], [1, 3, 0])];
  const path = new Path(scene, { curves: [first, second.id], t: 0.5 });
  expectNear([path.length, path.point], [4, [1, 1, 0]], 1e-4);
  const points = record(path, "point");
  second.points = [
    [1, 0, 0],
    [1, 7, 0],
  ];
  first.destroy();
  expect(path.curves).toEqual([second]);
  expectNear(
    points,
    [
      [1, 3, 0],
      [1, 3.5, 0],
    ],
    1e-4,
  );
});

test("a path refuses itself, and what is no curve", () => {
  const { scene, errors } = makeScene();
  const inner = new Path(scene, { curves: [line(scene, [0, 0, 0], [2, 0, 0])] });
  const outer = new Path(scene, { curves: [inner] });
  inner.addCurve(outer);
  inner.addCurve(scene.camera);
  expect(errors).toEqual([expect.stringMatching(/a part of itself/), expect.stringMatching(/must be a xeogl.Curve/)]);
  expectNear(outer.length, 2);
});
