import type { SectionPlane } from "../section/plane";
import { extentOf, joinExtents } from "../section/rings";
import { writeDXF } from "./dxf";
import { placeLabels } from "./labels";
import { writeSVG } from "./svg";
import type * as T from "./types";
import { checkPositive } from "./units";

export class SectionDrawing implements T.Drawing {
  readonly extent: readonly number[];

  constructor(
    readonly regions: readonly T.DrawingRegion[],
    readonly lines: readonly T.DrawingLine[],
    readonly rooms: readonly T.DrawingRoom[],
    readonly unit: T.DrawingUnit,
    private readonly plane: SectionPlane,
  ) {
    const polygons = [...regions, ...rooms.flatMap((room) => room.polygons)];
    const paths = [...polygons.map(({ outline }) => outline), ...lines.map(({ points }) => points)];
    this.extent = paths.length > 0 ? paths.map(extentOf).reduce(joinExtents) : [0, 0, 0, 0];
  }

  toWorld(x: number, y: number): Float64Array {
    return this.plane.toWorld(x, y);
  }

  placeLabels(size: number): T.RoomLabel[] {
    return placeLabels(this, checkPositive("placeLabels", "size", size));
  }

  toSVG(options: T.SVGOptions = {}): string {
    return writeSVG(this, options);
  }

  toDXF(options: T.DXFOptions = {}): string {
    return writeDXF(this, options);
  }
}
