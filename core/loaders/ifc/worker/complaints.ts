/** Puts what web-ifc logs into a user's words. Much of it is about things that cost no face. */
import { REF } from "web-ifc";
import { Unfit, type Wrapped, linesIn } from "./attributes";
import { type Point, add, cross, distance, pointAt, subtract } from "./geometry/frames";
import type { IfcFile } from "./ifc-file";

/** Styles of text and lines, a flag that only informs, and bounds in an order that it sorts out by itself. */
const HARMLESS = /unexpected style type|Self intersecting|Expected outer bound|Labeled outer bound|bool aborted/;

/** What it says of an attribute that is unset, be that allowed or not. */
export const UNSET = /expected REF|expected set begin|unexpected line end/;

/** Items that have no faces to lose. */
const FACELESS =
  /Curve$|CurveSe|Line$|Polyline|Circle$|Ellipse$|Point|Vertex|Edge$|Text|Annotation|Placement|Light|Box$|GeometricSet|Direction|Symbol|Callout|Dimension$/;

/** Whether a face of a boundary representation is only a line or a point, as exporters leave them when they round. */
function hasNoArea(file: IfcFile, line: number): boolean {
  const loops = file.follow(file.entity(line)?.Bounds).map((bound) => file.need(bound, "Bound"));
  const isFlat = (points: Point[]): boolean => {
    const offsets = points.map((point) => subtract(point, points[0]));
    const area = offsets.reduce((total, b, i) => add(total, cross(offsets.at(i - 1) as Point, b)), [0, 0, 0]);
    const reach = points.reduce((most, point) => Math.max(most, distance(point, points[0])), 0);
    return Math.hypot(...area) <= 1e-3 * reach ** 2;
  };
  return (
    loops.length > 0 &&
    loops.every((loop) => "Polygon" in loop && isFlat(linesIn(loop.Polygon).map((point) => pointAt(file, point))))
  );
}

/** In web-ifc's entities, an optional reference that is unset is null. One that is needed is there, but empty. */
function lackingReference(file: IfcFile, line: number): string | null {
  const isEmpty = (attribute: unknown): boolean =>
    (attribute as Wrapped | null)?.type === REF && (attribute as Wrapped).value === null;
  const [name] = Object.entries(file.needLine(line)).find(([key, value]) => key !== "Position" && isEmpty(value)) ?? [];
  return name ? `the ${file.classAt(line)} #${line} has no ${name}` : null;
}

function translate(file: IfcFile, complaint: string): string | null {
  if (HARMLESS.test(complaint)) return null;
  if (/^CSG/.test(complaint)) return "an opening or a cut could not be made in it";
  if (/Incompatible|matching sampled/.test(complaint)) return "the two ends of a tapered shape do not match";
  if (/knots|[dD]egree|[cC]ontrol point|Weights|monotonic/.test(complaint)) return "a curved face has faulty data";
  const line = Number(/(\d+)\D*$/.exec(complaint)?.[1]);
  // An unset reference reads as #0, and has had a complaint of its own.
  if (line === 0) return null;
  if (!line) return "part of its shape is damaged";
  const ifcClass = file.classAt(line);
  if (!/^Ifc/.test(ifcClass)) return `#${line} is missing from the file, or of no class in ${file.schema}`;
  if (UNSET.test(complaint)) return lackingReference(file, line);
  if (/basis found|bad bound/.test(complaint))
    return hasNoArea(file, line) ? null : `the face #${line} has a faulty outline`;
  if (/No bound found/.test(complaint)) return `the face #${line} has a hole outside its outline`;
  if (/face index/.test(complaint)) return `the face set #${line} names a point that it lacks`;
  if (/Cyclic/.test(complaint)) return `the placement #${line} is relative to itself`;
  if (/mesh type/.test(complaint) && FACELESS.test(ifcClass)) return null;
  if (/(unexpected|Unsupported) .*(type|op|trimmingselect)\b/.test(complaint) && !/token/.test(complaint)) {
    return `#${line} is an ${ifcClass}, which is not supported there`;
  }
  return `the ${ifcClass} #${line} is damaged`;
}

/** The cause behind one of web-ifc's complaints, or null if nothing is the worse for it. */
export function causeOf(file: IfcFile, complaint: string): string | null {
  try {
    return translate(file, complaint);
  } catch (error) {
    if (error instanceof Unfit) return error.message;
    throw error;
  }
}
