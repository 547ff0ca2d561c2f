import { ENUM, IFCCARTESIANPOINTLIST3D, INTEGER, REAL, REF } from "web-ifc";
import { Unfit } from "../attributes";
import type { Point } from "../geometry/frames";
import type { IfcFile } from "../ifc-file";

export const ref = (line: number): object => ({ type: REF, value: line });
export const real = (value: number): object => ({ type: REAL, value, internalValue: value });
export const integer = (value: number): object => ({ type: INTEGER, value });
export const enumeration = (value: string | boolean): object => ({ type: ENUM, value });

/** Changes web-ifc's copy of a file. Attributes are given in their order, with null for one that is unset. */
export class Editor {
  /** The lines that could not be repaired, each with the cause. */
  readonly unfit = new Map<number, string>();
  private lastLine: number;

  constructor(readonly file: IfcFile) {
    this.lastLine = file.api.GetMaxExpressID(file.id);
  }

  /** Gives a reference to the new line. */
  add(type: number, ...attributes: unknown[]): object {
    this.file.api.WriteRawLineData(this.file.id, { ID: ++this.lastLine, type, arguments: attributes });
    return ref(this.lastLine);
  }

  addPoints(points: Point[], type: number = IFCCARTESIANPOINTLIST3D): object {
    if (!points.every((point) => point.every(Number.isFinite))) throw new Unfit("its size is not a finite number");
    return this.add(
      type,
      points.map((point) => point.map(real)),
    );
  }

  /** What referred to the old line, such as its style, refers to the new one. */
  replace(line: number, type: number, ...attributes: unknown[]): void {
    const { api, id } = this.file;
    // A line that is merely written over keeps its class.
    if (api.GetLineType(id, line) !== type) api.DeleteLine(id, line);
    api.WriteRawLineData(id, { ID: line, type, arguments: attributes });
  }

  /** Repairs each line in turn. One that is unfit stays as it is, for web-ifc to make of it what it can. */
  repairEach(lines: number[], repair: (line: number) => void): void {
    for (const line of lines) {
      try {
        repair(line);
      } catch (error) {
        this.unfit.set(line, error instanceof Unfit ? error.message : `#${line} is damaged`);
      }
    }
  }
}
