import {
  IFCAXIS2PLACEMENT3D,
  IFCCARTESIANPOINT,
  IFCDIRECTION,
  IFCGRID,
  IFCGRIDPLACEMENT,
  IFCLOCALPLACEMENT,
} from "web-ifc";
import { type Entity, Unfit, linesIn, numbersOf, valueIn } from "../attributes";
import type { CurveReader } from "../geometry/curves";
import { type Point, WORLD, across, addScaled, cross, distance, pointAt, subtract, unit } from "../geometry/frames";
import { type Curve, fractions, nearest, reversed } from "../geometry/spans";
import { type Editor, real, ref } from "./editor";

/** Where two axes cross, and the direction of the first there. */
interface Crossing {
  point: Point;
  tangent: Point;
}

const MOST_ROUNDS = 50;

/** The point of `first` that comes nearest to `second`, roughly. */
function approach(first: Curve, second: Curve): Point {
  const isStraight = [first, second].every((curve) => curve.length === 1 && curve[0].isStraight);
  const points = first.flatMap(({ at }) => fractions(isStraight ? 1 : 16).map(at));
  const gaps = points.map((point) => distance(point, nearest(second, point).point));
  return points[gaps.indexOf(gaps.reduce((a, b) => Math.min(a, b)))];
}

/**
 * Newton's method: each axis is taken for its tangent, until the point where those cross stays put. So an axis also goes
 * on past its ends. An offset is to the left.
 */
function intersect(axes: Curve[], offsets: number[]): Crossing | null {
  let point = approach(axes[0], axes[1]);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const [a, b] = axes.map((axis, i) => {
      const { point: foot, tangent } = nearest(axis, point);
      return { tangent, through: addScaled(foot, cross(WORLD.z, tangent), offsets[i] ?? 0) };
    });
    const sine = cross(a.tangent, b.tangent)[2];
    if (!(Math.abs(sine) > 1e-9)) return null;
    const next = addScaled(a.through, a.tangent, cross(subtract(b.through, a.through), b.tangent)[2] / sine);
    if (distance(next, point) < 1e-6) return { point: next.with(2, offsets[2] ?? 0), tangent: a.tangent };
    point = next;
  }
  return null;
}

/** web-ifc leaves what is placed on a grid at the origin. This gives each such placement as one relative to its grid. */
export function repairGridPlacements(editor: Editor, curves: CurveReader): void {
  const { file } = editor;
  const grids = new Map<number, Entity>();
  for (const grid of file.linesOf(IFCGRID).flatMap((line) => file.entity(line) ?? [])) {
    for (const axis of linesIn([grid.UAxes, grid.VAxes, grid.WAxes])) grids.set(axis, grid);
  }
  const axes = new Map<number, Curve>();
  const axisAt = (line: number): Curve => {
    if (!axes.has(line)) {
      const axis = file.needLine(line);
      const curve = curves.read(file.need(axis, "AxisCurve"));
      axes.set(line, valueIn(axis.SameSense) === false ? reversed(curve) : curve);
    }
    return axes.get(line) as Curve;
  };
  const crossingOf = ({ IntersectingAxes, OffsetDistances, expressID }: Entity): Crossing => {
    const pair = linesIn(IntersectingAxes).map(axisAt);
    const crossing = pair.length === 2 && intersect(pair, numbersOf(OffsetDistances));
    if (!crossing) throw new Unfit(`the grid axes of #${expressID} do not cross`);
    return crossing;
  };

  editor.repairEach(file.linesOf(IFCGRIDPLACEMENT), (line) => {
    // IFC 4x3 has put a PlacementRelTo first, and its drafts differ.
    const [[towards], [location], [relativeTo] = []] = file.rawAttributes(line).map(linesIn).reverse();
    if (location === undefined) throw new Unfit(`#${line} has no PlacementLocation`);
    const intersection = file.needLine(location);
    const { point, tangent } = crossingOf(intersection);
    let heading = tangent;
    if (towards !== undefined) {
      const isDirection = file.classAt(towards) === "IfcDirection";
      heading = isDirection ? pointAt(file, towards) : subtract(crossingOf(file.needLine(towards)).point, point);
    }
    const [parent = relativeTo] = linesIn(grids.get(linesIn(intersection.IntersectingAxes)[0])?.ObjectPlacement);
    const placement = editor.add(
      IFCAXIS2PLACEMENT3D,
      editor.add(IFCCARTESIANPOINT, point.map(real)),
      editor.add(IFCDIRECTION, WORLD.z.map(real)),
      editor.add(IFCDIRECTION, across(WORLD.z, unit(heading), tangent).map(real)),
    );
    editor.replace(line, IFCLOCALPLACEMENT, parent === undefined ? null : ref(parent), placement);
  });
}
