import type { LoadContext } from "../load-context";
import { NumberList } from "../parts/number-list";
import type { Element, Property } from "./header";

/** The properties that are drawn, by the names that exporters give them. */
const NAMES = new Map<string, string>([
  ...["x", "y", "z", "nx", "ny", "nz", "vertex1", "vertex2", "texcoord", "texnumber"].map((name) => [name, name]),
  ...["red", "green", "blue", "alpha"].flatMap((name) => [name, name[0], `diffuse_${name}`].map((as) => [as, name])),
  ...["x", "y", "z"].map((axis) => [`normal_${axis}`, `n${axis}`]),
  ...["u", "s", "texture_u", "texture_s"].map((as) => [as, "u"]),
  ...["v", "t", "texture_v", "texture_t"].map((as) => [as, "v"]),
  ...["vertex_indices", "vertex_index"].map((as) => [as, "corners"]),
] as [string, string][]);

const LISTS = ["corners", "texcoord"];
const ELEMENTS = ["vertex", "face", "tristrips", "edge"];

/** A float would round coordinates on a site, and indices. */
const NEEDS_DOUBLES = /^([xyz]|corners|vertex\d)$/;

/** The values of one property, record after record. */
export interface Column {
  property: Property;
  values: NumberList<Float32Array | Float64Array>;
  /** For a list: where each record starts in `values`, and where the last ends. */
  starts: NumberList<Uint32Array>;
}

/** The records of an element, with a column for each property that is drawn. */
export class Table {
  /** In the order of the element's properties. */
  readonly slots: (Column | undefined)[];
  private readonly columns = new Map<string, Column>();

  constructor(
    context: LoadContext,
    readonly element: Element,
    isKept: boolean,
  ) {
    this.slots = element.properties.map((property) => {
      const name = NAMES.get(property.name);
      const isList = property.lengthType !== undefined;
      if (!isKept || !name || this.columns.has(name) || LISTS.includes(name) !== isList) return undefined;
      const type = NEEDS_DOUBLES.test(name) ? Float64Array : Float32Array;
      context.reserve(element.count * type.BYTES_PER_ELEMENT, `element "${element.name}"`);
      const values = new NumberList<Float32Array | Float64Array>(type, element.count);
      const column = { property, values, starts: new NumberList(Uint32Array, isList ? element.count + 1 : 1) };
      column.starts.push(0);
      this.columns.set(name, column);
      return column;
    });
  }

  get count(): number {
    return this.element.count;
  }

  column(name: string): Column | undefined {
    return this.columns.get(name);
  }

  /** The values of several properties, if it has them all. */
  values(...names: string[]): ArrayLike<number>[] | undefined {
    const found = names.flatMap((name) => this.columns.get(name)?.values.values ?? []);
    return found.length === names.length ? found : undefined;
  }
}

/**
 * An empty table for each element that has data. A header that counts more than the file can hold is refused first.
 *
 * @param leastBytes What a property takes at the least.
 */
export function makeTables(
  context: LoadContext,
  elements: Element[],
  leastBytes: (property: Property) => number,
): Table[] {
  const wanted = new Set(ELEMENTS);
  let room = context.file.bytes.length;
  return elements
    .filter(({ count, properties }) => count > 0 && properties.length > 0)
    .map((element) => {
      const { name, count, properties } = element;
      room -= count * properties.reduce((sum, property) => sum + leastBytes(property), 0);
      if (room < 0) throw cutShort(element, `is too short for the ${count}`);
      return new Table(context, element, wanted.delete(name));
    });
}

/** @param what Such as "ends after 3 of the 8". */
export function cutShort({ name }: Element, what: string): Error {
  return new Error(`the file ${what} "${name}" records that its header counts; it has been cut short`);
}
