import type { SceneObject } from "cutaway";
import { ancestorsOf, isListed, nameOf, walk } from "../objects";

export interface Row {
  object: SceneObject;
  depth: number;
  /** Its place among its siblings, from 1, and a count that they share. */
  place: number;
  siblings: { count: number };
}

/** Rows are opened at the start for as long as they come to no more than this. */
const FIRST_ROWS = 24;

/** The rows of the object tree: those whose ancestors are all open, or else a flat list of what a search finds. */
export class Outline {
  rows: Row[] = [];
  private roots: readonly SceneObject[] = [];
  private words: string[] = [];
  private readonly opened = new WeakSet<SceneObject>();

  get isSearching(): boolean {
    return this.words.length > 0;
  }

  /** Starts again with some models, opened as far as fits in a glance. */
  reset(roots: readonly SceneObject[]): void {
    this.roots = roots;
    let count = roots.length;
    for (let level = roots; level.length > 0; level = level.flatMap(({ children }) => children.filter(isListed))) {
      count += level.reduce((sum, object) => sum + object.numChildren, 0);
      if (count > FIRST_ROWS && level.length > 1) break;
      for (const object of level) this.opened.add(object);
    }
    this.search("");
  }

  /** Finds the objects whose name and type hold all the words of a query, or whose GUID it is. */
  search(query: string): void {
    this.words = query.toLowerCase().split(/\s+/).filter(Boolean);
    this.list();
  }

  /** Undefined for a row that cannot be opened. */
  isOpen(object: SceneObject): boolean | undefined {
    return !this.isSearching && object.children.some(isListed) ? this.opened.has(object) : undefined;
  }

  setOpen(object: SceneObject, open: boolean): void {
    this.opened[open ? "add" : "delete"](object);
    this.list();
  }

  /** Opens an object's ancestors. */
  reveal(object: SceneObject): void {
    const closed = ancestorsOf(object).filter((above) => !this.opened.has(above));
    for (const above of closed) this.opened.add(above);
    if (closed.length > 0 && !this.isSearching) this.list();
  }

  indexOf(object: SceneObject | null | undefined): number {
    return this.rows.findIndex((row) => row.object === object);
  }

  private list(): void {
    const { isSearching } = this;
    const counts = [{ count: 0 }];
    this.rows = [];
    walk(this.roots, (object, level) => {
      if (!isListed(object)) return false;
      if (isSearching && !this.matches(object)) return true;
      const depth = isSearching ? 0 : level;
      this.rows.push({ object, depth, place: ++counts[depth].count, siblings: counts[depth] });
      if (object.numChildren > 0) counts[depth + 1] = { count: 0 };
      return isSearching || this.opened.has(object);
    });
  }

  private matches(object: SceneObject): boolean {
    const text = `${nameOf(object)} ${object.entityType ?? ""}`.toLowerCase();
    // A whole GUID only: short words turn up in them by chance.
    return this.words.every((word) => text.includes(word) || word === object.guid?.toLowerCase());
  }
}
