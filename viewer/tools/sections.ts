import { Clip, type Hit, SectionBox, SectionHandle, math } from "cutaway";
import { type Command, button, onRefresh, refresh } from "../ui/commands";
import { byId, counted, el } from "../ui/dom";
import { dropDown } from "../ui/fields";
import { menus } from "../ui/menus";
import { showMessage } from "../ui/notices";
import { addTray, readout, slider } from "../ui/trays";
import type { Workspace } from "../workspace";
import { onEnterKey } from "./pointing";
import { type Position, positionField } from "./position-field";
import { SHOWN_AXES } from "./units";

const CAP_COLOR = [0.85, 0.2, 0.04];

/** Clips with IDs of their own are known again when a view is restored. These are by the world's axes. */
const PLANE_IDS = ["section-X", "section-Y", "section-Z"];
const FACE_ID = "section-face";

/** The box's sides, by their index in its `aabb`. */
const SIDES: [string, string][] = [
  ["4", "Top"],
  ["1", "Bottom"],
  ["0", "Left"],
  ["3", "Right"],
  ["5", "Front"],
  ["2", "Back"],
];

/** The world's axis that a plane stands square to, or -1. */
const axisOf = ({ dir }: Clip): number => [...dir].findIndex((x) => Math.abs(x) > math.lenVec3(dir) * (1 - 1e-9));

/** The axis whose button leads to a plane, or -1 for that of faces. A tilted plane stays with the axis that it had. */
function familyOf(clip: Clip): number {
  return clip.id === FACE_ID ? -1 : axisOf(clip) >= 0 ? axisOf(clip) : PLANE_IDS.indexOf(clip.id);
}

/** A plane for each axis, one along a face, and a box. The tray and the handle are on the last that was chosen. */
export function sections(workspace: Workspace): Command {
  const { scene, history, selection } = workspace;
  const handle = new SectionHandle(scene, { visible: false });
  const box = new SectionBox(scene, { active: false, visible: false, capColor: CAP_COLOR });
  const sides = Object.assign(dropDown(SIDES), { ariaLabel: "Side of the box", onchange: refresh });
  const planes = (): Clip[] => Object.values(scene.clips).filter(({ owner }) => owner !== box);
  const addPlane = (id: string, dir: number[]): Clip =>
    new Clip(scene, { id: id in scene.clips ? undefined : id, pos: scene.center, dir, cap: true, capColor: CAP_COLOR });
  const commit = (label: string): void => {
    history.commit(label);
    refresh();
  };
  const commitMove = (): void => commit("move the section");

  let subject: "plane" | "box" | "face" = "plane";
  const isAt = (what: typeof subject): boolean => workspace.tool === "section" && subject === what;
  /** Goes on to a cut that is there, once that at hand has gone. Returns whether there is any. */
  const holdAny = (): boolean => {
    if (subject === "box" && !box.active) subject = "plane";
    handle.clip ??= planes().at(-1) ?? null;
    if (subject === "plane" && !handle.clip && box.active) subject = "box";
    return Boolean(handle.clip) || subject !== "plane";
  };
  const hold = (clip: Clip): void => {
    [subject, handle.clip] = ["plane", clip];
    workspace.use("section");
  };
  onRefresh(() => {
    [handle.visible, box.visible] = [isAt("plane"), isAt("box")];
    byId("stage").classList.toggle("picking-face", isAt("face"));
  });

  /** A new plane takes away the half that is nearer to the eye. */
  const chooseAxis = (axis: number): void => {
    const family = planes().filter((clip) => familyOf(clip) === axis);
    const next = family[(family.indexOf(handle.clip as Clip) + Number(isAt("plane"))) % family.length] ?? family[0];
    const { eye, look } = scene.camera;
    hold(next ?? addPlane(PLANE_IDS[axis], [0, 0, 0].with(axis, Math.sign(eye[axis] - look[axis]) || 1)));
    commit("add a section");
  };
  const cutAlong = async (hit: Hit): Promise<void> => {
    const aligner = new SectionHandle(scene, { visible: false });
    const isNew = !scene.clips[FACE_ID];
    // A new plane cuts nothing until it has its place.
    const clip = (aligner.clip =
      scene.clips[FACE_ID] ?? Object.assign(addPlane(FACE_ID, [0, 1, 0]), { active: false }));
    try {
      if (!(await aligner.alignTo(hit))) throw new Error("There is no face there to cut along");
      hold(Object.assign(clip, { active: true }));
      // The click has selected the part too, whose tint would hide the cut.
      selection.set([]);
      commit("cut along a face");
    } finally {
      aligner.destroy();
      if (isNew && !clip.active) clip.destroy();
    }
  };
  const chooseFace = (): void => {
    const family = planes().filter((clip) => familyOf(clip) < 0);
    const next = family[isAt("plane") ? family.indexOf(handle.clip as Clip) + 1 : 0];
    if (next) hold(next);
    else subject = "face";
  };
  const putBox = (): void => {
    box.fit(selection.size > 0 ? selection.objects : undefined);
    [subject, box.active] = ["box", true];
    workspace.use("section");
    commit("set the section box");
  };
  const flip = (): void => {
    if (handle.clip) handle.clip.dir = math.mulVec3Scalar(handle.clip.dir, -1);
    commit("flip the section");
  };
  const remove = (): void => {
    if (subject === "box") box.active = false;
    else handle.clip?.destroy();
    if (!holdAny()) workspace.use("select");
    commit("remove the section");
  };

  const position = (): Position | null => {
    const side = Number(sides.value);
    const axis = isAt("box") ? side % 3 : isAt("plane") && handle.clip ? axisOf(handle.clip) : null;
    if (axis === null) return null;
    // A slanting plane has no coordinate, and is told by its distance from the origin.
    const { name, sign } = SHOWN_AXES.find((each) => each.axis === axis) ?? { name: "Offset", sign: 1 };
    if (isAt("box")) return { name, sign, get: () => box.aabb[side], set: (value) => box.moveSide(side, value) };
    const facing = Math.sign(handle.clip?.dir[axis] ?? 1);
    return { name, sign: sign * facing, get: () => handle.distance, set: (value) => (handle.distance = value) };
  };

  const pickFace = (hit: Hit | null): void => {
    if (hit && isAt("face")) cutAlong(hit).catch(({ message }: Error) => showMessage(message));
  };
  workspace.control.on<Hit>("picked", pickFace);
  onEnterKey(workspace, (canvasPos) => isAt("face") && pickFace(scene.pick({ canvasPos })));
  handle.on("moved", refresh);
  for (const event of ["grabbed", "moved"]) box.on<number>(event, (side) => ((sides.value = String(side)), refresh()));
  for (const tool of [handle, box]) tool.on("released", commitMove);
  workspace.on("cleared", () => scene.clearClips());
  workspace.on("view", () => !holdAny() && workspace.tool === "section" && workspace.use("select"));
  workspace.on("tool", () => {
    if (subject === "face") subject = "plane";
    if (workspace.tool === "section" && !holdAny()) chooseAxis(2);
  });
  workspace.unsaved.add({
    describe: () =>
      planes().length + Number(box.active) > 0 && counted(planes().length + Number(box.active), "section"),
  });

  const choice = (command: Command, isInUse: () => boolean): HTMLElement => {
    const control = button(command);
    onRefresh(() => control.classList.toggle("in-use", isInUse()));
    return control;
  };
  const holds = (axis: number): boolean => isAt("plane") && handle.clip !== null && familyOf(handle.clip) === axis;
  const has = (axis: number) => (): boolean => planes().some((clip) => familyOf(clip) === axis);
  const choices = [
    ...SHOWN_AXES.map(({ name, axis }) =>
      choice({ label: name, run: () => chooseAxis(axis), isOn: () => holds(axis) }, has(axis)),
    ),
    choice(
      { label: "Along a face", caption: "Face", icon: "face", run: chooseFace, isOn: () => isAt("face") || holds(-1) },
      has(-1),
    ),
    choice(
      {
        label: "Section box",
        caption: "Box",
        icon: "sectionBox",
        run: () => (box.active ? (subject = "box") : putBox()),
        isOn: () => isAt("box"),
      },
      () => box.active,
    ),
  ];
  const depth = slider(
    "Depth of the cut",
    () => (isAt("plane") ? handle.depth : 0),
    (share) => (handle.depth = share),
  );
  depth.addEventListener("change", commitMove);
  const prompt = readout(() => "Click a face");
  onRefresh(() => {
    [depth.hidden, sides.hidden, prompt.hidden] = [!isAt("plane"), !isAt("box"), !isAt("face")];
  });
  addTray(
    "Section",
    () => workspace.tool === "section",
    el("div", { className: "row", role: "group", ariaLabel: "Cut" }, ...choices),
    depth,
    sides,
    prompt,
    positionField(position, commitMove),
    el(
      "div",
      { className: "row" },
      button({ label: "Flip this plane", icon: "flip", run: flip, isShown: () => isAt("plane") }),
      button({
        label: "Fit the box to the selection, or to all",
        icon: "fit",
        run: putBox,
        isShown: () => isAt("box"),
      }),
      button({ label: "Remove this plane", icon: "trash", run: remove, isShown: () => isAt("plane") }),
      button({ label: "Remove the box", icon: "trash", run: remove, isShown: () => isAt("box") }),
    ),
  );
  menus.context.add(
    {
      label: "Cut along this face",
      icon: "face",
      run: () => cutAlong(workspace.contextHit as Hit),
      isShown: () => Boolean(workspace.contextHit),
    },
    { label: "Section box around this", icon: "sectionBox", run: putBox, isShown: () => selection.size > 0 },
  );
  return { label: "Section", icon: "section", key: "C", ...workspace.switchFor("section") };
}
