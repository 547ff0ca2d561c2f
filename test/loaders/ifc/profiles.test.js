import { describe, expect, test } from "vitest";
import { expectClose } from "../parts/measure.js";
import { ifcFile, loadOnce, trianglesOf } from "./writer.js";

/** What rounding a right angle adds or takes away. */
const spandrel = (radius) => (1 - Math.PI / 4) * radius ** 2;
const SLOPE = Math.tan(Math.PI / 36);

/** Class, attributes after Position, area, half width and half depth. Slopes are in degrees. */
const SECTIONS = {
  "rounded rectangle": ["RoundedRectangle", [2, 4, 0.9], 8 - 4 * spandrel(0.9), 1, 2],
  "fully rounded": ["RoundedRectangle", [2, 4, 1], 4 + Math.PI, 1, 2],
  tube: ["RectangleHollow", [2, 4, 0.2, 0.2, 0.4], 2.24 - 4 * spandrel(0.4) + 4 * spandrel(0.2), 1, 2],
  I: ["IShape", [2, 4, 0.2, 0.3, 0.25, 0.1, null], 1.88 + 4 * spandrel(0.25) - 4 * spandrel(0.1), 1, 2],
  "sloped I": ["IShape", [2, 4, 0.2, 0.3, null, null, 5], 1.88 - 4 * 0.9 * 0.05 * SLOPE, 1, 2],
  "asymmetric I": [
    "AsymmetricIShape",
    [3, 4, 0.2, 0.3, 0.2, 1, 0.5, 0.1, 0.05, null, null, null],
    2.04 + 2 * (spandrel(0.2) + spandrel(0.1) - spandrel(0.05)),
    1.5,
    2,
  ],
  L: ["LShape", [4, 2, 0.2, 0.3, 0.1, null], 1.16 + spandrel(0.3) - 2 * spandrel(0.1), 1, 2],
  "equal L": ["LShape", [2, null, 0.2, null, null, null], 0.76, 1, 1],
  U: ["UShape", [4, 2, 0.2, 0.3, 0.3, 0.1, null], 1.88 + 2 * spandrel(0.3) - 2 * spandrel(0.1), 1, 2],
  "sloped U": ["UShape", [4, 2, 0.2, 0.3, null, null, 5], 1.88 - 2 * 1.8 * 0.1 * SLOPE, 1, 2],
  T: [
    "TShape",
    [4, 2, 0.2, 0.3, 0.3, 0.1, 0.05, null, null],
    1.34 + 2 * (spandrel(0.3) - spandrel(0.1) - spandrel(0.05)),
    1,
    2,
  ],
  "sloped T": ["TShape", [4, 2, 0.4, 0.3, null, null, null, 5, null], 2.08 - 2 * 3.7 * 0.15 * SLOPE, 1, 2],
  Z: ["ZShape", [4, 2, 0.2, 0.3, 0.3, 0.1], 1.88 + 2 * spandrel(0.3) - 2 * spandrel(0.1), 1.9, 2],
  C: ["CShape", [4, 2, 0.2, 0.5, 0.1], 1.64 - 4 * spandrel(0.3) + 4 * spandrel(0.1), 1, 2],
  "overhanging trapezium": ["Trapezium", [4, 2, 2, 3], 6, 2.5, 1],
};

describe("in IFC4", () => {
  const units = ({ si, unit }) => [unit("PLANEANGLE", "DEGREE", Math.PI / 180, si("PLANEANGLE", "RADIAN"))];
  const write = ({ add, profile, extrude, element, axes2, polyline, point, direction }) => {
    for (const [name, [type, sizes]] of Object.entries(SECTIONS)) {
      element(name, extrude(profile(type, null, ...sizes)));
      element(`placed ${name}`, extrude(profile(type, axes2([10, 20], [0, 1]), ...sizes)));
    }
    const angle = (size = 2) => profile("LShape", axes2([5, 0]), 4, size, 0.2, null, null, null);
    const tube = profile("RectangleHollow", null, 2, 4, 0.2, null, null);
    const operator = add("CartesianTransformationOperator2D", direction(0, 1), null, point(10, 0), 2);
    element("mirrored", extrude(profile("Mirrored", angle(), "*", null)));
    element("derived", extrude(profile("Derived", tube, operator, null)));
    element("composite", extrude(profile("Composite", [tube, angle()], null)));
    element("centre line", extrude(profile("CenterLine", polyline([0, 0], [4, 0], [4, 3]), 0.2)));
    element("tapered", add("ExtrudedAreaSolidTapered", angle(), null, direction(0, 0, 1), 1, angle(4)));
  };
  const file = loadOnce(ifcFile(write, { units }));

  test.each(Object.entries(SECTIONS))("%s", (name, [, , area, x, y]) => {
    const [plain, placed] = [file.measure(name), file.measure(`placed ${name}`)];
    expectClose([plain.volume, placed.volume], [area, area], 1e-5);
    expectClose(plain.box, [-x, -y, 0, x, y, 1]);
    expectClose(placed.box, [10 - y, 20 - x, 0, 10 + y, 20 + x, 1]);
  });

  test.each([
    ["Z", [1.9, -2], [-1.9, 2]],
    ["L", [-1, 2], [1, -2]],
    ["T", [-1, 2], [1, 2]],
    ["asymmetric I", [1.5, -2], [0.5, 2]],
    ["sloped U", [1, SLOPE * -1 - 1.7], [-0.8, SLOPE * 0.8 - 1.7]],
  ])("%s is the right way round", (name, ...corners) => {
    const points = trianglesOf(file.find(name)).flatMap((triangle) => triangle.points);
    expect(corners.filter(([x, y]) => !points.some((p) => Math.hypot(p[0] - x, p[1] - y) < 1e-5))).toEqual([]);
  });

  test.each([
    ["mirrored", 1.16, [-6, -2, 0, -4, 2, 1]],
    ["derived", 4 * 2.24, [6, -2, 0, 14, 2, 1]],
    ["composite", 2.24 + 1.16, [-1, -2, 0, 6, 2, 1]],
    ["centre line", 1.4, [0, -0.1, 0, 4.1, 3, 1]],
    ["tapered", 1.36, [3, -2, 0, 7, 2, 1]],
  ])("a %s profile", (name, volume, box) => {
    expectClose([file.measure(name).volume, ...file.measure(name).box], [volume, ...box], 1e-5);
  });

  test("none warns", () => expect(file.warnings).toEqual([]));
});

describe("in IFC2X3 and millimetres", () => {
  const write = ({ profile, extrude, element, axes2 }) => {
    const add = (name, type, ...sizes) => element(name, extrude(profile(type, axes2(), ...sizes), 1000));
    add("HE 140 B", "IShape", 140, 140, 7, 12, 12);
    add("asymmetric", "AsymmetricIShape", 300, 400, 20, 30, 20, 100, null, null, 15);
    add("rail", "CraneRailFShape", 80, 100, null, 20, 30, 60, 10, 20, null);
  };
  const file = loadOnce(ifcFile(write, { schema: "IFC2X3", units: ({ si }) => [si("LENGTH", "METRE", "MILLI")] }));

  test.each([
    ["HE 140 B", 4296],
    ["asymmetric", 18800 + 2 * spandrel(20)],
    ["rail", 6400],
  ])("%s", (name, area) => expect(file.measure(name).volume * 1e6).toBeCloseTo(area, 0));
});
