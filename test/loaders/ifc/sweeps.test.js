import { describe, expect, test } from "vitest";
import { expectClose } from "../parts/measure.js";
import { ifcFile, integers, loadOnce, typed } from "./writer.js";

const parameter = (value) => typed("ParameterValue", value);
const length = (value) => typed("LengthMeasure", value);
const CORNER = [
  [0, 0, 0],
  [10, 0, 0],
  [10, 10, 0],
];

const corner = ({ polyline }) => polyline(...CORNER);
const circle = ({ add, axes }) => add("Circle", axes(), 10);
const line = ({ add, point, direction }) => add("Line", point(1, 0, 0), add("Vector", direction(1, 0, 0), 2));
const trimmed =
  (basis, from, to, sense = true) =>
  (w) =>
    w.add("TrimmedCurve", basis(w), [parameter(from)], [parameter(to)], sense, ".PARAMETER.");
const byPoints = (w) =>
  w.add("TrimmedCurve", circle(w), [w.point(0, 10, 0)], [w.point(0, -10, 0)], true, ".CARTESIAN.");
/** Along X to (0, -10), and on round a quarter of the circle. */
const bend = (w) => {
  const parts = [w.polyline([0, -10, 0], [-10, -10, 0]), trimmed(circle, 270, 0)(w)];
  const segments = parts.map((part, i) => w.add("CompositeCurveSegment", ".CONTINUOUS.", i > 0, part));
  return w.add("CompositeCurve", segments, false);
};
const indexed = ({ add }) => {
  const points = [
    [-10, -10, 0],
    [0, -10, 0],
    [10, 0, 0],
    [0, 10, 0],
  ];
  const segments = [typed("LineIndex", integers([1, 2])), typed("ArcIndex", integers([2, 3, 4]))];
  return add("IndexedPolyCurve", add("CartesianPointList3D", points, null), segments, false);
};
/** A quarter of the circle. */
const spline = ({ add, point }) => {
  const points = [point(10, 0, 0), point(10, 10, 0), point(0, 10, 0)];
  const knots = [integers([3, 3]), [2, 4], ".UNSPECIFIED.", [1, Math.SQRT1_2, 1]];
  return add("RationalBSplineCurveWithKnots", "2", points, ".UNSPECIFIED.", false, false, ...knots);
};
const ellipse = ({ add, axes }) => add("Ellipse", axes(), 20, 10);

const QUARTER = 5 * Math.PI;
const DIAGONAL = Math.SQRT1_2;

/** Curve, start, end; then the length that is left, and the plan of a section 1 wide along it. */
const PATHS = {
  "a polyline by length": [corner, length(3), length(6), 3, [3, -0.5, 6, 0.5]],
  "a polyline round a corner": [corner, parameter(0.5), parameter(1.5), 10, [5, -0.5, 10.5, 5]],
  "a polyline's first side": [corner, parameter(0), parameter(1), 10, [0, -0.5, 10, 0.5]],
  "a polyline with only a start": [corner, length(12), null, 8, [9.5, 2, 10.5, 10]],
  "a polyline past its end": [corner, parameter(0), parameter(20), 20, [0, -0.5, 10.5, 10]],
  "a line": [line, parameter(1), parameter(3), 4, [3, -0.5, 7, 0.5]],
  "a line by length": [line, length(1), length(3), 2, [2, -0.5, 4, 0.5]],
  "a circle": [circle, parameter(90), parameter(180), QUARTER, [-10.5, 0, 0, 10.5]],
  "a circle through 0": [circle, parameter(270), parameter(90), 2 * QUARTER, [0, -10.5, 10.5, 10.5]],
  "a circle by length": [circle, length(0), length(QUARTER), QUARTER, [0, 0, 10.5, 10.5]],
  "a whole circle": [circle, null, null, 4 * QUARTER, [-10.5, -10.5, 10.5, 10.5]],
  "an ellipse": [ellipse, parameter(0), parameter(90), 24.221, [0, 0, 20.5, 10.5]],
  "an arc": [trimmed(circle, 90, 270), parameter(0), parameter(90), QUARTER, [-10.5, 0, 0, 10.5]],
  "a clockwise arc": [trimmed(circle, 90, 270, false), parameter(0), parameter(90), QUARTER, [0, 0, 10.5, 10.5]],
  "an arc between points": [byPoints, parameter(90), parameter(180), QUARTER, [-10.5, -10.5, 0, 0]],
  "an arc by its circle's angles": [
    trimmed(circle, 90, 180),
    parameter(90),
    parameter(180),
    QUARTER,
    [-10.5, 0, 0, 10.5],
  ],
  "an arc from 0 to 1": [trimmed(circle, 0, 90), parameter(0), parameter(1), QUARTER, [0, 0, 10.5, 10.5]],
  "a composite curve": [
    bend,
    parameter(0.5),
    parameter(46),
    5 + QUARTER / 2,
    [-5, -10.5, 10.5 * DIAGONAL, -9.5 * DIAGONAL],
  ],
  "an indexed curve": [indexed, length(5), length(10 + QUARTER), 5 + QUARTER, [-5, -10.5, 10.5, 0]],
  "a spline": [spline, parameter(2), parameter(3), QUARTER / 2, [9.5 * DIAGONAL, 0, 10.5, 10.5 * DIAGONAL]],
};

/** The area of the polygon that stands for a circle of radius 1. */
const DISK = 12 * Math.sin(Math.PI / 12);

describe("a sweep", () => {
  // A degree by way of a right angle.
  const units = ({ si, unit }) => [
    unit("PLANEANGLE", "DEGREE", 1 / 90, unit("PLANEANGLE", "RIGHT", Math.PI / 2, si("PLANEANGLE", "RADIAN"))),
  ];
  const write = (w) => {
    const { add, element, profile, axes, axes2, direction, point } = w;
    const section = profile("Rectangle", null, 2, 1);
    const fixed = (...path) => add("FixedReferenceSweptAreaSolid", section, null, ...path, direction(0, 0, 1));
    for (const [name, [curve, start, end]] of Object.entries(PATHS)) {
      element(`fixed ${name}`, fixed(curve(w), start, end));
      element(
        `surface ${name}`,
        add("SurfaceCurveSweptAreaSolid", section, axes(), curve(w), start, end, add("Plane", axes())),
      );
      if (start) element(`disk ${name}`, add("SweptDiskSolid", curve(w), 0.5, null, start, end));
    }
    const angle = profile("LShape", axes2([1, 2]), 4, 2, 0.2, null, null, null);
    const part = [corner(w), length(3), length(6)];
    element("placed", add("FixedReferenceSweptAreaSolid", angle, axes([0, 0, 100]), ...part, direction(0, 0, 1)));
    const quarter = [circle(w), parameter(0), parameter(90)];
    element(
      "cylinder",
      add("SurfaceCurveSweptAreaSolid", section, null, ...quarter, add("CylindricalSurface", axes(), 10)),
    );
    const wall = add("SurfaceOfLinearExtrusion", profile("ArbitraryOpen", part[0]), null, direction(0, 0, 1), 1);
    element("extrusion", add("SurfaceCurveSweptAreaSolid", angle, null, ...part, wall));
    element("pipe", add("SweptDiskSolid", corner(w), 1, 0.5, 0.5, 1.5));
    element("filleted", add("SweptDiskSolidPolygonal", corner(w), 0.5, null, null, null, 4));
    element("cut", add("BooleanResult", ".DIFFERENCE.", fixed(...part), add("Block", axes([5, -2, -2]), 4, 4, 4)));
    element(
      "revolved",
      add("RevolvedAreaSolid", section, axes(), add("Axis1Placement", point(-10, 0, 0), direction(0, 1, 0)), 90),
    );

    const segment = (at, heading, size, parent) =>
      add("CurveSegment", ".CONTINUOUS.", axes2(at, heading), length(0), length(size), parent);
    const straight = add("Line", point(0, 0), add("Vector", direction(1, 0), 1));
    const clothoid = add("Clothoid", axes2(), 100);
    const plan = add(
      "CompositeCurve",
      [segment([0, 0], [1, 0], 50, straight), segment([50, 0], [1, 0], 100, clothoid)],
      false,
    );
    const road = add("GradientCurve", [segment([0, 20], [100, 1], 151, straight)], false, plan, null);
    element("road", add("SweptDiskSolid", road, 0.01, null, length(30), length(150)));
    const right = add("CompositeCurve", [segment([0, 0], [0, 1], -2 * QUARTER, add("Circle", axes2(), 10))], false);
    element("right turn", fixed(right, length(0), length(QUARTER)));
    element("Beyond", fixed(corner(w), length(30), length(40)));
  };
  const file = loadOnce(ifcFile(write, { schema: "IFC4X3_ADD2", units }));
  const expectShape = (name, volume, box) => {
    expectClose(file.measure(name).box, box, 0.02);
    expectClose([file.measure(name).volume / volume], [1], 0.01);
  };

  test.each(Object.entries(PATHS))("along %s", (name, [, start, , size, [x0, y0, x1, y1]]) => {
    expectShape(`fixed ${name}`, 2 * size, [x0, y0, -1, x1, y1, 1]);
    expectShape(`surface ${name}`, 2 * size, [x0, y0, -1, x1, y1, 1]);
    if (start) expectShape(`disk ${name}`, (DISK / 4) * size, [x0, y0, -0.5, x1, y1, 0.5]);
  });

  test.each([
    ["placed", 3 * 1.16, [3, -4, 100, 6, 0, 102]],
    ["cylinder", 2 * QUARTER, [0, 0, -0.5, 11, 11, 0.5]],
    ["extrusion", 3 * 1.16, [3, -2, -4, 6, 0, 0]],
    ["pipe", 7.5 * DISK, [5, -1, -1, 11, 5, 1]],
    ["filleted", (DISK / 4) * (12 + 2 * Math.PI), [0, -0.5, -0.5, 10.5, 10, 0.5]],
    ["cut", 4, [3, -0.5, -1, 5, 0.5, 1]],
    ["revolved", 2 * QUARTER, [-10, -0.5, -11, 1, 0.5, 0]],
    // The clothoid ends where tables of Fresnel's integrals say.
    ["road", DISK * 1e-4 * 120, [30, -0.01, 20.29, 147.533, 16.38, 21.51]],
    ["right turn", 2 * QUARTER, [-0.5, 0, -1, 10, 10.5, 1]],
  ])("%s", expectShape);

  test("that lies beyond its path warns, and no other", () => {
    expect(file.warnings).toEqual([
      expect.stringMatching(/1 object may have the wrong shape, such as \w+ #\d+ "Beyond": .* or beyond it$/),
    ]);
  });
});
