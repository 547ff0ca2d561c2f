import {
  type Entity,
  Unfit,
  isLength,
  linesIn,
  listOf,
  needNumber,
  numberOf,
  numbersOf,
  textOf,
  valueIn,
} from "../attributes";
import type { IfcFile } from "../ifc-file";
import { polynomialSpan, spiralSpan, startingAt, withGradient } from "./alignments";
import { readBSpline } from "./b-splines";
import {
  type Point,
  WORLD,
  add,
  addScaled,
  cross,
  distance,
  dot,
  frameIn,
  placed,
  pointAt,
  pointIn,
  scale,
  subtract,
  toPoint,
  unit,
} from "./frames";
import { type Curve, type Span, arc, cut, nearest, polyline, reversed, straight, sum, tangentOf } from "./spans";

/** A curve with the parameter that IFC gives it, which for a line or a conic runs on past the ends of `whole`. */
export interface Parametric {
  whole: Curve;
  /** Backwards if `to` is less than `from`. */
  between(from: number, to: number): Curve;
  parameterOf(point: Point): number;
  /** Of a circle or an ellipse: the parameter of a full turn. */
  period?: number;
  /** Of a line or a circle: the length for each unit of the parameter. */
  speed?: number;
}

/** Real curves nest three or four deep. Any deeper is a cycle. */
const MOST_DEPTH = 16;

/** The way from one parameter of a closed curve to another, forwards. Equal ones are a full turn apart. */
export function aroundBy(difference: number, period: number): number {
  const way = ((difference % period) + period) % period;
  return way < period * 1e-9 ? period : way;
}

function bounded(whole: Curve, start = 0): Parametric {
  return {
    whole,
    between: (from, to) => cut(whole, from - start, to - start, "extent"),
    parameterOf: (point) => start + nearest(whole, point).parameter,
  };
}

function arcThrough([first, middle, last]: Point[]): Curve {
  const [a, b] = [subtract(middle, first), subtract(last, first)];
  const normal = cross(a, b);
  if (!(dot(normal, normal) > 1e-16 * dot(a, a) * dot(b, b))) return [straight(first, last)];
  const x = scale(cross(normal, addScaled(scale(b, dot(a, a)), a, -dot(b, b))), 1 / (2 * dot(normal, normal)));
  const y = cross(unit(normal), x);
  const end = add(b, x);
  return [arc(subtract(first, x), x, y, aroundBy(Math.atan2(dot(end, y), dot(end, x)), 2 * Math.PI))];
}

/** Reads the curves that sweeps follow, that bound profiles and that grids are made of. */
export class CurveReader {
  private depth = 0;

  constructor(
    private readonly file: IfcFile,
    /** In the file's unit of angles. */
    private readonly radians: number,
  ) {}

  read(entity: Entity): Curve {
    return this.parametric(entity).whole;
  }

  parametric(entity: Entity): Parametric {
    try {
      if (++this.depth > MOST_DEPTH) throw new Unfit(`the curve #${entity.expressID} is made of itself`);
      const curve = this.byClass(entity);
      if (curve.whole.length === 0) throw new Unfit(`the curve #${entity.expressID} has no length`);
      return curve;
    } finally {
      this.depth--;
    }
  }

  /** The curve that an IfcTrimmedCurve is part of, and the parameters there of its start and its end. */
  trimsOf(trimmed: Entity): { basis: Parametric; from: number; to: number } {
    const basis = this.parametric(this.file.need(trimmed, "BasisCurve"));
    const [from, to] = ["Trim1", "Trim2"].map((name) => {
      const point = pointIn(this.file, trimmed[name]);
      const parameter = numberOf(listOf(trimmed[name]).find((trim) => linesIn(trim).length === 0));
      if (parameter !== undefined && (!point || textOf(trimmed.MasterRepresentation) === "PARAMETER")) return parameter;
      if (!point) throw new Unfit(`#${trimmed.expressID} has no ${name}`);
      return basis.parameterOf(point);
    });
    if (!basis.period) return { basis, from, to };
    const sense = valueIn(trimmed.SenseAgreement) === false ? -1 : 1;
    return { basis, from, to: from + sense * aroundBy(sense * (to - from), basis.period) };
  }

  private byClass(entity: Entity): Parametric {
    const { file } = this;
    const ifcClass = file.classOf(entity);
    switch (ifcClass) {
      case "IfcLine":
        return this.line(entity);
      case "IfcCircle":
      case "IfcEllipse":
        return this.conic(entity);
      case "IfcPolyline":
        return bounded(polyline(linesIn(entity.Points).map((line) => pointAt(file, line))));
      case "IfcIndexedPolyCurve":
        return bounded(this.indexed(entity));
      case "IfcTrimmedCurve": {
        const { basis, from, to } = this.trimsOf(entity);
        return bounded(basis.between(from, to));
      }
      case "IfcCompositeCurve":
      case "Ifc2DCompositeCurve":
        return bounded(this.composite(entity));
      case "IfcGradientCurve":
        return bounded(withGradient(this.read(file.need(entity, "BaseCurve")), this.composite(entity)));
      case "IfcBSplineCurveWithKnots":
      case "IfcRationalBSplineCurveWithKnots": {
        const { curve, start } = readBSpline(file, entity);
        return bounded(curve, start);
      }
      case "IfcOffsetCurve2D":
      case "IfcOffsetCurve3D":
        return bounded(this.offset(entity));
      case "IfcSurfaceCurve":
      case "IfcIntersectionCurve":
      case "IfcSeamCurve":
        return this.parametric(file.need(entity, "Curve3D"));
      default:
        throw new Unfit(`the curve #${entity.expressID} is an ${ifcClass}, which is not supported`);
    }
  }

  private line(line: Entity): Parametric {
    const { file } = this;
    const origin = pointAt(file, file.need(line, "Pnt").expressID);
    const vector = file.need(line, "Dir");
    const speed = needNumber(vector, "Magnitude");
    const direction = unit(pointAt(file, file.need(vector, "Orientation").expressID));
    const at = (u: number): Point => addScaled(origin, direction, u * speed);
    const between = (from: number, to: number): Curve => [straight(at(from), at(to), Math.abs(to - from))];
    const parameterOf = (point: Point): number => dot(subtract(point, origin), direction) / speed;
    return { whole: between(0, 1), between, parameterOf, speed };
  }

  private conic(conic: Entity): Parametric {
    const { radians } = this;
    const frame = frameIn(this.file, conic.Position);
    const [a, b] = ["SemiAxis1", "SemiAxis2"].map((name) => needNumber(conic, "Radius" in conic ? "Radius" : name));
    const [period, speed] = [(2 * Math.PI) / radians, a === b ? a * radians : undefined];
    const between = (from: number, to: number): Curve => {
      const at = (t: number): Point => {
        const angle = (from + t * (to - from)) * radians;
        return placed(frame, [a * Math.cos(angle), b * Math.sin(angle)]);
      };
      const extent = Math.abs(to - from);
      return [{ at, extent, length: speed && speed * extent }];
    };
    const parameterOf = (point: Point): number => {
      const offset = subtract(point, frame.origin);
      return Math.atan2(dot(offset, frame.y) / b, dot(offset, frame.x) / a) / radians;
    };
    return { whole: between(0, period), between, parameterOf, period, speed };
  }

  /** Each straight side and each arc takes up 1 of the parameter. */
  private indexed(curve: Entity): Curve {
    const list = this.file.need(curve, "Points");
    const points = listOf(list.CoordList).map((coordinates) => toPoint(coordinates, list.expressID));
    // Raw, since web-ifc's entity does not tell an arc from a line.
    const segments = listOf(this.file.rawAttributes(curve.expressID)[1]) as { typecode: number }[];
    if (segments.length === 0) return polyline(points);
    return segments.flatMap((segment) => {
      const corners = numbersOf(segment).map((index) => points[index - 1]);
      if (!corners.every(Boolean)) throw new Unfit(`the curve #${curve.expressID} names a point that it lacks`);
      const isArc = corners.length === 3 && /arc/i.test(this.file.classOf({ type: segment.typecode ?? 0 }));
      return isArc ? arcThrough(corners) : polyline(corners);
    });
  }

  private composite(composite: Entity): Curve {
    let end: Point | undefined;
    return linesIn(composite.Segments).flatMap((line) => {
      const segment = this.file.needLine(line);
      if ("SegmentLength" in segment) return this.placedSegment(segment);
      let curve = this.read(this.file.need(segment, "ParentCurve"));
      // Exporters get SameSense wrong, so where the curve has got to has the last word.
      const [head, tail] = [curve[0].at(0), curve[curve.length - 1].at(1)];
      const lead = end ? distance(end, head) - distance(end, tail) : 0;
      const isBackwards = Math.abs(lead) > 1e-6 ? lead > 0 : valueIn(segment.SameSense) === false;
      if (isBackwards) curve = reversed(curve);
      end = isBackwards ? head : tail;
      const extent = sum(curve.map((span) => span.extent));
      const stretch = (numberOf(segment.ParamLength) ?? extent) / extent;
      return curve.map((span) => ({ ...span, extent: span.extent * stretch }));
    });
  }

  /** An IfcCurveSegment: a part of its parent, moved to where it is placed. Its parameter is its length. */
  private placedSegment(segment: Entity): Curve {
    const { file } = this;
    const [start, size] = [needNumber(segment, "SegmentStart"), needNumber(segment, "SegmentLength")];
    if (size === 0) return [];
    const placement = file.need(segment, "Placement");
    if (file.classOf(placement) === "IfcAxis2PlacementLinear") {
      throw new Unfit(`the curve segment #${segment.expressID} is placed along another, which is not supported`);
    }
    const part = this.partOfParent(file.need(segment, "ParentCurve"), start, size, isLength(segment.SegmentLength));
    const curve = startingAt(frameIn(file, segment.Placement), part);
    return curve.map((span) => ({ ...span, extent: span.length ?? span.extent }));
  }

  private partOfParent(parent: Entity, start: number, size: number, byLength: boolean): Curve {
    const ifcClass = this.file.classOf(parent);
    if (/Clothoid|Spiral/.test(ifcClass)) return [spiralSpan(parent, start, size)];
    if (ifcClass === "IfcPolynomialCurve") {
      const span = polynomialSpan(parent, start, start + size);
      return byLength ? cut([span], 0, Math.abs(size), "length") : [span];
    }
    const { whole, between, speed } = this.parametric(parent);
    if (!byLength) return between(start, start + size);
    return speed ? between(start / speed, (start + size) / speed) : cut(whole, start, start + size, "length");
  }

  private offset(offset: Entity): Curve {
    const away = needNumber(offset, "Distance");
    const normal = pointIn(this.file, offset.RefDirection) ?? WORLD.z;
    const shift = (span: Span): Span => ({
      ...span,
      at: (t) => addScaled(span.at(t), unit(cross(normal, tangentOf(span, t))), away),
      length: span.isStraight ? span.length : undefined,
    });
    return this.read(this.file.need(offset, "BasisCurve")).map(shift);
  }
}
