import { byId, el, placeBeside, stepFocus } from "./dom";
import { type IconName, icon } from "./icons";

/** Something that the user can do. Its buttons, menu item, tooltip, shortcut and line of help all come from this. */
export interface Command {
  label: string;
  icon?: IconName;
  /** As it is shown: "F", "Shift+H" or "Ctrl+O". */
  key?: string;
  run(): void;
  /** Makes it a switch. */
  isOn?(): boolean;
  isEnabled?(): boolean;
}

const shortcuts = new Map<string, Command>();
const refreshers: (() => void)[] = [];

/** Has a function called by every `refresh`. */
export function onRefresh(refresher: () => void): void {
  refreshers.push(refresher);
}

/** Brings every control into line with the state that it shows. It follows each command. */
export function refresh(): void {
  for (const refresher of refreshers) refresher();
}

function perform(command: Command): void {
  if (command.isEnabled?.() === false) return;
  command.run();
  refresh();
}

/** Gives a command its key, without a control. */
export function shortcut(command: Command): void {
  if (command.key) shortcuts.set(command.key, command);
}

export function listShortcuts(): [label: string, key: string][] {
  return [...shortcuts].map(([key, { label }]) => [label, key]);
}

function bind(control: HTMLButtonElement, command: Command, state: "ariaPressed" | "ariaChecked"): HTMLButtonElement {
  shortcut(command);
  if (command.key) control.ariaKeyShortcuts = command.key.replace("Ctrl", "Control");
  control.addEventListener("click", () => perform(command));
  onRefresh(() => {
    if (command.isOn) control[state] = String(command.isOn());
    // Not `disabled`, which would take the focus and the tooltip from it.
    if (command.isEnabled) control.ariaDisabled = String(!command.isEnabled());
  });
  return control;
}

/** Its icon with a tooltip, or else its label. */
export function button(command: Command, className = ""): HTMLButtonElement {
  const control = el("button", { className }, command.icon ? icon(command.icon) : command.label);
  if (command.icon) control.ariaLabel = command.label;
  if (command.key) control.dataset.key = command.key;
  return bind(control, command, "ariaPressed");
}

function menuItem(command: Command): HTMLElement {
  const { label, key, isOn } = command;
  const symbol = isOn ? "check" : command.icon;
  const role = isOn ? "menuitemcheckbox" : "menuitem";
  const item = el("button", { role, tabIndex: -1 }, symbol && icon(symbol), el("span", {}, label));
  if (key) item.append(el("kbd", { ariaHidden: "true" }, key));
  return bind(item, command, "ariaChecked");
}

/** A button that opens a menu. A line parts each list of commands from the next. */
export function menu(label: string, symbol: IconName, ...lists: Command[][]): HTMLButtonElement {
  const list = el("div", { className: "card", role: "menu", ariaLabel: label, popover: "auto" });
  for (const commands of lists) list.append(...(list.firstChild ? [el("hr")] : []), ...commands.map(menuItem));
  const items = [...list.querySelectorAll("button")];
  const opener = el("button", { ariaLabel: label, ariaHasPopup: "menu", popoverTargetElement: list }, icon(symbol));
  // Here and not on `toggle`, which comes a frame late.
  opener.addEventListener("click", (event) => {
    event.preventDefault();
    if (!list.togglePopover()) return;
    placeBeside(list, opener.getBoundingClientRect());
    items[0].focus();
  });
  list.addEventListener("keydown", (event) => {
    if (event.key === "Tab") list.hidePopover();
    stepFocus(event, items, ["ArrowUp", "ArrowDown"]);
  });
  list.addEventListener("click", ({ target }) => {
    if ((target as Element).closest("[role=menuitem]")) list.hidePopover();
  });
  document.body.append(list);
  return opener;
}

/** Fills the toolbar, which is one stop for Tab: the arrow keys move within it. */
export function fillToolbar(...groups: HTMLButtonElement[][]): void {
  const toolbar = byId("toolbar");
  const buttons = groups.flat();
  const rest = (on: EventTarget | null): void => buttons.forEach((each) => (each.tabIndex = each === on ? 0 : -1));
  toolbar.append(...groups.map((group) => el("div", { className: "row" }, ...group)));
  toolbar.addEventListener("focusin", ({ target }) => rest(target));
  toolbar.addEventListener("keydown", (event) => stepFocus(event, buttons, ["ArrowLeft", "ArrowRight"]));
  rest(buttons[0]);
}

function nameOfKey({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  const isLetter = /^[a-z]$/i.test(key);
  const name = key === " " ? "Space" : isLetter ? key.toUpperCase() : key;
  return `${ctrlKey || metaKey ? "Ctrl+" : ""}${shiftKey && isLetter ? "Shift+" : ""}${name}`;
}

/** On the body, so that it comes before CameraControl, which listens on the document. */
export function listenForShortcuts(): void {
  document.body.addEventListener("keydown", (event) => {
    const command = shortcuts.get(nameOfKey(event));
    const owners = `dialog, input:not([type=range]), select${event.key === " " ? ", button, summary" : ""}`;
    const isTaken = (event.target as Element).closest(owners) || document.querySelector(":popover-open");
    if (!command || isTaken || event.defaultPrevented || event.altKey) return;
    event.preventDefault();
    if (!event.repeat) perform(command);
  });
}
