import type { Scene } from "cutaway";
import { byId, el } from "./dom";
import { icon } from "./icons";

const MOST_MESSAGES = 3;
const WARNING_MILLISECONDS = 10_000;

/** Shows an error until it is dismissed or the next load begins. A warning, as a "status", also goes by itself. */
export function showMessage(text: string, role: "alert" | "status" = "alert"): void {
  const shown = [...byId("notices").querySelectorAll(".message")];
  if (shown.some((other) => other.textContent === text)) return;
  if (shown.length >= MOST_MESSAGES) (shown.find((other) => other.role === "status") ?? shown[0]).remove();
  const dismiss = el("button", { ariaLabel: "Dismiss", onclick: () => notice.remove() }, icon("close"));
  const notice = el("div", { className: "card notice message", role }, icon("alert"), el("div", {}, text), dismiss);
  byId("notices").append(notice);
  if (role === "status") setTimeout(() => notice.remove(), WARNING_MILLISECONDS);
}

/** Shows what a scene reports, such as a texture that is missing. */
export function showReports(scene: Scene): void {
  const withoutSource = (line: string): string => line.replace(/^.*?\]: /, "");
  scene.on<string>("warn", (line) => showMessage(withoutSource(line), "status"));
  scene.ready.then(
    () => scene.on<string>("error", (line) => showMessage(withoutSource(line))),
    (error: Error) => showMessage(`Nothing can be drawn here. ${error.message}`),
  );
}

export function clearMessages(): void {
  for (const notice of byId("notices").querySelectorAll(".message")) notice.remove();
}

/** Tells a screen reader what a sighted user has just seen happen. */
export function announce(text: string): void {
  byId("announcer").textContent = text;
}

/** Shows a progress bar with a Cancel button. */
export function showProgress(cancel: () => void): { update(text: string, fraction: number): void; close(): void } {
  const label = el("p", {}, "Opening…");
  const bar = el("progress", { ariaLabel: "Loading", value: 0 });
  const stop = el("button", { onclick: cancel }, "Cancel");
  const notice = el("div", { className: "card notice" }, el("div", {}, label, bar), stop);
  byId("notices").append(notice);
  return {
    update(text, fraction) {
      label.textContent = text;
      bar.value = fraction;
    },
    close: () => notice.remove(),
  };
}
