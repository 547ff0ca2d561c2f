import type { SceneObject } from "cutaway";
import { listAll } from "../finding/across-models";
import { Latest } from "../finding/latest";
import { fit } from "../navigation";
import { addsToSelection } from "../tools/pointing";
import { byId, counted } from "../ui/dom";
import { menus } from "../ui/menus";
import type { Visibility } from "../visibility";
import type { Workspace } from "../workspace";
import { Category, type Grouping, type Item, rootsOf } from "./branches";
import { Outline, type Row } from "./outline";
import { createTreeRow } from "./tree-row";
import { VirtualList } from "./virtual-list";

/** How many of a category's objects are looked at to tell whether it shows. */
const MOST_SAMPLED = 200;

const objectsOf = (item: Item): SceneObject[] => (item instanceof Category ? [...item.targets()] : [item]);

/** The object tree, its search field and its choice of grouping. */
export class Tree {
  private readonly element = byId("tree");
  private readonly search = byId<HTMLInputElement>("search");
  private readonly grouping = byId<HTMLSelectElement>("grouping");
  private readonly list = new VirtualList(this.element, (index) => this.createRow(index));
  private readonly growing = new Latest();
  private readonly searching = new Latest();
  /** Opening a row, or those above the selection. */
  private readonly opening = new Latest();
  private tree = new Outline();
  /** What a search has found, which shows in the tree's place. */
  private results: Outline | undefined;
  /** The row that the keyboard is on. */
  private current = 0;
  /** Whether the selection is being changed from here, so that the tree need not follow it. */
  private isSelecting = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly visibility: Visibility,
  ) {
    const { element, search, grouping } = this;
    workspace.on(["cleared", "models"], () => {
      search.value = "";
      this.tree = new Outline(workspace.models, true, workspace.models);
      this.find();
      this.grow();
    });
    workspace.on(["visibility", "view"], () => this.draw());
    workspace.on("selection", () => this.followSelection());
    grouping.addEventListener("change", () => {
      search.value = "";
      this.find();
      this.grow();
    });
    search.addEventListener("input", () => this.find());
    search.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && search.value.trim()) void this.selectResults();
      else if (event.key !== "ArrowDown") return;
      event.preventDefault();
      element.focus();
    });
    new MutationObserver(() => this.nameCurrentRow()).observe(element, { childList: true, subtree: true });
    element.addEventListener("click", (event) => this.click(event));
    element.addEventListener("contextmenu", (event) => this.openMenu(event));
    element.addEventListener("keydown", (event) => this.press(event));
  }

  private get outline(): Outline {
    return this.results ?? this.tree;
  }

  private grow(): void {
    const { models } = this.workspace;
    const grouping = this.grouping.value as Grouping;
    this.growing.run(async (signal) => {
      const tree = new Outline(await rootsOf(models, grouping), grouping === "model", models);
      await tree.unfold();
      if (signal.aborted) return;
      this.tree = tree;
      this.moveTo(0);
    });
  }

  private find(): void {
    const text = this.search.value.trim();
    this.searching.run(async (signal) => {
      if (text) byId("matches").textContent = "Searching…";
      try {
        const results = text ? new Outline(await listAll(this.workspace.models, { text, signal })) : undefined;
        if (!signal.aborted) this.results = results;
      } finally {
        if (!signal.aborted) this.showResults();
      }
    });
  }

  private showResults(): void {
    const count = this.results?.length;
    const hint = count ? ". Enter selects all." : "";
    byId("matches").textContent = count === undefined ? "" : counted(count, "result") + hint;
    this.moveTo(0);
  }

  private async selectResults(): Promise<void> {
    await this.searching.done;
    if (this.results) this.setSelection([...this.results.items].flatMap(objectsOf));
  }

  private followSelection(): void {
    const { outline } = this;
    const latest = this.workspace.selection.objects.at(-1);
    this.draw();
    if (!latest || this.isSelecting) return;
    this.opening.run(async (signal) => {
      const index = await outline.reveal(latest);
      if (!signal.aborted && outline === this.outline) this.moveTo(index < 0 ? this.current : index);
    });
  }

  private setOpen(row: Row, open: boolean): void {
    this.opening.run(() => this.outline.setOpen(row, open).then(() => this.draw()));
  }

  private moveTo(index: number): void {
    this.current = Math.max(0, Math.min(index, this.outline.length - 1));
    this.draw();
    this.list.scrollTo(this.current);
  }

  private draw(): void {
    this.list.show(this.outline.length);
  }

  /** Only a row that is in the page may be named. */
  private nameCurrentRow(): void {
    const id = `row-${this.current}`;
    if (document.getElementById(id)) this.element.setAttribute("aria-activedescendant", id);
    else this.element.removeAttribute("aria-activedescendant");
  }

  /** The first few of the objects that an item stands for. */
  private sample(item: Item): SceneObject[] {
    if (!(item instanceof Category)) return [item];
    const sample: SceneObject[] = [];
    for (const object of item.targets()) if (sample.push(object) === MOST_SAMPLED) break;
    return sample;
  }

  private isShown(item: Item): boolean {
    return this.sample(item).some((object) => this.visibility.isShown(object));
  }

  private isSelected(item: Item): boolean {
    const { selection } = this.workspace;
    return selection.size > 0 && this.sample(item).every((object) => selection.has(object));
  }

  private createRow(index: number): HTMLElement {
    const row = this.outline.at(index) as Row;
    return createTreeRow(row, index, {
      isOpen: this.outline.isOpen(row),
      isShown: this.isShown(row.item),
      isSelected: this.isSelected(row.item),
      isCurrent: index === this.current,
      isInClass: !this.results && this.grouping.value !== "model",
    });
  }

  private setSelection(objects: SceneObject[]): void {
    this.quietly(() => this.workspace.selection.set(objects));
  }

  private quietly(select: () => void): void {
    this.isSelecting = true;
    select();
    this.isSelecting = false;
  }

  private select(item: Item, event: MouseEvent | KeyboardEvent): void {
    const { selection } = this.workspace;
    const objects = new Set(objectsOf(item));
    if (!addsToSelection(event)) this.setSelection([...objects]);
    else if (!(item instanceof Category)) this.quietly(() => selection.toggle(item));
    else if (this.isSelected(item)) this.setSelection(selection.objects.filter((object) => !objects.has(object)));
    else this.setSelection([...selection.objects, ...objects]);
  }

  /** Makes the row under the pointer the current one. */
  private aim({ target }: MouseEvent): Row | undefined {
    const id = (target as Element).closest("[role=treeitem]")?.id;
    return id ? this.outline.at((this.current = Number(id.slice("row-".length)))) : undefined;
  }

  private click(event: MouseEvent): void {
    const { outline, current: previous } = this;
    const row = this.aim(event);
    if (!row) return;
    const target = event.target as Element;
    const isOpen = outline.isOpen(row);
    if (target.closest(".eye")) {
      this.visibility[this.isShown(row.item) ? "hide" : "reveal"](objectsOf(row.item));
    } else if (target.closest(".twisty") && isOpen !== undefined) {
      this.setOpen(row, !isOpen);
    } else if (event.shiftKey) {
      const first = Math.min(previous, this.current);
      const range = Array.from({ length: Math.abs(previous - this.current) + 1 }, (_, i) => outline.at(first + i));
      this.setSelection(range.flatMap((each) => (each ? objectsOf(each.item) : [])));
    } else {
      this.select(row.item, event);
      // Not `dblclick`: the first click has replaced the row.
      if (event.detail === 2) fit(this.workspace);
    }
  }

  private openMenu(event: MouseEvent): void {
    const row = event.target === this.element ? this.outline.at(this.current) : this.aim(event);
    if (!row) return;
    event.preventDefault();
    if (!this.isSelected(row.item)) this.setSelection(objectsOf(row.item));
    this.workspace.contextHit = null;
    menus.context.openAt(event.clientX, event.clientY);
  }

  private press(event: KeyboardEvent): void {
    const { outline, current } = this;
    const row = outline.at(current);
    if (!row) return;
    const isOpen = outline.isOpen(row);
    const setOpen = (open: boolean): number => (this.setOpen(row, open), current);
    const select = (): number => (this.select(row.item, event), current);
    /** Each gives the row to go to. */
    const actions: Record<string, () => number> = {
      ArrowDown: () => current + 1,
      ArrowUp: () => current - 1,
      PageDown: () => current + this.list.pageSize,
      PageUp: () => current - this.list.pageSize,
      Home: () => 0,
      End: () => Infinity,
      ArrowRight: () => (isOpen === false ? setOpen(true) : current + Number(isOpen ?? 0)),
      ArrowLeft: () => (isOpen ? setOpen(false) : row.parentIndex < 0 ? current : row.parentIndex),
      Enter: select,
      " ": select,
    };
    if (!Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    this.moveTo(actions[event.key]());
  }
}
