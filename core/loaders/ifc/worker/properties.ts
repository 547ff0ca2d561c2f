import {
  IFCRELASSOCIATESMATERIAL,
  IFCRELCONTAINEDINSPATIALSTRUCTURE,
  IFCRELDEFINESBYPROPERTIES,
  IFCRELDEFINESBYTYPE,
  REF,
} from "web-ifc";
import type { IFCDefinition, IFCProperties, IFCValue, IFCValues } from "../types";
import { type Entity, type IfcFile, type Wrapped, linesIn, textOf } from "./ifc-file";
import { Units } from "./units";

/** What every property or set has, and so is not its value. */
const LABELS = new Set(["GlobalId", "Name", "Description", "Specification", "UsageName", "Formula", "Expression"]);

/** Reads what a file says of its objects. It indexes the relationships once, so each answer is quick. */
export class PropertyReader {
  private readonly units: Units;
  private readonly sets: Map<number, number[]>;
  private readonly types: Map<number, number[]>;
  private readonly materials: Map<number, number[]>;
  private readonly containers: Map<number, number[]>;

  constructor(private readonly file: IfcFile) {
    this.units = new Units(file);
    this.sets = file.relate(IFCRELDEFINESBYPROPERTIES, "RelatedObjects", "RelatingPropertyDefinition");
    this.types = file.relate(IFCRELDEFINESBYTYPE, "RelatedObjects", "RelatingType");
    this.materials = file.relate(IFCRELASSOCIATESMATERIAL, "RelatedObjects", "RelatingMaterial");
    this.containers = file.relate(IFCRELCONTAINEDINSPATIALSTRUCTURE, "RelatedElements", "RelatingStructure");
  }

  read(line: number): IFCProperties {
    const { file } = this;
    const type = file.entity(this.types.get(line)?.[0]);
    return {
      ...this.define(file.entity(line) as Entity),
      type: type && this.define(type),
      container: textOf(file.entity(this.containers.get(line)?.[0])?.GlobalId) || null,
    };
  }

  private define(entity: Entity): IFCDefinition {
    const { file } = this;
    const propertySets = new Map<string, IFCValues>();
    const quantities = new Map<string, IFCValues>();
    for (const line of [...linesIn(entity.HasPropertySets), ...(this.sets.get(entity.expressID) ?? [])]) {
      const set = file.entity(line);
      if (!set) continue;
      const name = textOf(set.Name) || file.classOf(set);
      const byName = set.Quantities ? quantities : propertySets;
      // Revit writes several sets of one name.
      byName.set(name, { ...byName.get(name), ...this.membersOf(set, new Set()) });
    }
    return {
      ifcClass: file.classOf(entity),
      attributes: this.attributesOf(entity),
      propertySets: Object.fromEntries(propertySets),
      quantities: Object.fromEntries(quantities),
      materials: this.materialsOf(entity),
    };
  }

  /**
   * The content of a set or of a complex property. A predefined set, such as a door's lining, has it as attributes.
   *
   * @param seen The complex properties met so far, since a file can make them hold each other.
   */
  private membersOf(set: Entity, seen: Set<number>): IFCValues {
    const members = set.HasProperties ?? set.Quantities ?? set.HasQuantities;
    if (!members) return this.attributesOf(set, LABELS);
    if (seen.has(set.expressID)) return {};
    seen.add(set.expressID);
    return Object.fromEntries(
      this.file.follow(members).map((member) => [textOf(member.Name), this.valueOf(member, seen)]),
    );
  }

  private valueOf(property: Entity, seen: Set<number>): IFCValue {
    if (property.HasProperties ?? property.HasQuantities) return this.membersOf(property, seen);
    const [reference] = this.file.follow(property.PropertyReference);
    if (reference) return this.attributesOf(reference);
    const values = this.attributesOf(property, LABELS);
    // A range or a table keeps the names of its parts, such as "UpperBoundValue".
    return /Bounded|Table/.test(this.file.classOf(property)) ? values : (Object.values(values)[0] ?? null);
  }

  private attributesOf(entity: Entity, leftOut?: Set<string>): IFCValues {
    const [unit] = this.file.follow(entity.Unit);
    const attributes: IFCValues = {};
    for (const [name, attribute] of Object.entries(entity)) {
      const value = typeof attribute === "object" && !leftOut?.has(name) ? this.unwrap(attribute, unit) : null;
      if (value !== null) attributes[name] = value;
    }
    return attributes;
  }

  /** Null for what is unset or only refers to something else. */
  private unwrap(attribute: unknown, unit: Entity | undefined): IFCValue {
    if (Array.isArray(attribute)) {
      const values = attribute.map((item) => this.unwrap(item, unit)).filter((value) => value !== null);
      return values.length > 0 ? values : null;
    }
    if (typeof attribute !== "object" || attribute === null) return (attribute ?? null) as IFCValue;
    const { type, value, name } = attribute as Wrapped;
    if (type === REF) return null;
    if (typeof value === "number") return Number.isFinite(value) ? this.units.convert(value, name, unit) + 0 : null;
    return this.unwrap(value, unit);
  }

  /** Walks through usages, layers, profiles and constituents to the materials, in their order. */
  private materialsOf(entity: Entity): string[] {
    const names = new Set<string>();
    const lines = new Set(this.materials.get(entity.expressID));
    for (const line of lines) {
      const definition = this.file.entity(line);
      if (!definition) continue;
      if (this.file.classOf(definition) === "IfcMaterial") names.add(textOf(definition.Name));
      for (const [name, attribute] of Object.entries(definition)) {
        if (/^(For|Material)/.test(name)) for (const next of linesIn(attribute)) lines.add(next);
      }
    }
    return [...names];
  }
}
