import { MeasureControl } from "cutaway";
import { type Command, button, refresh } from "../ui/commands";
import { byId, el } from "../ui/dom";
import { addTray, readout } from "../ui/trays";
import type { Workspace } from "../workspace";
import { onEnterKey } from "./pointing";

/** The models whose files name no unit. */
const UNITLESS = ["OBJModel", "PLYModel", "STLModel"];

/** How many of each there are to a metre. "As in the file" is for files in other units, or in none. */
const UNITS = { m: 1, cm: 100, mm: 1000, ft: 1 / 0.3048, in: 1 / 0.0254, "": 1 };

export function measuring(workspace: Workspace): Command {
  const ruler = new MeasureControl(workspace.scene, { active: false });
  const options = Object.keys(UNITS).map((value) => el("option", { value }, value || "As in the file"));
  const units = el("select", { ariaLabel: "Unit" }, ...options);
  const useUnit = (unit: string): void => {
    units.value = ruler.unit = unit;
    ruler.scale = UNITS[unit as keyof typeof UNITS];
    refresh();
  };
  units.onchange = () => useUnit(units.value);

  for (const event of ["started", "measured", "canceled"]) ruler.on(event, refresh);
  onEnterKey(workspace, (canvasPos) => ruler.active && ruler.addPoint(canvasPos));
  workspace.on("tool", () => {
    ruler.active = workspace.tool === "measure";
    byId("stage").classList.toggle("measuring", ruler.active);
  });
  workspace.on("models", () => {
    ruler.clear();
    useUnit(workspace.models.some((model) => UNITLESS.some((type) => model.isType(type))) ? "" : "m");
  });

  const status = (): string => {
    const last = ruler.measurements.at(-1);
    if (ruler.pending || !last) return `Click the ${ruler.pending ? "second" : "first"} point`;
    const [x, y, z] = last.delta.map((side) => Number(Math.abs(side * ruler.scale).toFixed(3)));
    return `${last.label} (X ${x}, Y ${y}, Z ${z})`;
  };
  const isEnabled = (): boolean => ruler.measurements.length > 0;
  addTray(
    "Measure",
    () => ruler.active,
    readout(status),
    units,
    button({ label: "Snap", run: () => (ruler.snap = !ruler.snap), isOn: () => ruler.snap }),
    button({ label: "Undo", run: () => ruler.measurements.at(-1)?.destroy(), isEnabled }),
    button({ label: "Remove all measurements", icon: "trash", run: () => ruler.clear(), isEnabled }),
  );
  return { label: "Measure", icon: "measure", key: "M", ...workspace.switchFor("measure") };
}
