import { IFCPROJECT } from "web-ifc";
import { type Entity, type IfcFile, type Wrapped, textOf } from "./ifc-file";

const UNIT_TYPES = new Map([
  ["IFCLENGTHMEASURE", "LENGTHUNIT"],
  ["IFCPOSITIVELENGTHMEASURE", "LENGTHUNIT"],
  ["IFCNONNEGATIVELENGTHMEASURE", "LENGTHUNIT"],
  ["IFCAREAMEASURE", "AREAUNIT"],
  ["IFCVOLUMEMEASURE", "VOLUMEUNIT"],
]);

const PREFIXES = new Map(
  Object.entries({ KILO: 3, HECTO: 2, DECA: 1, DECI: -1, CENTI: -2, MILLI: -3, MICRO: -6, NANO: -9 }),
);

/** Real files define a foot by a metre, or at most by way of an inch. Any deeper is a cycle. */
const MOST_CONVERSIONS = 8;

/** Brings lengths, areas and volumes into the metres that the geometry is in. */
export class Units {
  private readonly ofProject: Map<string, number>;

  constructor(private readonly file: IfcFile) {
    const [assignment] = file.follow(file.entity(file.linesOf(IFCPROJECT)[0])?.UnitsInContext);
    this.ofProject = new Map(file.follow(assignment?.Units).map((unit) => [textOf(unit.UnitType), this.sizeOf(unit)]));
  }

  /** @param unit The property's own, which overrides the project's. */
  convert(value: number, measure: string | undefined, unit: Entity | undefined): number {
    const type = UNIT_TYPES.get(measure ?? "");
    const size = !type ? 1 : unit ? this.sizeOf(unit) : (this.ofProject.get(type) ?? 1);
    // Without the rounding, 2300 mm would be 2.3000000000000003 m.
    return size === 1 ? value : Number((value * size).toPrecision(15));
  }

  private sizeOf(unit: Entity | undefined, depth = 0): number {
    const [factor] = this.file.follow(unit?.ConversionFactor);
    if (factor && depth < MOST_CONVERSIONS) {
      const multiple = Number((factor.ValueComponent as Wrapped | null)?.value) || 1;
      return multiple * this.sizeOf(this.file.follow(factor.UnitComponent)[0], depth + 1);
    }
    const name = textOf(unit?.Name);
    const power = name.startsWith("SQUARE") ? 2 : name.startsWith("CUBIC") ? 3 : 1;
    return 10 ** ((PREFIXES.get(textOf(unit?.Prefix)) ?? 0) * power);
  }
}
