import * as L from "../store/layout";
import type { Store } from "../store/store";

/** One kind of emphasis: the rows that have it, and which of their styles says how it looks. */
export interface Emphasis {
  name: string;
  flag: number;
  styleSlot: number;
}

export const EDGES: Emphasis = { name: "edges", flag: L.IN_EDGES, styleSlot: L.EDGE_STYLE };
export const GHOST: Emphasis = { name: "ghost", flag: L.IN_GHOST, styleSlot: L.GHOST_STYLE };
export const HIGHLIGHT: Emphasis = { name: "highlight", flag: L.IN_HIGHLIGHT, styleSlot: L.HIGHLIGHT_STYLE };
export const SELECTED: Emphasis = { name: "selected", flag: L.IN_SELECTED, styleSlot: L.SELECTED_STYLE };
export const OUTLINE: Emphasis = { name: "outline", flag: L.IN_OUTLINE, styleSlot: L.OUTLINE_STYLE };

/** What a pass needs to know of a style. */
export interface Style {
  row: number;
  /** Null if it has no fill. */
  fillClass: number | null;
  /** In CSS pixels, and 0 if it has none. */
  edgeWidth: number;
  hasVertices: boolean;
}

/** Tells which styles the rows of an emphasis have, so that a frame draws only what those ask for. */
export class StylesInUse {
  private readonly known = new Map<Emphasis, Style[]>();
  private version = -1;

  constructor(private readonly store: Store) {}

  /** The flags of the rows whose edges are drawn. */
  get edgeFlags(): number {
    const withEdges = [EDGES, GHOST, HIGHLIGHT, SELECTED].filter((emphasis) => this.widestEdge(emphasis) > 0);
    return withEdges.reduce((flags, { flag }) => flags | flag, 0);
  }

  of(emphasis: Emphasis): Style[] {
    if (this.version !== this.store.contentVersion) this.known.clear();
    this.version = this.store.contentVersion;
    if (!this.known.has(emphasis))
      this.known.set(
        emphasis,
        [...this.find(emphasis)].map((row) => this.describe(row)),
      );
    return this.known.get(emphasis) as Style[];
  }

  /** In CSS pixels. */
  widestEdge(emphasis: Emphasis): number {
    return this.of(emphasis).reduce((widest, { edgeWidth }) => Math.max(widest, edgeWidth), 0);
  }

  /** A test for the rows of an emphasis by their style: null if all of them pass it, and false if none does. */
  rowsWhose(emphasis: Emphasis, test: (style: Style) => boolean): ((row: number) => boolean) | null | false {
    const styles = this.of(emphasis);
    const passing = new Set(styles.filter(test).map(({ row }) => row));
    if (passing.size === 0) return false;
    return passing.size === styles.length
      ? null
      : (row) => passing.has(this.store.objects.style(row, emphasis.styleSlot));
  }

  private find({ flag, styleSlot }: Emphasis): Set<number> {
    const { objects, batching } = this.store;
    const styles = new Set<number>();
    for (const { any, rows } of batching.batches) {
      if (!(any & flag)) continue;
      if (!objects.styles) return styles.add(objects.defaultStyles[styleSlot]);
      for (const row of rows) if (objects.flags[row] & flag) styles.add(objects.style(row, styleSlot));
    }
    return styles;
  }

  private describe(row: number): Style {
    const { materials } = this.store;
    const has = (color: number): boolean => materials.read(row, color, 3) > 0;
    return {
      row,
      fillClass: has(L.FILL_COLOR) ? materials.read(row, L.STYLE_SIZES, 0) : null,
      edgeWidth: has(L.EDGE_COLOR) ? materials.read(row, L.STYLE_SIZES, 1) : 0,
      hasVertices: has(L.VERTEX_COLOR),
    };
  }
}
