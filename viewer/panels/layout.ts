import { type Command, listShortcuts, refresh } from "../ui/commands";
import { byId, el } from "../ui/dom";

/** As in styles/layout.css. */
const NARROW = matchMedia("(width < 900px)");

const GESTURES = [
  ["Orbit", "Drag, or arrow keys"],
  ["Pan", "Right-drag, or two fingers"],
  ["Zoom", "Wheel, pinch, + or −"],
  ["Move", "W A S D Z X"],
  ["Select", "Click, or Enter"],
  ["Add to the selection", "Ctrl+click"],
  ["Fly to a part", "Double click"],
];

/** A wide window starts with both panels. A narrow one starts with neither, and has room for one. */
export function panelCommands(): Record<"objects" | "inspector" | "search", Command> {
  const panels = [byId("objects"), byId("inspector")];
  const start = (): void => {
    for (const panel of panels) panel.hidden = NARROW.matches;
    refresh();
  };
  const show = (panel: HTMLElement, shown: boolean): void => {
    if (NARROW.matches) start();
    panel.hidden = !shown;
  };
  const switchFor = (panel: HTMLElement) => ({ run: () => show(panel, panel.hidden), isOn: () => !panel.hidden });
  const search = (): void => {
    show(panels[0], true);
    byId<HTMLInputElement>("search").select();
  };
  NARROW.addEventListener("change", start);
  start();
  return {
    objects: { label: "Objects", icon: "panelLeft", key: "[", ...switchFor(panels[0]) },
    inspector: { label: "Properties", icon: "panelRight", key: "]", ...switchFor(panels[1]) },
    search: { label: "Search", key: "/", run: search },
  };
}

export function showHelp(): void {
  const line = ([label, key]: string[]): HTMLElement =>
    el("div", {}, el("dt", {}, label), el("dd", {}, el("kbd", {}, key)));
  byId("shortcuts").replaceChildren(...[...GESTURES, ...listShortcuts()].map(line));
  byId<HTMLDialogElement>("help-dialog").showModal();
}
