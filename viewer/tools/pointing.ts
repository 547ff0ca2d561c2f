import { type Hit, type SceneObject, partOf } from "cutaway";
import { fit, isStep } from "../navigation";
import { nameOf } from "../objects";
import { byId } from "../ui/dom";
import { menus } from "../ui/menus";
import type { Workspace } from "../workspace";

export function addsToSelection({ shiftKey, ctrlKey, metaKey }: MouseEvent | KeyboardEvent): boolean {
  return shiftKey || ctrlKey || metaKey;
}

/** Calls back with the middle of the canvas when Enter is pressed on it: the keyboard's click. */
export function onEnterKey({ scene }: Workspace, act: (canvasPos: number[], event: KeyboardEvent) => void): void {
  // On the stage, since a change of backend replaces the canvas.
  byId("stage").addEventListener("keydown", (event) => {
    const [, , width, height] = scene.canvas.boundary;
    if (event.key === "Enter" && event.target === scene.canvas.canvas) act([width / 2, height / 2], event);
  });
}

/** A click selects a part, and a double click flies to it. */
export function selectOnClick(workspace: Workspace): void {
  const { scene, control, selection } = workspace;
  const isSelecting = (): boolean => workspace.tool !== "measure";
  let adds = false;
  const choose = (hit: Hit | null): void => {
    // The end of a long press is no click.
    if (!isSelecting() || menus.context.isOpen) return;
    if (!adds) selection.set(hit && !isStep(workspace, hit) ? [partOf(hit.mesh)] : []);
    else if (hit) selection.toggle(partOf(hit.mesh));
  };
  byId("stage").addEventListener("pointerdown", (event) => (adds = addsToSelection(event)), { capture: true });
  byId("stage").addEventListener("dblclick", ({ target }) => {
    if (target === scene.canvas.canvas && isSelecting() && !control.walking) fit(workspace);
  });
  control.on<Hit>("picked", choose);
  control.on("pickedNothing", () => choose(null));
  onEnterKey(workspace, (canvasPos, event) => {
    adds = addsToSelection(event);
    choose(scene.pick({ canvasPos }));
  });
}

/** Names the part under the mouse. It tints it too, unless frames are so slow that one for each part would stall. */
export function nameOnHover(workspace: Workspace): void {
  const { control, scene, frameTimer } = workspace;
  const label = byId("hover-label");
  let tinted: SceneObject | null = null;
  const point = (hit: Hit | null): void => {
    const part = hit && workspace.tool !== "measure" ? partOf(hit.mesh) : null;
    if (tinted && tinted !== part) tinted.highlighted = false;
    tinted = part === tinted || frameTimer.isQuick ? part : null;
    if (tinted) tinted.highlighted = true;
    label.hidden = !part;
    if (!part || !hit?.canvasPos) return;
    const [left, top] = scene.canvas.boundary;
    label.textContent = nameOf(part);
    label.style.left = `${Math.min(left + hit.canvasPos[0] + 14, innerWidth - label.offsetWidth - 4)}px`;
    label.style.top = `${top + hit.canvasPos[1] + 18}px`;
  };
  control.on<Hit>("hover", point);
  control.on("hoverOut", () => point(null));
  for (const type of ["pointerdown", "wheel"])
    byId("stage").addEventListener(type, () => point(null), { passive: true });
  workspace.on(["models", "visibility", "tool"], () => point(null));
}
