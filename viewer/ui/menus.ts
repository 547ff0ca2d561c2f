import { type Command, bind, refresh } from "./commands";
import { el, placeBeside, stepFocus } from "./dom";
import { type IconName, icon } from "./icons";

function menuItem(command: Command): HTMLElement {
  const { label, key, isOn } = command;
  const symbol = isOn ? "check" : command.icon;
  const role = isOn ? "menuitemcheckbox" : "menuitem";
  const item = el("button", { role, tabIndex: -1 }, symbol && icon(symbol), el("span", {}, label));
  if (key) item.append(el("kbd", { ariaHidden: "true" }, key));
  return bind(item, command, "ariaChecked");
}

/** A list of commands that pops up, from a button or at a point. */
export class Menu {
  private readonly list: HTMLElement;
  /** What had the focus when it opened. */
  private opener: HTMLElement | null = null;
  private readonly closeListeners: (() => void)[] = [];

  constructor(private readonly label: string) {
    // Not "auto", which the end of the long press or right click that opened it would close.
    const list = (this.list = el("div", { className: "card", role: "menu", ariaLabel: label, popover: "manual" }));
    list.addEventListener("keydown", (event) => {
      stepFocus(event, this.items, ["ArrowUp", "ArrowDown"]);
      if (event.key === "Escape") event.preventDefault();
      if (event.key === "Tab" || event.key === "Escape") this.close();
    });
    // A finger that lifts after a long press clicks on whatever has come under it. A key's click has no `detail`.
    let isPressed = false;
    addEventListener("pointerdown", ({ target }) => (isPressed = list.contains(target as Node)), { capture: true });
    list.addEventListener("click", (event) => event.detail > 0 && !isPressed && event.stopImmediatePropagation(), true);
    // It goes before its command runs, which may want to move the focus, and says so after.
    const isChoice = ({ target }: Event): boolean =>
      Boolean((target as Element).closest("[role=menuitem]:not([aria-disabled=true])"));
    list.addEventListener("click", (event) => isChoice(event) && this.hide(), { capture: true });
    list.addEventListener("click", () => this.isOpen || this.close());
    list.addEventListener("contextmenu", (event) => event.preventDefault());
    const closeFromOutside = ({ target }: Event): void => {
      const isOwn = list.contains(target as Node) || (target as Element).closest("[aria-expanded=true][aria-haspopup]");
      if (this.isOpen && !isOwn) this.close();
    };
    addEventListener("pointerdown", closeFromOutside, { capture: true });
    document.body.append(list);
  }

  get isOpen(): boolean {
    return this.list.matches(":popover-open");
  }

  onClose(listener: () => void): void {
    this.closeListeners.push(listener);
  }

  /** Adds a group of commands, which a line parts from the one before. */
  add(...commands: Command[]): this {
    this.list.append(
      el("div", { role: "group", className: commands.length === 1 ? "lone" : "" }, ...commands.map(menuItem)),
    );
    return this;
  }

  /** Makes the button that opens it. */
  button(symbol: IconName): HTMLButtonElement {
    const control = el("button", { ariaLabel: this.label, ariaHasPopup: "menu", ariaExpanded: "false" }, icon(symbol));
    control.dataset.caption = this.label;
    control.addEventListener("click", () => {
      if (this.isOpen) return this.close();
      control.focus();
      this.open(() => placeBeside(this.list, control.getBoundingClientRect()));
      control.ariaExpanded = "true";
    });
    this.onClose(() => (control.ariaExpanded = "false"));
    return control;
  }

  /** Opens it with a corner at a point of the window. */
  openAt(x: number, y: number): void {
    const { list } = this;
    this.open(() => {
      list.style.left = `${Math.max(4, Math.min(x, innerWidth - list.offsetWidth - 4))}px`;
      list.style.top = `${Math.max(4, Math.min(y, innerHeight - list.offsetHeight - 4))}px`;
    });
  }

  close(): void {
    this.hide();
    for (const listener of this.closeListeners) listener();
  }

  get items(): HTMLElement[] {
    return [...this.list.querySelectorAll<HTMLElement>("button:not([hidden])")];
  }

  private open(place: () => void): void {
    if (!this.isOpen) this.opener = document.activeElement as HTMLElement | null;
    refresh();
    this.list.togglePopover(true);
    place();
    this.items[0]?.focus();
  }

  private hide(): void {
    if (this.list.contains(document.activeElement)) this.opener?.focus();
    this.list.togglePopover(false);
  }
}

/** The viewer's menus, to which any part adds its commands. Those of `context` act on the selection. */
export const menus = {
  open: new Menu("Open"),
  save: new Menu("Save"),
  views: new Menu("Views"),
  display: new Menu("Display"),
  context: new Menu("Actions"),
};
