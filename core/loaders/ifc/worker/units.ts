import { IFCPROJECT } from "web-ifc";
import { type Entity, numberOf, textOf } from "./attributes";
import type { IfcFile } from "./ifc-file";

const UNIT_TYPES = new Map([
  ["IFCLENGTHMEASURE", "LENGTHUNIT"],
  ["IFCPOSITIVELENGTHMEASURE", "LENGTHUNIT"],
  ["IFCNONNEGATIVELENGTHMEASURE", "LENGTHUNIT"],
  ["IFCAREAMEASURE", "AREAUNIT"],
  ["IFCVOLUMEMEASURE", "VOLUMEUNIT"],
]);
const METRIC_TYPES = new Set(UNIT_TYPES.values());

/** Numbers that measure whatever their property's unit does. */
const PLAIN_NUMBERS = new Set(["IFCREAL", "IFCINTEGER", "IFCNUMERICMEASURE"]);

const PREFIXES = new Map([
  ...Object.entries({ EXA: 18, PETA: 15, TERA: 12, GIGA: 9, MEGA: 6, KILO: 3, HECTO: 2, DECA: 1 }),
  ...Object.entries({ DECI: -1, CENTI: -2, MILLI: -3, MICRO: -6, NANO: -9, PICO: -12, FEMTO: -15, ATTO: -18 }),
]);

/** Without this, 2300 mm would be 2.3000000000000003 m. */
const tidy = (value: number): number => Number(value.toPrecision(15));

/** The sizes of a file's units in SI, through any chain of definitions: a yard by a foot, by an inch, by a millimetre. */
export class Units {
  /** The project's, by their UnitType. */
  readonly ofProject: Map<string, Entity>;
  /** In the unit of the geometry. */
  readonly metres: number;
  /** In the unit of plane angles. */
  readonly radians: number;
  private readonly sizes = new Map<number, number>();

  constructor(private readonly file: IfcFile) {
    const [assignment] = file.follow(file.entity(file.linesOf(IFCPROJECT)[0])?.UnitsInContext);
    // Of two units of one type, the first counts.
    const units = file.follow(assignment?.Units).reverse();
    this.ofProject = new Map(units.map((unit) => [textOf(unit.UnitType), unit]));
    this.metres = this.sizeOf(this.ofProject.get("LENGTHUNIT"));
    this.radians = this.sizeOf(this.ofProject.get("PLANEANGLEUNIT"));
  }

  /**
   * Brings a length, area or volume into the metres that the geometry is in.
   *
   * @param unit The property's own, which overrides the project's.
   */
  convert(value: number, measure = "", unit?: Entity): number {
    const isPlain = PLAIN_NUMBERS.has(measure) && METRIC_TYPES.has(textOf(unit?.UnitType));
    const type = UNIT_TYPES.get(measure);
    const size = type || isPlain ? this.sizeOf(unit ?? this.ofProject.get(type as string)) : 1;
    return size === 1 ? value : tidy(value * size);
  }

  sizeOf(unit: Entity | undefined): number {
    if (!unit) return 1;
    const { sizes, file } = this;
    const line = unit.expressID;
    if (!sizes.has(line)) {
      // A unit that is defined by itself meets this.
      sizes.set(line, NaN);
      const size = tidy(this.define(unit));
      const isSound = size > 0 && size < Infinity;
      if (!isSound) file.warnings.add(`the unit #${line} "${textOf(unit.Name)}" has no size, so sizes may be wrong`);
      sizes.set(line, isSound ? size : 1);
    }
    return sizes.get(line) as number;
  }

  private define(unit: Entity): number {
    const { file } = this;
    if ("ConversionFactor" in unit) {
      const [factor] = file.follow(unit.ConversionFactor);
      return (numberOf(factor?.ValueComponent) ?? NaN) * this.sizeOf(file.follow(factor?.UnitComponent)[0]);
    }
    if ("Elements" in unit) {
      const sizeOf = ({ Unit, Exponent }: Entity): number =>
        this.sizeOf(file.follow(Unit)[0]) ** (numberOf(Exponent) ?? 1);
      return file.follow(unit.Elements).reduce((size, element) => size * sizeOf(element), 1);
    }
    const name = textOf(unit.Name);
    const power = name.startsWith("SQUARE") ? 2 : name.startsWith("CUBIC") ? 3 : 1;
    return 10 ** ((PREFIXES.get(textOf(unit.Prefix)) ?? 0) * power);
  }
}
