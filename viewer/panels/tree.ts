import type { SceneObject } from "cutaway";
import { fit } from "../navigation";
import { kindOf, nameOf } from "../objects";
import { addsToSelection } from "../tools/pointing";
import { byId, counted, el } from "../ui/dom";
import { icon } from "../ui/icons";
import type { Visibility } from "../visibility";
import type { Workspace } from "../workspace";
import { Outline } from "./outline";
import { VirtualList } from "./virtual-list";

/** The object tree and its search field. */
export class Tree {
  private readonly outline = new Outline();
  private readonly element = byId("tree");
  private readonly list = new VirtualList(this.element, (index) => this.createRow(index));
  /** The row that the keyboard is on. */
  private current = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly visibility: Visibility,
  ) {
    const { outline, element } = this;
    const search = byId<HTMLInputElement>("search");
    workspace.on("models", () => {
      search.value = "";
      outline.reset(workspace.models);
      this.moveTo(0);
    });
    workspace.on(["visibility", "view"], () => this.draw());
    workspace.on("selection", () => this.followSelection());
    search.addEventListener("input", () => {
      outline.search(search.value);
      this.moveTo(0);
    });
    search.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && outline.isSearching) workspace.selection.set(outline.rows.map((row) => row.object));
      else if (event.key !== "ArrowDown") return;
      event.preventDefault();
      element.focus();
    });
    element.addEventListener("click", (event) => this.click(event));
    element.addEventListener("keydown", (event) => this.press(event));
  }

  private followSelection(): void {
    const { outline } = this;
    const { selection } = this.workspace;
    const latest = selection.objects.at(-1);
    if (!latest || selection.has(outline.rows[this.current]?.object)) return this.draw();
    outline.reveal(latest);
    const index = outline.indexOf(latest);
    this.moveTo(index < 0 ? this.current : index);
  }

  private moveTo(index: number): void {
    this.current = Math.max(0, Math.min(index, this.outline.rows.length - 1));
    this.draw();
    this.list.scrollTo(this.current);
  }

  private draw(): void {
    const { rows, isSearching } = this.outline;
    const hint = rows.length > 0 ? ". Enter selects all." : "";
    byId("matches").textContent = isSearching ? counted(rows.length, "result") + hint : "";
    this.list.show(rows.length);
    this.element.setAttribute("aria-activedescendant", rows.length > 0 ? `row-${this.current}` : "");
  }

  private createRow(index: number): HTMLElement {
    const { object, depth, place, siblings } = this.outline.rows[index];
    const isOpen = this.outline.isOpen(object);
    const isShown = this.visibility.isShown(object);
    const name = nameOf(object);
    const row = el(
      "div",
      {
        id: `row-${index}`,
        role: "treeitem",
        ariaLabel: isShown ? name : `${name}, hidden`,
        ariaLevel: String(depth + 1),
        ariaPosInSet: String(place),
        ariaSetSize: String(siblings.count),
        ariaSelected: String(this.workspace.selection.has(object)),
        ariaExpanded: isOpen === undefined ? null : String(isOpen),
      },
      el("span", { className: "twisty" }, isOpen !== undefined && icon("chevron")),
      el("span", { className: "name", title: name }, name),
      el("span", { className: "kind" }, kindOf(object)),
      el("span", { className: "eye", title: isShown ? "Hide" : "Show" }, icon(isShown ? "eye" : "eyeOff")),
    );
    row.classList.toggle("off", !isShown);
    row.classList.toggle("current", index === this.current);
    row.style.setProperty("--depth", String(depth));
    return row;
  }

  private select(object: SceneObject, event: MouseEvent | KeyboardEvent): void {
    if (addsToSelection(event)) this.workspace.selection.toggle(object);
    else this.workspace.selection.set([object]);
  }

  private click(event: MouseEvent): void {
    const target = event.target as Element;
    const id = target.closest("[role=treeitem]")?.id;
    if (!id) return;
    const { outline, current: previous } = this;
    const index = (this.current = Number(id.slice("row-".length)));
    const { object } = outline.rows[index];
    const isOpen = outline.isOpen(object);
    if (target.closest(".eye")) {
      this.visibility.toggle(object);
    } else if (target.closest(".twisty") && isOpen !== undefined) {
      outline.setOpen(object, !isOpen);
      this.draw();
    } else if (event.shiftKey) {
      const range = outline.rows.slice(Math.min(previous, index), Math.max(previous, index) + 1);
      this.workspace.selection.set(range.map((row) => row.object));
    } else {
      this.select(object, event);
      // Not `dblclick`: the first click has replaced the row.
      if (event.detail === 2) fit(this.workspace);
    }
  }

  private press(event: KeyboardEvent): void {
    const { outline, current } = this;
    const object = outline.rows[current]?.object;
    if (!object) return;
    const isOpen = outline.isOpen(object);
    const setOpen = (open: boolean): number => (outline.setOpen(object, open), current);
    const select = (): number => (this.select(object, event), current);
    /** Each gives the row to go to. */
    const actions: Record<string, () => number> = {
      ArrowDown: () => current + 1,
      ArrowUp: () => current - 1,
      PageDown: () => current + this.list.pageSize,
      PageUp: () => current - this.list.pageSize,
      Home: () => 0,
      End: () => Infinity,
      ArrowRight: () => (isOpen === false ? setOpen(true) : current + Number(isOpen ?? 0)),
      ArrowLeft: () =>
        isOpen ? setOpen(false) : outline.isSearching ? current : outline.indexOf(object.parent ?? object),
      Enter: select,
      " ": select,
    };
    if (!Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    this.moveTo(actions[event.key]());
  }
}
