import { partOf } from "cutaway";
import { ancestorsOf } from "../objects";
import { byId } from "../ui/dom";
import { menus } from "../ui/menus";
import type { Workspace } from "../workspace";

const LONG_PRESS_MILLISECONDS = 500;
/** A press that moves further than this many pixels is a drag. */
const SLOP = 6;

/** Opens the context menu on a right click, a long press, the Menu key or Shift+F10. A right drag still pans. */
export function listenForContextMenu(workspace: Workspace): void {
  const { scene, selection } = workspace;
  const stage = byId("stage");

  /** A part outside the selection takes its place, unless `keepsSelection`. */
  const open = (x: number, y: number, keepsSelection = false): void => {
    if (workspace.models.length === 0) return;
    const { left, top } = stage.getBoundingClientRect();
    const hit = scene.pick({ canvasPos: [x - left, y - top], pickSurface: true });
    const isSelected = hit && [hit.mesh, ...ancestorsOf(hit.mesh)].some((object) => selection.has(object));
    if (hit && !isSelected && !keepsSelection) selection.set([partOf(hit.mesh)]);
    workspace.contextHit = isSelected || !keepsSelection ? hit : null;
    menus.context.openAt(x + 2, y + 2);
  };
  menus.context.onClose(() => (workspace.contextHit = null));

  let press: PointerEvent | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const forget = (): void => {
    press = undefined;
    clearTimeout(timer);
  };
  stage.addEventListener("pointerdown", (event) => {
    forget();
    if (event.target !== scene.canvas.canvas || !event.isPrimary) return;
    press = event;
    if (event.pointerType !== "mouse") timer = setTimeout(() => open(event.x, event.y), LONG_PRESS_MILLISECONDS);
  });
  stage.addEventListener("pointermove", ({ x, y }) => press && Math.hypot(x - press.x, y - press.y) > SLOP && forget());
  stage.addEventListener("pointercancel", forget);
  stage.addEventListener("pointerup", ({ x, y }) => {
    if (press?.button === 2) open(x, y);
    forget();
  });

  document.body.addEventListener("keydown", (event) => {
    const isAsked = event.key === "ContextMenu" || (event.key === "F10" && event.shiftKey);
    if (!isAsked || event.defaultPrevented || (event.target as Element).closest("input, textarea, dialog")) return;
    event.preventDefault();
    const { x, y, width, height } = stage.getBoundingClientRect();
    open(x + width / 2, y + height / 2, selection.size > 0);
  });
}
