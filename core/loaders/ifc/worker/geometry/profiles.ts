import { type Entity, Unfit, linesIn, needNumber, numberOf } from "../attributes";
import type { IfcFile } from "../ifc-file";
import type { CurveReader } from "./curves";
import { type Frame, type Point, WORLD, cross, distance, frameIn, frameOfOperator, placed, scale } from "./frames";
import { type Dimensions, SECTIONS } from "./sections";
import { type Curve, type Fineness, mitred, stationsOf, sum } from "./spans";

/** An outline, counter-clockwise, and then those of its holes, clockwise. None repeats its first point. */
export type Region = Point[][];

const FINENESS: Fineness = { turn: Math.PI / 12, sag: Infinity };
const MIRROR: Frame = { ...WORLD, x: [-1, 0, 0] };

/** Real profiles are derived once or twice. Any deeper is a cycle. */
const MOST_DEPTH = 8;

/** Drops repeated points, and turns each loop the right way round. */
export function toRegion(loops: Point[][]): Region {
  return loops.map((points, index) => {
    const sides = points.map((point, i) => distance(point, points.at(i - 1) as Point));
    const noLength = sum(sides) * 1e-9;
    const loop = points.filter((_, i) => sides[i] > noLength);
    const area = sum(loop.map((point, i) => cross(loop.at(i - 1) as Point, point)[2]));
    if (!(Math.abs(area) > 0)) throw new Unfit("its profile has no area");
    return area > 0 === (index === 0) ? loop : loop.reverse();
  });
}

/** Reads any closed profile as polygons. */
export class ProfileReader {
  constructor(
    private readonly file: IfcFile,
    private readonly curves: CurveReader,
    /** In the file's unit of angles. */
    private readonly radians: number,
  ) {}

  read(profile: Entity, depth = 0): Region[] {
    const { file } = this;
    if (depth > MOST_DEPTH) throw new Unfit(`the profile #${profile.expressID} is made of itself`);
    const move = (regions: Region[], frame: Frame): Region[] =>
      regions.map((loops) => toRegion(loops.map((loop) => loop.map((point) => placed(frame, point)))));
    const ifcClass = file.classOf(profile);
    const section = SECTIONS.get(ifcClass);
    if (section) return move([section(this.dimensionsOf(profile))], frameIn(file, profile.Position));
    switch (ifcClass) {
      case "IfcArbitraryClosedProfileDef":
      case "IfcArbitraryProfileDefWithVoids": {
        const outlines = [file.need(profile, "OuterCurve"), ...file.follow(profile.InnerCurves)];
        const pointsOf = (curve: Curve): Point[] => stationsOf(curve, FINENESS).map(({ point }) => point);
        return [toRegion(outlines.map((outline) => pointsOf(this.curves.read(outline))))];
      }
      case "IfcCenterLineProfileDef":
        return [this.thicken(profile)];
      case "IfcCompositeProfileDef":
        return linesIn(profile.Profiles).flatMap((line) => this.read(file.needLine(line), depth + 1));
      case "IfcMirroredProfileDef":
      case "IfcDerivedProfileDef": {
        const frame =
          ifcClass === "IfcMirroredProfileDef" ? MIRROR : frameOfOperator(file, file.need(profile, "Operator"));
        return move(this.read(file.need(profile, "ParentProfile"), depth + 1), frame);
      }
      default:
        throw new Unfit(`its profile is an ${ifcClass}, which encloses no area`);
    }
  }

  /** The same for parameterised profiles that are equal, and far quicker than reading them. */
  keyOf(profile: Entity): string {
    if (!("Position" in profile)) return `#${profile.expressID}`;
    const { x, origin } = frameIn(this.file, profile.Position);
    const sizes = Object.entries(profile).filter(([name]) => !/^(expressID|Profile|Position)/.test(name));
    return [x, origin, sizes.map(([, attribute]) => numberOf(attribute))].join();
  }

  private dimensionsOf(profile: Entity): Dimensions {
    const find = (names: string[]): number | undefined =>
      names.map((name) => numberOf(profile[name])).find((value) => value !== undefined);
    return {
      size: (...names) => find(names) ?? needNumber(profile, names.find((name) => name in profile) ?? names[0]),
      optional: (...names) => find(names) ?? 0,
      slope: (name) => Math.tan((find([name]) ?? 0) * this.radians),
    };
  }

  private thicken(profile: Entity): Region {
    const stations = stationsOf(this.curves.read(this.file.need(profile, "Curve")), FINENESS);
    const half = needNumber(profile, "Thickness") / 2;
    const side = (offset: number): Point[] =>
      stations.map((station) => mitred(station, scale(cross(WORLD.z, station.before), offset)));
    return toRegion([[...side(-half), ...side(half).reverse()]]);
  }
}
