import type { Model, SceneObject } from "cutaway";
import { ancestorsOf } from "../objects";
import { Category, type Item, type Items, childrenOf, hasChildren } from "./branches";

export interface Row {
  item: Item;
  depth: number;
  /** The list that it is in, and its place there from 0. */
  branch: Branch;
  place: number;
  /** The row above it in the tree, or -1. */
  parentIndex: number;
}

/** Rows are opened at the start for as long as they come to no more than this. */
const FIRST_ROWS = 24;

/** A list of items, some of which are open. */
class Branch {
  readonly opened = new Map<number, Branch>();

  constructor(readonly items: Items) {}

  /** How many rows it makes. */
  get size(): number {
    return this.rowsBefore(this.items.length);
  }

  rowsBefore(place: number): number {
    let count = place;
    for (const [at, below] of this.opened) if (at < place) count += below.size;
    return count;
  }

  /** The place of the item that is an object, or that holds it. -1 if there is none. */
  find(object: SceneObject, isTree: boolean): number {
    const { items } = this;
    for (const each of isTree ? [object, ...ancestorsOf(object)] : [object]) {
      const place = items.indexOf(each);
      if (place >= 0) return place;
    }
    return Array.isArray(items)
      ? items.findIndex((item) => item instanceof Category && item.objects.indexOf(object) >= 0)
      : -1;
  }
}

/** The rows of the object tree: the items whose ancestors are all open. A row is worked out only when it is read. */
export class Outline {
  private readonly root: Branch;

  /** @param isTree Whether objects open to show their children. Otherwise only categories do. */
  constructor(
    readonly items: Items = [],
    private readonly isTree = false,
    private readonly models: readonly Model[] = [],
  ) {
    this.root = new Branch(items);
  }

  get length(): number {
    return this.root.size;
  }

  at(index: number): Row | undefined {
    if (index < 0 || index >= this.length) return undefined;
    for (let branch = this.root, depth = 0, first = 0; ; depth++) {
      let place = index - first;
      let inner: [place: number, below: Branch] | undefined;
      for (const [at, below] of [...branch.opened].sort(([a], [b]) => a - b)) {
        if (place <= at || inner) break;
        if (place <= at + below.size) inner = [at, below];
        else place -= below.size;
      }
      if (!inner) return { item: branch.items.at(place) as Item, depth, branch, place, parentIndex: first - 1 };
      first += branch.rowsBefore(inner[0]) + 1;
      branch = inner[1];
    }
  }

  /** Undefined for a row that cannot be opened. */
  isOpen({ item, branch, place }: Row): boolean | undefined {
    return this.canOpen(item) ? branch.opened.has(place) : undefined;
  }

  async setOpen({ branch, place }: Row, open: boolean): Promise<void> {
    if (open) await this.open(branch, place);
    else branch.opened.delete(place);
  }

  /** Opens it as far as fits in a glance. */
  async unfold(): Promise<void> {
    for (let level = [this.root]; level.length > 0 && this.length <= FIRST_ROWS;) {
      const rows = level.flatMap((branch) => Array.from(branch.items, (item, place) => ({ item, branch, place })));
      const sizeOf = (item: Item): number => (item instanceof Category ? item.objects.length : item.numChildren);
      if (rows.length > 1 && rows.reduce((sum, { item }) => sum + sizeOf(item), this.length) > FIRST_ROWS) return;
      const openable = rows.filter(({ item }) => this.canOpen(item));
      level = await Promise.all(openable.map(({ branch, place }) => this.open(branch, place)));
    }
  }

  /** Opens what holds an object, and gives its row, or -1. */
  async reveal(object: SceneObject): Promise<number> {
    const path: [Branch, number][] = [];
    for (let branch = this.root; ;) {
      const place = branch.find(object, this.isTree);
      if (place < 0) return -1;
      path.push([branch, place]);
      if (branch.items.at(place) === object) return path.reduce((row, [each, at]) => row + each.rowsBefore(at) + 1, -1);
      branch = await this.open(branch, place);
    }
  }

  private canOpen(item: Item): boolean {
    return item instanceof Category || (this.isTree && hasChildren(item));
  }

  private async open(branch: Branch, place: number): Promise<Branch> {
    if (!branch.opened.has(place)) {
      const item = branch.items.at(place) as Item;
      const items = await (item instanceof Category ? item.open() : childrenOf(item, this.models));
      if (!branch.opened.has(place)) branch.opened.set(place, new Branch(items));
    }
    return branch.opened.get(place) as Branch;
  }
}
