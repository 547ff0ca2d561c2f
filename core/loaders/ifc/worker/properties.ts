import {
  IFCRELAGGREGATES,
  IFCRELASSOCIATESMATERIAL,
  IFCRELCONTAINEDINSPATIALSTRUCTURE,
  IFCRELDEFINESBYPROPERTIES,
  IFCRELDEFINESBYTYPE,
  IFCRELNESTS,
  IFCRELPROJECTSELEMENT,
  IFCRELVOIDSELEMENT,
  REF,
} from "web-ifc";
import type { IFCDefinition, IFCProperties, IFCValue, IFCValues } from "../types";
import { type Entity, type Wrapped, linesIn, textOf } from "./attributes";
import { ClassificationReader } from "./classifications";
import type { IfcFile } from "./ifc-file";
import { placesIn } from "./tree";
import type { Units } from "./units";

/** What every property or set has, and so is not its value. */
const LABELS = new Set(["GlobalId", "Name", "Description", "Specification", "UsageName", "Formula", "Expression"]);

/** The columns of a table have a unit each. */
const UNIT_NAMES = new Map([
  ["DefiningValues", "DefiningUnit"],
  ["DefinedValues", "DefinedUnit"],
]);

/** Ranges, tables and complex properties count as different, even where they are alike. */
const isSame = (a: IFCValue, b: IFCValue): boolean =>
  a === b || (Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((item, i) => item === b[i]));

/** Revit writes one set in several parts. They are joined, unless that would lose a value. */
function joinSets(known: IFCValues, more: IFCValues): IFCValues | undefined {
  const agrees = Object.entries(more).every(([key, value]) => !Object.hasOwn(known, key) || isSame(known[key], value));
  return agrees ? { ...known, ...more } : undefined;
}

/** Lists values by name. One whose name is taken, and that `join` cannot add to the first, becomes "Name (2)". */
function byName<T>(entries: [string, T][], join: (known: T, more: T) => T | undefined): Record<string, T> {
  const named = new Map<string, T>();
  const counts = new Map<string, number>();
  for (const [name, value] of entries) {
    const joined = named.has(name) ? join(named.get(name) as T, value) : value;
    let key = name;
    while (joined === undefined && named.has(key)) {
      counts.set(name, (counts.get(name) ?? 1) + 1);
      key = `${name} (${counts.get(name)})`;
    }
    named.set(key, joined ?? value);
  }
  return Object.fromEntries(named);
}

/** Gives what `make` made the first time that it was asked for a key. */
function recall<Key, T>(known: Map<Key, T>, key: Key, make: () => T): T {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as T;
}

/** A property set or a set of quantities. */
interface NamedSet {
  name: string;
  isQuantities: boolean;
  values: IFCValues;
}

/** What objects share, by line, so that reading all of them reads no line twice. */
class Shared {
  readonly sets = new Map<number, NamedSet | null>();
  /** Those that are not complex. */
  readonly properties = new Map<number, [string, IFCValue]>();
  readonly types = new Map<number | undefined, IFCDefinition | null>();
  readonly entities = new Map<number | undefined, Entity | null>();
}

/** Reads what a file says of its objects. It indexes the relationships once, so each answer is quick. */
export class PropertyReader {
  /** For each object, the sets that each of its relationships gives it. */
  private readonly definitions = new Map<number, number[][]>();
  private readonly types: Map<number, number[]>;
  private readonly materials: Map<number, number[]>;
  private readonly containers: Map<number, number[]>;
  /** The ways in which an element is part of another. */
  private readonly wholes: Map<number, number[]>[];
  private readonly places: Set<number>;
  private readonly classifications: ClassificationReader;
  private shared = new Shared();

  constructor(
    private readonly file: IfcFile,
    private readonly units: Units,
  ) {
    for (const line of file.linesOf(IFCRELDEFINESBYPROPERTIES)) {
      // Raw, since web-ifc's entity loses a set of sets.
      const [objects, sets] = file.rawAttributes(line).slice(4).map(linesIn);
      if (!sets) continue;
      for (const object of objects) if (!this.definitions.get(object)?.push(sets)) this.definitions.set(object, [sets]);
    }
    this.types = file.relate(IFCRELDEFINESBYTYPE, "RelatedObjects", "RelatingType");
    this.materials = file.relate(IFCRELASSOCIATESMATERIAL, "RelatedObjects", "RelatingMaterial");
    this.containers = file.relate(IFCRELCONTAINEDINSPATIALSTRUCTURE, "RelatedElements", "RelatingStructure");
    this.wholes = [
      file.relate(IFCRELAGGREGATES, "RelatedObjects", "RelatingObject"),
      file.relate(IFCRELNESTS, "RelatedObjects", "RelatingObject"),
      file.relate(IFCRELPROJECTSELEMENT, "RelatedFeatureElement", "RelatingElement"),
      file.relate(IFCRELVOIDSELEMENT, "RelatedOpeningElement", "RelatingBuildingElement"),
    ];
    this.places = placesIn(file);
    this.classifications = new ClassificationReader(file);
  }

  /** Null if the line is damaged. Answers share their parts. */
  find(line: number): IFCProperties | null {
    const entity = this.file.entity(line);
    if (!entity) return null;
    const typeLine = this.types.get(line)?.[0];
    const type = recall(this.shared.types, typeLine, () => {
      const typeEntity = this.file.entity(typeLine);
      return typeEntity && this.define(typeEntity, null);
    });
    const container = textOf(this.sharedEntity(this.containerOf(line))?.GlobalId) || null;
    return { ...this.define(entity, type), type, container };
  }

  /** Frees what it has kept of the answers so far. */
  forget(): void {
    this.shared = new Shared();
  }

  /** For places, units and materials, which many objects refer to. */
  private sharedEntity(line: number | undefined): Entity | null {
    return recall(this.shared.entities, line, () => this.file.entity(line));
  }

  /** A part lies where its whole does. */
  private containerOf(line: number): number | undefined {
    const lines = new Set([line]);
    for (const part of lines) {
      const container = this.containers.get(part)?.[0];
      if (container !== undefined) return container;
      if (this.places.has(part)) return part === line || this.file.classAt(part) === "IfcProject" ? undefined : part;
      for (const wholes of this.wholes) for (const whole of wholes.get(part) ?? []) lines.add(whole);
    }
    return undefined;
  }

  private define(entity: Entity, type: IFCDefinition | null): IFCDefinition {
    const { file } = this;
    const lines = new Set([
      ...linesIn(entity.HasPropertySets),
      ...(this.definitions.get(entity.expressID)?.flat() ?? []),
    ]);
    const sets = [...lines].flatMap((line) => recall(this.shared.sets, line, () => this.readSet(line)) ?? []);
    const read = (chosen: NamedSet[]): Record<string, IFCValues> =>
      byName(
        chosen.map(({ name, values }) => [name, values]),
        joinSets,
      );
    return {
      ifcClass: file.classOf(entity),
      attributes: this.attributesOf(entity),
      propertySets: read(sets.filter((set) => !set.isQuantities)),
      quantities: read(sets.filter((set) => set.isQuantities)),
      materials: this.materialsOf(entity),
      classifications: this.classifications.read(entity.expressID, type?.classifications),
    };
  }

  private readSet(line: number): NamedSet | null {
    const set = this.file.entity(line);
    if (!set) return null;
    const name = textOf(set.Name) || this.file.classOf(set);
    return { name, isQuantities: Boolean(set.Quantities), values: this.membersOf(set, new Map()) };
  }

  /**
   * The content of a set or of a complex property. A predefined set, such as a door's lining, has it as attributes.
   *
   * @param known The complex properties met so far, since a file can share them, or make them hold each other.
   */
  private membersOf(set: Entity, known: Map<number, IFCValues>): IFCValues {
    const members = set.HasProperties ?? set.Quantities ?? set.HasQuantities;
    if (!members) return this.attributesOf(set, LABELS);
    if (!known.has(set.expressID)) {
      known.set(set.expressID, {});
      const values = byName<IFCValue>(
        linesIn(members).flatMap((line) => this.memberAt(line, known)),
        (first, second) => (isSame(first, second) ? first : undefined),
      );
      known.set(set.expressID, values);
    }
    return known.get(set.expressID) as IFCValues;
  }

  /** Its name and value, or nothing if it is damaged. */
  private memberAt(line: number, known: Map<number, IFCValues>): [string, IFCValue][] {
    const simple = this.shared.properties.get(line);
    if (simple) return [simple];
    const member = this.file.entity(line);
    if (!member) return [];
    const name = textOf(member.Name);
    if (member.HasProperties ?? member.HasQuantities) return [[name, this.membersOf(member, known)]];
    return [recall(this.shared.properties, line, (): [string, IFCValue] => [name, this.valueOf(member)])];
  }

  private valueOf(property: Entity): IFCValue {
    const [reference] = this.file.follow(property.PropertyReference);
    if (reference) return this.attributesOf(reference);
    const values = this.attributesOf(property, LABELS);
    // A range or a table keeps the names of its parts, such as "UpperBoundValue".
    return /Bounded|Table/.test(this.file.classOf(property)) ? values : (Object.values(values)[0] ?? null);
  }

  private attributesOf(entity: Entity, leftOut?: Set<string>): IFCValues {
    const { file } = this;
    // An enumerated value has the unit of its enumeration.
    const [owner = entity] = file.follow(entity.EnumerationReference);
    const attributes: IFCValues = {};
    for (const [name, attribute] of Object.entries(entity)) {
      if (typeof attribute !== "object" || attribute === null || leftOut?.has(name)) continue;
      const [unit] = linesIn(owner[UNIT_NAMES.get(name) ?? "Unit"]);
      const value = this.unwrap(attribute, this.sharedEntity(unit) ?? undefined);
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
      const definition = this.sharedEntity(line);
      if (!definition) continue;
      if (this.file.classOf(definition) === "IfcMaterial") names.add(textOf(definition.Name));
      for (const [name, attribute] of Object.entries(definition)) {
        if (/^(For|Material)/.test(name)) for (const next of linesIn(attribute)) lines.add(next);
      }
    }
    return [...names];
  }
}
