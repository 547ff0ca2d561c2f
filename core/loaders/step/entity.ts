import type { Reference, Value } from "./syntax";

/** Where an entity finds those that it refers to. */
export interface EntitySource {
  get(id: number): Entity | undefined;
}

function isReference(value: Value | undefined): value is Reference {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * An instance in a STEP file. Its attributes are read by position, and one that is absent or of the wrong kind reads
 * as nothing, so that a fault costs only what depends on it.
 */
export class Entity {
  constructor(
    private readonly source: EntitySource,
    readonly id: number,
    private readonly types: Map<string, Value[]>,
    private readonly values: Value[] = types.values().next().value ?? [],
  ) {}

  /** Whether it is written as a type that has this name, or matches this pattern. */
  is(type: string | RegExp): boolean {
    return typeof type === "string" ? this.types.has(type) : [...this.types.keys()].some((name) => type.test(name));
  }

  /**
   * The same, read from the first attribute that `type` declares.
   *
   * @param inherited How many attributes come before those in a simple instance.
   */
  as(type: string, inherited = 0): Entity {
    const values = this.types.size > 1 ? (this.types.get(type) ?? []) : this.values.slice(inherited);
    return new Entity(this.source, this.id, this.types, values);
  }

  text(index: number): string {
    const value = this.values[index];
    return typeof value === "string" ? value.trim() : "";
  }

  number(index: number): number | undefined {
    const value = this.values[index];
    return typeof value === "number" ? value : undefined;
  }

  list(index: number): Value[] {
    const value = this.values[index];
    return Array.isArray(value) ? value : [];
  }

  entity(index: number): Entity | undefined {
    const value = this.values[index];
    return isReference(value) ? this.source.get(value.id) : undefined;
  }

  ids(index: number): number[] {
    return this.list(index).flatMap((value) => (isReference(value) ? value.id : []));
  }

  entities(index: number): Entity[] {
    return this.ids(index).flatMap((id) => this.source.get(id) ?? []);
  }
}

/** A name, unless it is what exporters write for none. */
export function nameOf(text: string): string {
  return /^(none|unknown|unnamed|not specified|\$)$/i.test(text) ? "" : text;
}
