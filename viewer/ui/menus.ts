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

  constructor(private readonly label: string) {
    const list = (this.list = el("div", { className: "card", role: "menu", ariaLabel: label, popover: "auto" }));
    list.addEventListener("keydown", (event) => {
      if (event.key === "Tab") list.hidePopover();
      stepFocus(event, this.items, ["ArrowUp", "ArrowDown"]);
    });
    // Before the command runs, which may want to move the focus.
    const close = ({ target }: Event): void => {
      if ((target as Element).closest("[role=menuitem]:not([aria-disabled=true])")) list.hidePopover();
    };
    list.addEventListener("click", close, { capture: true });
    list.addEventListener("contextmenu", (event) => event.preventDefault());
    document.body.append(list);
  }

  /** Adds a group of commands, which a line parts from the one before. */
  add(...commands: Command[]): this {
    this.list.append(el("div", { role: "group" }, ...commands.map(menuItem)));
    return this;
  }

  /** Makes the button that opens it. */
  button(symbol: IconName): HTMLButtonElement {
    const { list, label } = this;
    const opener = el("button", { ariaLabel: label, ariaHasPopup: "menu", popoverTargetElement: list }, icon(symbol));
    // Here and not on `toggle`, which comes a frame late.
    opener.addEventListener("click", (event) => {
      event.preventDefault();
      if (!list.togglePopover()) return;
      refresh();
      placeBeside(list, opener.getBoundingClientRect());
      this.items[0]?.focus();
    });
    return opener;
  }

  /** Opens it with a corner at a point of the window. */
  openAt(x: number, y: number): void {
    const { list } = this;
    refresh();
    list.togglePopover(true);
    list.style.left = `${Math.max(4, Math.min(x, innerWidth - list.offsetWidth - 4))}px`;
    list.style.top = `${Math.max(4, Math.min(y, innerHeight - list.offsetHeight - 4))}px`;
    this.items[0]?.focus();
  }

  private get items(): HTMLElement[] {
    return [...this.list.querySelectorAll<HTMLElement>("button:not([hidden])")];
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
