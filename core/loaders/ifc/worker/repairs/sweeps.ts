import {
  IFCFIXEDREFERENCESWEPTAREASOLID,
  IFCSURFACECURVESWEPTAREASOLID,
  IFCSWEPTDISKSOLID,
  IFCTRIANGULATEDFACESET,
} from "web-ifc";
import { type Entity, Unfit, needNumber, numberOf } from "../attributes";
import type { CurveReader } from "../geometry/curves";
import { type Directrix, readDirectrix } from "../geometry/directrix";
import { roundedPath } from "../geometry/fillets";
import {
  type Point,
  WORLD,
  across,
  cross,
  dot,
  frameIn,
  placed,
  pointAt,
  scale,
  subtract,
  turned,
  unit,
} from "../geometry/frames";
import { type ProfileReader, type Region, toRegion } from "../geometry/profiles";
import { ellipse } from "../geometry/sections";
import { type Curve, type Fineness, nearest, stationsOf } from "../geometry/spans";
import { type Guide, sweepMesh } from "../geometry/sweep-mesh";
import { type Editor, enumeration, integer, real, ref } from "./editor";

/** In metres: how far the chords of a road may stray from its curve. */
const SAG = 0.005;
const CHORD_TURN = Math.PI / 24;

/**
 * web-ifc sweeps an area along the whole of its curve, whatever the start and end, and pinches it at corners. This puts
 * triangles in the place of those sweeps, and of the swept disks that are trimmed or have fillets.
 */
export class SweepRepair {
  private readonly fineness: Fineness;

  /** @param metres In the file's unit of length. */
  constructor(
    private readonly editor: Editor,
    private readonly curves: CurveReader,
    private readonly profiles: ProfileReader,
    metres: number,
  ) {
    this.fineness = { turn: CHORD_TURN, sag: SAG / metres };
  }

  run(): void {
    const { editor } = this;
    const { file } = editor;
    const areas = [IFCFIXEDREFERENCESWEPTAREASOLID, IFCSURFACECURVESWEPTAREASOLID].flatMap((type) =>
      file.linesOf(type),
    );
    editor.repairEach(areas, (line) => this.repairArea(file.needLine(line)));
    editor.repairEach(file.linesOf(IFCSWEPTDISKSOLID), (line) => this.repairDisk(file.needLine(line)));
  }

  private repairArea(sweep: Entity): void {
    const { file } = this.editor;
    const regions = this.profiles.read(file.need(sweep, "SweptArea"));
    const { curve } = this.directrixOf(sweep);
    this.write(sweep, regions, curve, this.guideOf(sweep));
  }

  private repairDisk(sweep: Entity): void {
    const { editor } = this;
    const isPolygonal = "FilletRadius" in sweep;
    if (!isPolygonal && !sweep.StartParam && !sweep.EndParam) return;
    const { curve, isTrimmed } = this.directrixOf(sweep);
    const [outer, inner] = [needNumber(sweep, "Radius"), numberOf(sweep.InnerRadius)];
    const fillet = curve.every(({ isStraight }) => isStraight) ? numberOf(sweep.FilletRadius) : 0;
    if (!isTrimmed && !fillet) {
      const directrix = ref(editor.file.need(sweep, "Directrix").expressID);
      editor.replace(
        sweep.expressID,
        IFCSWEPTDISKSOLID,
        directrix,
        real(outer),
        inner ? real(inner) : null,
        null,
        null,
      );
      return;
    }
    const path = fillet ? roundedPath([curve[0].at(0), ...curve.map(({ at }) => at(1))], fillet) : curve;
    this.write(sweep, [toRegion(inner ? [ellipse(outer), ellipse(inner)] : [ellipse(outer)])], path, null);
  }

  private directrixOf(sweep: Entity): Directrix {
    const { file, unfit } = this.editor;
    let curve = file.need(sweep, "Directrix");
    if (file.classOf(curve) === "IfcSegmentedReferenceCurve") {
      unfit.set(sweep.expressID, `the cant of its track #${curve.expressID} is left out`);
      curve = file.need(curve, "BaseCurve");
    }
    return readDirectrix(file, this.curves, sweep, curve);
  }

  /** The profile's X axis follows a fixed direction, or the normal of a surface. */
  private guideOf(sweep: Entity): Guide {
    const { file, unfit } = this.editor;
    if ("FixedReference" in sweep) {
      const reference = unit(pointAt(file, file.need(sweep, "FixedReference").expressID));
      return () => reference;
    }
    const surface = file.need(sweep, "ReferenceSurface");
    const { z, origin } = frameIn(file, surface.Position);
    switch (file.classOf(surface)) {
      case "IfcPlane":
        return () => z;
      case "IfcCylindricalSurface":
        return (point) => across(z, subtract(point, origin));
      case "IfcSphericalSurface":
        return (point) => unit(subtract(point, origin));
      case "IfcSurfaceOfLinearExtrusion":
        return this.normalOfExtrusion(surface, file.need(sweep, "Directrix"));
      default:
        unfit.set(sweep.expressID, `its profile is not turned with the ${file.classOf(surface)} that it follows`);
        return null;
    }
  }

  private normalOfExtrusion(surface: Entity, directrix: Entity): Guide {
    const { file } = this.editor;
    const swept = file.need(surface, "SweptCurve");
    const entity = file.need(swept, "Curve" in swept ? "Curve" : "OuterCurve");
    // A directrix lies on its surface, so one that is the surface's own curve shares its coordinates.
    const frame = entity.expressID === directrix.expressID ? WORLD : frameIn(file, surface.Position);
    const direction = unit(turned(frame, pointAt(file, file.need(surface, "ExtrudedDirection").expressID)));
    const curve = this.curves.read(entity);
    let sense = 0;
    return (point: Point, tangent: Point): Point => {
      const offset = subtract(point, frame.origin);
      const local = [dot(offset, frame.x), dot(offset, frame.y), 0];
      if (Math.abs(dot(tangent, direction)) > 0.999)
        return unit(cross(turned(frame, nearest(curve, local).tangent), direction));
      sense ||= Math.sign(dot(turned(frame, nearest(curve, local).tangent), tangent));
      return unit(scale(cross(tangent, direction), sense));
    };
  }

  private write(sweep: Entity, regions: Region[], path: Curve, guide: Guide): void {
    const { editor } = this;
    const stations = stationsOf(path, this.fineness);
    if (stations.length < 2) throw new Unfit(`the path of the sweep #${sweep.expressID} has no length`);
    const { points, triangles } = sweepMesh(regions, stations, guide);
    const frame = frameIn(editor.file, sweep.Position);
    const coordinates = editor.addPoints(points.map((point) => placed(frame, point)));
    const indices = triangles.map((corners) => corners.map((corner) => integer(corner + 1)));
    editor.replace(sweep.expressID, IFCTRIANGULATEDFACESET, coordinates, null, enumeration(true), indices, null);
  }
}
