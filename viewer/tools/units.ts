/** The unit in which the viewer shows lengths, its names for the axes, and what the open files are drawn in. */
import { type LengthUnit, type Model, type Numbers, type UpAxis, math, metresPerUnit } from "cutaway";
import { nameOf } from "../objects";
import { FIRST_VIEW } from "../opening";
import { type Command, button, refresh } from "../ui/commands";
import { ask } from "../ui/dialogs";
import { el } from "../ui/dom";
import { dropDown, field } from "../ui/fields";
import { addTray, readout } from "../ui/trays";
import type { Workspace } from "../workspace";

const UNITS: [LengthUnit, string][] = [
  ["m", "Metres"],
  ["cm", "Centimetres"],
  ["mm", "Millimetres"],
  ["ft", "Feet"],
  ["in", "Inches"],
];
const UP_AXES: [UpAxis, string][] = [
  ["y", "As it opened"],
  ["z", "Z is up: stand it up"],
];

/** In metres. What is smaller than this is shown in millimetres, until the user chooses. */
const SMALL = 3;
/** A glTF file should be in metres, but one this long has more likely kept the millimetres of a CAD system. */
const SUSPECT = 200;
/** The models whose files name no unit. */
const UNITLESS = ["OBJModel", "PLYModel", "STLModel"];

let chosen: LengthUnit | undefined;
let suited: LengthUnit = "m";

export function shownUnit(): LengthUnit {
  return chosen ?? suited;
}

/** Four significant digits, or all the whole ones, as on a measurement's label. */
function format(amount: number, power: number): string {
  const shown = amount / metresPerUnit[shownUnit()] ** power;
  const digits = Math.abs(shown) >= 1000 ? Math.round(shown) : Number(Number(shown.toFixed(9)).toPrecision(4));
  return `${digits} ${shownUnit()}${["", "²", "³"][power - 1]}`;
}

export const formatLength = (metres: number): string => format(metres, 1);
export const formatArea = (squareMetres: number): string => format(squareMetres, 2);
export const formatVolume = (cubicMetres: number): string => format(cubicMetres, 3);

/** The viewer's X, Y and Z, each as an axis of the world and a sign. Height is Z, as it is in IFC and STEP. */
export const SHOWN_AXES = [
  { name: "X", axis: 0, sign: 1 },
  { name: "Y", axis: 2, sign: -1 },
  { name: "Z", axis: 1, sign: 1 },
];

export function toShownAxes(vector: ArrayLike<number>): number[] {
  return SHOWN_AXES.map(({ axis, sign }) => vector[axis] * sign + 0);
}

/** A list of the units for lengths to be shown in. */
export function shownUnitList({ history }: Workspace): HTMLSelectElement {
  const list = Object.assign(dropDown(UNITS.map(([unit]) => [unit, unit])), { ariaLabel: "Show lengths in" });
  list.onchange = () => {
    chosen = list.value as LengthUnit;
    refresh();
    // The measurements' labels have changed, which is no step to undo.
    history.rebase();
  };
  return list;
}

const longestSideOf = (box: Numbers): number => Math.max(...[0, 1, 2].map((i) => box[i + 3] - box[i]));

/** Makes a change to what the models are drawn in. If there is one model, its cuts stay where they are in it. */
function redraw({ scene, models }: Workspace, change: () => void): void {
  const {
    version,
    explosions,
    clips = [],
    sectionBoxes = [],
  } = scene.saveView(["explosions", "clips", "sectionBoxes"]);
  const before = math.inverseMat4(models[0].worldMatrix);
  scene.restoreView({ version, explosions: [] });
  change();
  const motion = models.length === 1 ? math.mulMat4(models[0].worldMatrix, before) : math.identityMat4();
  const move = (point: number[]): number[] => [...math.transformPoint3(motion, point)];
  for (const clip of clips) {
    Object.assign(clip, { pos: move(clip.pos), dir: [...math.normalizeVec3(math.transformVec3(motion, clip.dir))] });
  }
  for (const box of sectionBoxes) {
    const [a, b] = [move(box.aabb), move(box.aabb.slice(3))];
    box.aabb = [Math.min, Math.max].flatMap((most) => a.map((x, i) => most(x, b[i])));
  }
  scene.restoreView({ version, explosions, clips, sectionBoxes });
}

/** Also asks, while the user measures, about a file whose unit is in doubt. */
export function unitsCommand(workspace: Workspace): Command {
  const { scene, history } = workspace;
  const answered = new WeakSet<Model>();
  let doubtful: Model | undefined;
  let framed = "";
  const bases = (): string => workspace.models.map(({ unit, upAxis }) => unit + upAxis).join();
  const isInDoubt = (model: Model): boolean =>
    !answered.has(model) &&
    model.unit === "m" &&
    (UNITLESS.some((type) => model.isType(type)) || (model.isType("GLTFModel") && longestSideOf(model.aabb) > SUSPECT));
  const review = (): void => {
    if (framed !== bases()) suited = longestSideOf(scene.aabb) < SMALL ? "mm" : "m";
    doubtful = workspace.tool === "measure" ? workspace.models.find(isInDoubt) : undefined;
    framed = bases();
  };
  const reframe = (): void => {
    if (framed !== bases()) workspace.studio.show(workspace.models, { from: FIRST_VIEW, duration: 0 });
  };
  const apply = (change: () => void): void => {
    redraw(workspace, change);
    reframe();
    workspace.changed("view");
    history.commit("change the units");
  };
  workspace.on("cleared", () => (framed = ""));
  workspace.on("undone", reframe);
  workspace.on(["models", "view", "tool"], review);

  const run = async (): Promise<void> => {
    const rows = workspace.models.map((model) => ({
      model,
      unit: dropDown(UNITS, model.unit),
      up: dropDown(UP_AXES, model.upAxis),
    }));
    const fields = rows.map(({ model, unit, up }) =>
      el(
        "fieldset",
        { className: "units" },
        el("legend", {}, nameOf(model)),
        field("Drawn in", unit),
        field("Up axis", up),
      ),
    );
    const text = "IFC, STEP and 3MF files name their own unit, and have been converted to metres already.";
    if (!(await ask({ title: "Units and up axis", fields, text, confirm: "Apply" }))) return;
    apply(() => {
      for (const { model, unit, up } of rows)
        answered.add(Object.assign(model, { unit: unit.value, upAxis: up.value }));
    });
  };

  const answer = (unit: LengthUnit): HTMLElement => {
    const choose = (): void => apply(() => doubtful && answered.add(Object.assign(doubtful, { unit })));
    return button({ label: unit, run: choose }, "outlined");
  };
  let question = "";
  workspace.on(["models", "view", "tool"], () => {
    const length = doubtful && Number(longestSideOf(doubtful.aabb).toPrecision(4));
    question = doubtful ? `${nameOf(doubtful)} is ${length} units long. What is it drawn in?` : "";
  });
  const answers = el("div", { className: "row" }, ...UNITS.map(([unit]) => answer(unit)));
  addTray(
    "Unit of the file",
    () => Boolean(doubtful),
    Object.assign(
      readout(() => question),
      { className: "remark" },
    ),
    answers,
  );
  return { label: "Units and up axis…", icon: "measure", run, isEnabled: () => workspace.models.length > 0 };
}
