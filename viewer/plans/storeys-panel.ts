import type { Storey } from "cutaway";
import { formatLength } from "../tools/units";
import { button, onRefresh } from "../ui/commands";
import { el } from "../ui/dom";
import { menus } from "../ui/menus";
import { sidebars } from "../ui/sidebars";
import { addTray, readout } from "../ui/trays";
import type { Workspace } from "../workspace";
import { Plan } from "./plan";
import { RoomNames } from "./room-names";
import { saveDrawingCommand } from "./save-drawing";

/** The Storeys tab, the plan that a click on a storey gives, and the saving of drawings. */
export function addPlans(workspace: Workspace): void {
  const plan = new Plan(workspace);
  const save = saveDrawingCommand(workspace, plan);
  new RoomNames(workspace, plan);
  menus.save.add(save);

  const list = el("div", { className: "list", role: "group", ariaLabel: "Storeys, highest first" });
  const rowOf = (storey: Storey): HTMLButtonElement => {
    const onclick = (): void => (plan.storey === storey && plan.isSeenFromAbove ? plan.leave() : plan.show(storey));
    const name = el("span", { className: "label", title: storey.name }, storey.name);
    return el("button", { className: "item", onclick }, name, el("span", { className: "detail" }));
  };
  let listed: Storey[] = [];
  let rows: HTMLButtonElement[] = [];
  onRefresh(() => {
    if (listed !== plan.storeys) {
      listed = plan.storeys;
      rows = listed.map(rowOf);
      list.replaceChildren(...rows.toReversed());
    }
    const { storey } = plan;
    rows.forEach((row, i) => {
      row.ariaCurrent = String(listed[i] === storey);
      // To the millimetre, so that a floor at zero does not show its rounding.
      const height = `Z ${formatLength(Math.round(listed[i].elevation * 1000) / 1000 + 0)}`;
      if (row.children[1].textContent !== height) row.children[1].textContent = height;
    });
  });
  const hint = el("p", { className: "hint" }, "Click a storey for its plan, cut 1.2 m above the floor.");
  const isAvailable = (): boolean => plan.storeys.length > 0;
  sidebars.left.add({ label: "Storeys", isAvailable }, list, el("div", { className: "block" }, hint));

  const name = readout(() => plan.storey?.name ?? "");
  name.className = "plan-name";
  addTray(
    "Plan",
    () => Boolean(plan.clip) && workspace.tool === "select",
    name,
    button({ ...save, label: "Save this plan…", icon: "download" }),
    button({ label: "Leave the plan", icon: "close", run: () => plan.leave() }),
  );
}
