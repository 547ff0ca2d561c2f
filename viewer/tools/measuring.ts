import { MeasureControl, Measurement, type MeasurementKind, measureObject, metresPerUnit } from "cutaway";
import { nameOf } from "../objects";
import { type Command, button, onRefresh, refresh } from "../ui/commands";
import { byId, counted, el } from "../ui/dom";
import { dropDown } from "../ui/fields";
import type { IconName } from "../ui/icons";
import { Menu, menus } from "../ui/menus";
import { showMessage } from "../ui/notices";
import { addTray, readout } from "../ui/trays";
import type { Workspace } from "../workspace";
import { onEnterKey } from "./pointing";
import { SHOWN_AXES, formatArea, formatLength, formatVolume, shownUnit, shownUnitList, toShownAxes } from "./units";

interface Mode {
  label: string;
  caption: string;
  icon: IconName;
  /** What to click next, by the number of clicks so far. The last holds from then on. */
  prompts: string[];
}

const MODES: Record<MeasurementKind, Mode> = {
  distance: { label: "Distance", caption: "Length", icon: "measure", prompts: ["the first point", "the second point"] },
  gap: { label: "Face to face", caption: "Faces", icon: "gap", prompts: ["a flat face", "the other face"] },
  angle: {
    label: "Angle",
    caption: "Angle",
    icon: "angle",
    prompts: ["the first arm", "the corner", "the second arm"],
  },
  diameter: { label: "Diameter", caption: "Bore", icon: "diameter", prompts: ["a bore, a shaft or a fillet"] },
  face: { label: "Area of a face", caption: "Face", icon: "face", prompts: ["a face"] },
  area: {
    label: "Area of a polygon",
    caption: "Polygon",
    icon: "area",
    prompts: ["the first corner", "the next corner", "the next corner", "the next corner, or the first to finish"],
  },
  part: { label: "Area and volume of a part", caption: "Volume", icon: "cube", prompts: ["a part"] },
};

/** A distance is told along the axes too. */
function describe({ kind, label, delta }: Measurement): string {
  if (kind !== "distance") return label;
  const sides = toShownAxes(delta).map(
    (side, i) => `${SHOWN_AXES[i].name}\u00a0${formatLength(Math.abs(side)).replace(" ", "\u00a0")}`,
  );
  return `${label} (${sides.join(", ")})`;
}

/** The modes as buttons, and as a list for where those do not fit. */
function modeControls(ruler: MeasureControl): HTMLElement[] {
  const modes = Object.entries(MODES) as [MeasurementKind, Mode][];
  const buttons = modes.map(([mode, { label, caption, icon }]) =>
    button({ label, caption, icon, run: () => (ruler.mode = mode), isOn: () => ruler.mode === mode }),
  );
  const list = dropDown(modes.map(([mode, { label }]) => [mode, label]));
  Object.assign(list, { ariaLabel: "What to measure", className: "measure-modes" });
  list.onchange = () => (ruler.mode = list.value as MeasurementKind);
  onRefresh(() => (list.value = ruler.mode));
  return [el("div", { className: "row measure-modes", role: "group", ariaLabel: "What to measure" }, ...buttons), list];
}

/** One part gets a label where it was clicked. Several are summed in a message. */
function volumeCommand(workspace: Workspace, ruler: MeasureControl): Command {
  const { selection } = workspace;
  const run = async (): Promise<void> => {
    const [{ contextHit: hit }, { objects }] = [workspace, selection];
    const all = await Promise.all(objects.map(measureObject));
    if (hit && objects.length === 1) {
      const { unit, scale } = ruler;
      new Measurement(ruler, {
        kind: "part",
        points: [{ worldPos: hit.worldPos, mesh: hit.mesh }],
        ...all[0],
        unit,
        scale,
      });
      return workspace.history.commit("measure");
    }
    const area = all.reduce((sum, each) => sum + each.area, 0);
    const volume = all.reduce((sum, each) => sum + (each.volume ?? NaN), 0);
    const subject = objects.length === 1 ? nameOf(objects[0]) : counted(objects.length, "object");
    const inside = Number.isNaN(volume) ? "no volume, since a shape is not closed" : `volume ${formatVolume(volume)}`;
    showMessage(`${subject}: area ${formatArea(area)}, ${inside}`, "status");
  };
  return { label: "Area and volume", icon: "cube", run, isShown: () => selection.size > 0 };
}

export function measuring(workspace: Workspace): Command {
  const { history } = workspace;
  const ruler = new MeasureControl(workspace.scene, { active: false });
  const units = shownUnitList(workspace);
  onRefresh(() => {
    units.value = shownUnit();
    Object.assign(ruler, { unit: shownUnit(), scale: 1 / metresPerUnit[shownUnit()] });
  });

  /** What the last click came to: a measurement, or why it gave none. */
  let outcome: Measurement | string | undefined;
  const tell = (news?: Measurement | string): void => {
    outcome = news;
    refresh();
  };
  for (const event of ["started", "extended", "canceled", "mode"]) ruler.on(event, () => tell());
  ruler.on<string>("missed", tell);
  ruler.on<Measurement>("measured", (measurement) => {
    history.commit("measure");
    tell(measurement);
  });
  const status = (): string => {
    if (outcome instanceof Measurement && !outcome.destroyed) return describe(outcome);
    const { prompts } = MODES[ruler.mode];
    const prompt = `Click ${prompts[ruler.pointCount] ?? prompts.at(-1)}`;
    return typeof outcome === "string" ? `${outcome}. ${prompt}` : prompt;
  };

  onEnterKey(workspace, (canvasPos) => {
    if (ruler.active) ruler.measureAt(canvasPos).catch(({ message }: Error) => showMessage(message));
  });
  workspace.on("tool", () => {
    ruler.active = workspace.tool === "measure";
    byId("stage").classList.toggle("measuring", ruler.active);
  });
  workspace.on(["cleared", "undone"], () => ruler.cancel());
  workspace.on("cleared", () => ruler.clear());
  workspace.on("models", () => ruler.measurements.forEach((each) => each.orphaned && each.destroy()));
  workspace.unsaved.add({
    describe: () => ruler.measurements.length > 0 && counted(ruler.measurements.length, "measurement"),
  });

  const isEnabled = (): boolean => ruler.measurements.length > 0;
  const remove = (some: Measurement[]): void => {
    for (const measurement of some) measurement.destroy();
    history.commit(`remove ${counted(some.length, "measurement")}`);
  };
  const more = new Menu("More")
    .add({ label: "Snap to corners and edges", run: () => (ruler.snap = !ruler.snap), isOn: () => ruler.snap })
    .add(
      {
        label: "Remove the last measurement",
        icon: "close",
        run: () => remove(ruler.measurements.slice(-1)),
        isEnabled,
      },
      { label: "Remove all measurements", icon: "trash", run: () => remove(ruler.measurements), isEnabled },
    );
  addTray("Measurement", () => ruler.active, Object.assign(readout(status), { className: "remark" }));
  addTray("Measure", () => ruler.active, ...modeControls(ruler), units, more.button("more"));
  menus.context.add(volumeCommand(workspace, ruler));
  return { label: "Measure", icon: "measure", key: "M", ...workspace.switchFor("measure") };
}
