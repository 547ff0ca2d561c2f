import { listShortcuts } from "./ui/commands";
import { byId, el } from "./ui/dom";

const GESTURES = [
  ["Orbit", "Drag, or arrow keys"],
  ["Pan", "Right-drag, or two fingers"],
  ["Zoom", "Wheel, pinch, + or −"],
  ["Move", "W A S D Z X"],
  ["Select", "Click, or Enter"],
  ["Add to the selection", "Ctrl+click"],
  ["Actions on a part", "Right click, long press, Shift+F10"],
  ["Fly to a part", "Double click"],
];

export function showHelp(): void {
  const line = ([label, key]: string[]): HTMLElement =>
    el("div", {}, el("dt", {}, label), el("dd", {}, el("kbd", {}, key)));
  byId("shortcuts").replaceChildren(...[...GESTURES, ...listShortcuts()].map(line));
  byId<HTMLDialogElement>("help-dialog").showModal();
}
