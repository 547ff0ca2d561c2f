import { byId, el, stepFocus } from "./dom";
import { type IconName, icon } from "./icons";
import { showMessage } from "./notices";

/** Something that the user can do. Its buttons, menu item, tooltip, shortcut and line of help all come from this. */
export interface Command {
  label: string;
  icon?: IconName;
  /** The word under its icon. By default the label if that is short, and else its first word. */
  caption?: string;
  /** As it is shown: "F", "Shift+H" or "Ctrl+O". */
  key?: string;
  /** If it gives a promise that is rejected, the error's message is shown. */
  run(): unknown;
  /** Makes it a switch. */
  isOn?(): boolean;
  isEnabled?(): boolean;
  /** While this is false its controls are left out. */
  isShown?(): boolean;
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
  if (command.isEnabled?.() === false || command.isShown?.() === false) return;
  const result = command.run();
  if (result instanceof Promise) result.catch((error: Error) => showMessage(error.message)).finally(refresh);
  refresh();
}

/** Gives a command its key, without a control. The first to ask for a key has it. */
export function shortcut(command: Command): void {
  if (command.key && !shortcuts.has(command.key)) shortcuts.set(command.key, command);
}

export function listShortcuts(): [label: string, key: string][] {
  return [...shortcuts].map(([key, { label }]) => [label, key]);
}

/** Has a control run a command, and show its state. */
export function bind(
  control: HTMLButtonElement,
  command: Command,
  state: "ariaPressed" | "ariaChecked",
): HTMLButtonElement {
  shortcut(command);
  if (command.key) control.ariaKeyShortcuts = command.key.replace("Ctrl", "Control");
  control.addEventListener("click", () => perform(command));
  onRefresh(() => {
    if (command.isShown) control.hidden = !command.isShown();
    if (command.isOn) control[state] = String(command.isOn());
    // Not `disabled`, which would take the focus and the tooltip from it.
    if (command.isEnabled) control.ariaDisabled = String(!command.isEnabled());
  });
  return control;
}

/** Its icon with a tooltip, or else its label. */
export function button(command: Command, className = ""): HTMLButtonElement {
  const control = el("button", { className }, command.icon ? icon(command.icon) : command.label);
  if (command.icon) {
    control.ariaLabel = command.label;
    control.dataset.caption =
      command.caption ?? (command.label.length > 9 ? command.label.split(" ")[0] : command.label);
  }
  if (command.key) control.dataset.key = command.key;
  return bind(control, command, "ariaPressed");
}

/** Fills the toolbar, which is one stop for Tab: the arrow keys move within it. */
export function fillToolbar(...groups: HTMLButtonElement[][]): void {
  const toolbar = byId("toolbar");
  const buttons = groups.flat();
  const shown = (): HTMLButtonElement[] => buttons.filter((each) => each.offsetWidth > 0);
  const rest = (on: EventTarget | null): void => buttons.forEach((each) => (each.tabIndex = each === on ? 0 : -1));
  toolbar.append(...groups.map((group) => el("div", { className: "row" }, ...group)));
  toolbar.addEventListener("focusin", ({ target }) => rest(target));
  toolbar.addEventListener("keydown", (event) => stepFocus(event, shown(), ["ArrowLeft", "ArrowRight"]));
  new ResizeObserver(() => rest(shown()[0])).observe(toolbar);
}

function nameOfKey({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  const isLetter = /^[a-z]$/i.test(key);
  const name = key === " " ? "Space" : isLetter ? key.toUpperCase() : key;
  return `${ctrlKey || metaKey ? "Ctrl+" : ""}${shiftKey && isLetter ? "Shift+" : ""}${name}`;
}

const UNDO_KEYS = ["Ctrl+Z", "Ctrl+Shift+Z", "Ctrl+Y"];

/** On the body, so that it comes before CameraControl, which listens on the document. */
export function listenForShortcuts(): void {
  /** The text field in which the user has typed since it took the focus. */
  let edited: EventTarget | null = null;
  addEventListener("beforeinput", ({ target }) => (edited = target));
  addEventListener("focusout", () => (edited = null));

  document.body.addEventListener("keydown", (event) => {
    const [name, target] = [nameOfKey(event), event.target as Element];
    const command = shortcuts.get(name);
    if (!command || event.defaultPrevented || event.altKey) return;
    const isUndo = UNDO_KEYS.includes(name);
    const fields = `input:not([type=range], [type=checkbox]), textarea, select`;
    const owners = name === "Space" ? "input, textarea, select, button, summary" : fields;
    if (isUndo ? target === edited : target.closest(owners)) return;
    const isModal = target.closest("dialog") || document.querySelector(":popover-open");
    // Left to itself, the browser would undo the last typing anywhere in the page, and put the focus there.
    if (isUndo || !isModal) event.preventDefault();
    if (!isModal && (isUndo || !event.repeat)) perform(command);
  });
}
