import type { SceneObject } from "cutaway";
import { kindOf, nameOf } from "../objects";
import { el } from "../ui/dom";
import { icon } from "../ui/icons";
import { Category } from "./branches";
import type { Row } from "./outline";

export interface RowState {
  /** Undefined for a row that cannot be opened. */
  isOpen: boolean | undefined;
  isShown: boolean;
  isSelected: boolean;
  isCurrent: boolean;
  /** Whether it lies under the row of its class, which it then need not repeat. */
  isInClass: boolean;
}

const roomNames = new WeakMap<SceneObject, string>();

/** A room's name is often only its number. What people call it is its long name. */
async function readRoomName(room: SceneObject): Promise<string> {
  // The properties panel says so if they cannot be read.
  const properties = await room.model?.getProperties(room).catch(() => undefined);
  const name = [...new Set([nameOf(room), properties?.attributes.LongName ?? ""])].join(" ").trim();
  roomNames.set(room, name);
  return name;
}

export function createTreeRow({ item, depth, branch, place }: Row, index: number, state: RowState): HTMLElement {
  const { isOpen, isShown, isSelected, isCurrent, isInClass } = state;
  const isCategory = item instanceof Category;
  const label = el("span", { className: "name" });
  const row = el(
    "div",
    {
      id: `row-${index}`,
      role: "treeitem",
      ariaLevel: String(depth + 1),
      ariaPosInSet: String(place + 1),
      ariaSetSize: String(branch.items.length),
      ariaDescription: isShown ? null : "Hidden",
      ariaSelected: String(isSelected),
      ariaExpanded: isOpen === undefined ? null : String(isOpen),
    },
    el("span", { className: "twisty" }, isOpen !== undefined && icon("chevron")),
    label,
    el("span", { className: "kind" }, isCategory ? item.count.toLocaleString("en") : !isInClass && kindOf(item)),
    el(
      "span",
      { className: "eye", ariaHidden: "true", title: isShown ? "Hide" : "Show" },
      icon(isShown ? "eye" : "eyeOff"),
    ),
  );
  const setName = (name: string): void => void (label.textContent = label.title = name);
  setName(isCategory ? item.label : (roomNames.get(item) ?? nameOf(item)));
  if (!isCategory && item.entityType === "IfcSpace" && !roomNames.has(item)) void readRoomName(item).then(setName);
  row.classList.toggle("off", !isShown);
  row.classList.toggle("current", isCurrent);
  row.style.setProperty("--depth", String(depth));
  return row;
}
