/** Objects as numbered rows, so that a converted model can be asked about without making them. */
import type { IFCModel } from "../loaders/ifc/ifc-model";
import type { TableScope } from "../loaders/ifc/types";
import type { Model } from "../objects/model";
import type { SceneObject } from "../objects/scene-object";
import { type ConvertedModel, isConverted, whenListed } from "./converted-model";
import { type Pace, eachRow } from "./pace";
import type { Field, PropertySet } from "./property-sets";
import { MetaSource, type PropertySource, type Scan, TableSource } from "./sources";

interface TextColumn {
  at(row: number): string | null;
}

/** Rows in depth-first order. */
interface Rows {
  count: number;
  /** -1 where the parent has no row. */
  parents: ArrayLike<number>;
  name: TextColumn;
  guid: TextColumn;
  entityType: TextColumn;
}

/** A source of properties, and which of its records each row is. */
interface Holding {
  open(scope: TableScope): Promise<PropertySource>;
  recordOf(row: number): number | undefined;
  rowOf(record: number): number | undefined;
}

const same = (row: number): number => row;

const openConverted = async (model: ConvertedModel): Promise<PropertySource> =>
  (await import("./parquet/read-properties")).readProperties(model);

/** The properties that a model has from its file, for those of some objects that are its own. */
function holdingOf(model: Model, objects: readonly SceneObject[]): Holding[] {
  const session = (model as Model & Partial<Pick<IFCModel, "_session">>)._session;
  const converted = isConverted(model) ? model : undefined;
  if (!session && !converted) return [];
  const recordOf = (row: number): number | undefined =>
    session ? session.lines.get(objects[row]) : converted?._rowOf(objects[row]);
  let rows: Map<number | undefined, number> | undefined;
  const rowOf = (record: number): number | undefined =>
    (rows ??= new Map(objects.map((_, row) => [recordOf(row), row]))).get(record);
  const open = async (scope: TableScope): Promise<PropertySource> =>
    session ? TableSource.of(await session.table(scope)) : openConverted(converted as ConvertedModel);
  return [{ open, recordOf, rowOf }];
}

const knownParts = new WeakMap<Rows, Int32Array>();

export class Inventory {
  private constructor(
    readonly rows: Rows,
    /** Null for one that has been destroyed. */
    readonly objectAt: (row: number) => SceneObject | null,
    readonly isDestroyed: (row: number) => boolean,
    readonly rowOf: (object: SceneObject) => number | undefined,
    private readonly holdings: Holding[],
  ) {}

  /** All that lies below a model. */
  static async of(model: Model): Promise<Inventory> {
    await whenListed(model);
    if (model.destroyed) throw new Error(`The model "${model.id}" has been destroyed`);
    if (isConverted(model)) {
      const holding = { open: () => openConverted(model), recordOf: same, rowOf: same };
      const rowOf = (object: SceneObject): number | undefined => model._rowOf(object);
      const tree = model._open?.converted?.tree;
      const isDestroyed = (row: number): boolean => tree?.isDestroyed(row) ?? true;
      return new Inventory(model._objects, (row) => model._objectAt(row), isDestroyed, rowOf, [holding]);
    }
    const objects: SceneObject[] = [];
    for (const waiting = model.children.toReversed(); waiting.length > 0;) {
      const object = waiting.pop() as SceneObject;
      objects.push(object);
      for (let i = object.numChildren - 1; i >= 0; i--) waiting.push(object.children[i]);
    }
    return Inventory.ofObjects(objects);
  }

  /** @param objects In depth-first order. */
  static ofObjects(objects: readonly SceneObject[]): Inventory {
    const path: number[] = [];
    const parents = Int32Array.from(objects, ({ parent }, row) => {
      while (path.length > 0 && objects[path[path.length - 1]] !== parent) path.pop();
      return path[path.push(row) - 2] ?? -1;
    });
    const rows: Rows = {
      count: objects.length,
      parents,
      name: { at: (row) => objects[row].name },
      guid: { at: (row) => objects[row].guid },
      entityType: { at: (row) => objects[row].entityType },
    };
    const models = [...new Set(objects.map(({ model }) => model))];
    const holdings = models.flatMap((model) => (model ? holdingOf(model, objects) : []));
    if (objects.some(({ meta }) => meta !== null)) {
      holdings.push({ open: async () => new MetaSource(objects), recordOf: same, rowOf: same });
    }
    let index: Map<SceneObject, number> | undefined;
    const rowOf = (object: SceneObject): number | undefined =>
      (index ??= new Map(objects.map((each, row) => [each, row]))).get(object);
    const isDestroyed = (row: number): boolean => objects[row].destroyed;
    return new Inventory(rows, (row) => (isDestroyed(row) ? null : objects[row]), isDestroyed, rowOf, holdings);
  }

  /** The row of `partOf` the object in a row. */
  partOf(row: number): number {
    const { parents, name, entityType } = this.rows;
    const parent = parents[row];
    if (parent < 0 || parents[row + 1] === row || entityType.at(row)) return row;
    const own = name.at(row);
    return own === name.at(parent) && (own || entityType.at(parent)) ? parent : row;
  }

  /** `partOf` each row. */
  async parts(pace: Pace): Promise<Int32Array> {
    let parts = knownParts.get(this.rows);
    if (!parts) {
      const made = (parts = new Int32Array(this.rows.count));
      await eachRow(made.length, pace, (row) => (made[row] = this.partOf(row)));
      knownParts.set(this.rows, made);
    }
    return parts;
  }

  async fields(pace: Pace): Promise<Field[]> {
    return (await Promise.all(this.holdings.map(async ({ open }) => (await open("all")).fields(pace)))).flat();
  }

  /** Visits by row. What is said of a piece counts for its part. */
  async scan<T>({ readerOf, visit }: Scan<T>, pace: Pace, scope: TableScope = "all"): Promise<void> {
    const parts = await this.parts(pace);
    for (const { open, rowOf } of this.holdings) {
      const visitRecord = (record: number, found: T): void => {
        const part = parts[rowOf(record) ?? -1];
        if (part !== undefined) visit(part, found);
      };
      await (await open(scope)).scan({ readerOf, visit: visitRecord }, pace);
    }
  }

  /** The sets of each of some rows. They are shared, and must not be changed. */
  async read(rows: readonly number[], pace: Pace): Promise<PropertySet[][]> {
    const all = rows.map((): PropertySet[] => []);
    for (const { open, recordOf } of this.holdings) {
      const records = rows.map(recordOf);
      const held = records.filter((record) => record !== undefined);
      if (held.length === 0) continue;
      const sets = await (await open("all")).read(held, pace);
      let next = 0;
      for (const [index, record] of records.entries()) {
        if (record !== undefined) all[index] = all[index].concat(sets[next++]);
      }
    }
    return all;
  }
}
