/**
 * The parameterised profiles of IFC, each about the centre of its bounding box. A sloping flange has its stated
 * thickness halfway out, as in the tables of rolled sections.
 */
import type { Point } from "./frames";
import { roundedLoop } from "./fillets";
import { fractions } from "./spans";

/** X, Y, and the radius that rounds it. */
type Corner = [x: number, y: number, radius?: number];

/** The attributes of one profile, by name. */
export interface Dimensions {
  /** One that it must have, under any of these names, which differ between the editions of IFC. */
  size(...names: string[]): number;
  /** 0 if it is unset. */
  optional(...names: string[]): number;
  /** The tangent of an angle, or 0. */
  slope(name: string): number;
}

const ELLIPSE_SIDES = 24;

const loop = (corners: Corner[]): Point[] =>
  roundedLoop(corners.map(([x, y, radius = 0]) => ({ point: [x, y, 0], radius })));
const mirrored = (corners: Corner[], sx: number, sy: number): Corner[] =>
  corners.map(([x, y, radius]): Corner => [x * sx, y * sy, radius]).reverse();
/** From its right half, or its lower half. */
const leftToo = (half: Corner[]): Point[] => loop([...half, ...mirrored(half, -1, 1)]);
const upperToo = (half: Corner[]): Point[] => loop([...half, ...mirrored(half, 1, -1)]);

function rectangle(width: number, depth: number, radius = 0): Point[] {
  return leftToo([
    [width / 2, -depth / 2, radius],
    [width / 2, depth / 2, radius],
  ]);
}

export function ellipse(a: number, b = a): Point[] {
  const angles = fractions(ELLIPSE_SIDES).map((share) => 2 * Math.PI * share);
  return angles.slice(1).map((angle) => [a * Math.cos(angle), b * Math.sin(angle), 0]);
}

/** Where the faces x = a + p y and y = b + q x meet. */
function meeting(a: number, p: number, b: number, q: number, radius: number): Corner {
  const x = (a + b * p) / (1 - p * q);
  return [x, b + q * x, radius];
}

/** The right half of an I's bottom flange. IFC 2x3 names that of an asymmetric I as it does a plain one's. */
function flange({ size, optional, slope }: Dimensions, side: "Bottom" | "Top" | ""): Corner[] {
  const width = size(`${side}FlangeWidth`, "OverallWidth");
  const thickness = size(`${side}FlangeThickness`, "BottomFlangeThickness", "FlangeThickness");
  const fillet = optional(`${side}FlangeFilletRadius`, side === "Top" ? "" : "FilletRadius");
  const [bottom, web] = [-size("OverallDepth") / 2, size("WebThickness") / 2];
  const faceAt = (x: number): number => bottom + Math.max(thickness + (width / 4 - x) * slope(`${side}FlangeSlope`), 0);
  return [
    [width / 2, bottom],
    [width / 2, faceAt(width / 2), optional(`${side}FlangeEdgeRadius`)],
    [web, faceAt(web), fillet],
  ];
}

function angle({ size, optional, slope }: Dimensions): Point[] {
  const [x, y] = [size("Width", "Depth") / 2, size("Depth") / 2];
  const [thickness, edge, lean] = [size("Thickness"), optional("EdgeRadius"), slope("LegSlope")];
  return loop([
    [-x, -y],
    [x, -y],
    [x, Math.max(thickness - x * lean, 0) - y, edge],
    meeting(thickness - x, -lean, thickness - y, -lean, optional("FilletRadius")),
    [Math.max(thickness - y * lean, 0) - x, y, edge],
    [-x, y],
  ]);
}

function channel({ size, optional, slope }: Dimensions): Point[] {
  const [x, y] = [size("FlangeWidth") / 2, size("Depth") / 2];
  const web = size("WebThickness") - x;
  const faceAt = (at: number): number => Math.max(size("FlangeThickness") - at * slope("FlangeSlope"), 0) - y;
  return upperToo([
    [-x, -y],
    [x, -y],
    [x, faceAt(x), optional("EdgeRadius")],
    [web, faceAt(web), optional("FilletRadius")],
  ]);
}

function lippedChannel({ size, optional }: Dimensions): Point[] {
  const [x, y] = [size("Width") / 2, size("Depth") / 2];
  const [wall, lip, inner] = [size("WallThickness"), size("Girth") - y, optional("InternalFilletRadius")];
  const outer = inner && inner + wall;
  return upperToo([
    [-x, -y, outer],
    [x, -y, outer],
    [x, lip],
    [x - wall, lip],
    [x - wall, wall - y, inner],
    [wall - x, wall - y, inner],
  ]);
}

function tee({ size, optional, slope }: Dimensions): Point[] {
  const [x, y, web] = [size("FlangeWidth") / 2, size("Depth") / 2, size("WebThickness") / 2];
  const [lean, rise] = [slope("WebSlope"), slope("FlangeSlope")];
  const underside = y - size("FlangeThickness") - (x / 2) * rise;
  return leftToo([
    [Math.max(web - y * lean, 0), -y, optional("WebEdgeRadius")],
    meeting(web, lean, underside, rise, optional("FilletRadius")),
    [x, Math.min(underside + x * rise, y), optional("FlangeEdgeRadius")],
    [x, y],
  ]);
}

/** The width of each flange takes in the web. */
function zed({ size, optional }: Dimensions): Point[] {
  const [y, web] = [size("Depth") / 2, size("WebThickness") / 2];
  const [tip, face] = [size("FlangeWidth") - web, size("FlangeThickness") - y];
  const lower: Corner[] = [
    [-web, -y],
    [tip, -y],
    [tip, face, optional("EdgeRadius")],
    [web, face, optional("FilletRadius")],
  ];
  return loop([...lower, ...mirrored(lower, -1, -1).reverse()]);
}

function trapezium({ size }: Dimensions): Point[] {
  const [bottom, top, offset, y] = [size("BottomXDim"), size("TopXDim"), size("TopXOffset"), size("YDim") / 2];
  const left = -(Math.min(0, offset) + Math.max(bottom, offset + top)) / 2;
  return loop([
    [left, -y],
    [left + bottom, -y],
    [left + offset + top, y],
    [left + offset, y],
  ]);
}

/** @param foot The half widths of its foot, each with its height. */
function craneRail({ size, optional }: Dimensions, foot: Corner[]): Point[] {
  const [y, head] = [size("OverallHeight") / 2, size("HeadWidth") / 2];
  return leftToo([
    ...foot.map(([x, height]): Corner => [x, height - y]),
    [size("WebThickness") / 2, y - size("HeadDepth3")],
    [head, y - size("HeadDepth2")],
    [head, y, optional("Radius")],
  ]);
}

/** For each class, its outline and then that of its hole. */
export const SECTIONS = new Map(
  Object.entries<(dimensions: Dimensions) => Point[][]>({
    IfcRectangleProfileDef: ({ size }) => [rectangle(size("XDim"), size("YDim"))],
    IfcRoundedRectangleProfileDef: ({ size }) => [rectangle(size("XDim"), size("YDim"), size("RoundingRadius"))],
    IfcRectangleHollowProfileDef: ({ size, optional }) => {
      const [width, depth, walls] = [size("XDim"), size("YDim"), 2 * size("WallThickness")];
      const outer = rectangle(width, depth, optional("OuterFilletRadius"));
      if (walls >= Math.min(width, depth)) return [outer];
      return [outer, rectangle(width - walls, depth - walls, optional("InnerFilletRadius"))];
    },
    IfcCircleProfileDef: ({ size }) => [ellipse(size("Radius"))],
    IfcCircleHollowProfileDef: ({ size }) =>
      [size("Radius"), size("Radius") - size("WallThickness")].filter((radius) => radius > 0).map((r) => ellipse(r)),
    IfcEllipseProfileDef: ({ size }) => [ellipse(size("SemiAxis1"), size("SemiAxis2"))],
    IfcTrapeziumProfileDef: (d) => [trapezium(d)],
    IfcIShapeProfileDef: (d) => [leftToo([...flange(d, ""), ...mirrored(flange(d, ""), 1, -1)])],
    IfcAsymmetricIShapeProfileDef: (d) => [leftToo([...flange(d, "Bottom"), ...mirrored(flange(d, "Top"), 1, -1)])],
    IfcLShapeProfileDef: (d) => [angle(d)],
    IfcUShapeProfileDef: (d) => [channel(d)],
    IfcCShapeProfileDef: (d) => [lippedChannel(d)],
    IfcTShapeProfileDef: (d) => [tee(d)],
    IfcZShapeProfileDef: (d) => [zed(d)],
    IfcCraneRailAShapeProfileDef: (d) => [
      craneRail(d, [
        [d.size("BaseWidth2") / 2, 0],
        [d.size("BaseWidth2") / 2, d.size("BaseDepth1")],
        [d.size("BaseWidth4") / 2, d.size("BaseDepth2")],
        [d.size("WebThickness") / 2, d.size("BaseDepth3")],
      ]),
    ],
    IfcCraneRailFShapeProfileDef: (d) => [
      craneRail(d, [
        [d.size("HeadWidth") / 2, 0],
        [d.size("HeadWidth") / 2, d.size("BaseDepth1")],
        [d.size("WebThickness") / 2, d.size("BaseDepth2")],
      ]),
    ],
  }),
);
