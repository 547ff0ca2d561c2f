import { Clip, SectionHandle, math } from "cutaway";
import { type Command, button, onRefresh, refresh } from "../ui/commands";
import { el } from "../ui/dom";
import { addTray, slider } from "../ui/trays";
import type { Workspace } from "../workspace";

const AXES = ["X", "Y", "Z"];
const CAP_COLOR = [0.85, 0.2, 0.04];

/** Up to three section planes, one for each axis. The handle is on the last that was chosen. */
export function sections(workspace: Workspace): Command {
  const { scene } = workspace;
  const handle = new SectionHandle(scene, { visible: false });
  const clips = (): Clip[] => Object.values(scene.clips);
  // Clips with IDs of their own are known again when a view is restored.
  const idOf = (axis: string): string => `section-${axis}`;

  /** It takes away the half that is nearer to the eye. */
  const add = (axis: string): Clip => {
    const { eye, look } = scene.camera;
    const dir = AXES.map((name, i) => (name === axis ? Math.sign(eye[i] - look[i]) || 1 : 0));
    return new Clip(scene, { id: idOf(axis), pos: scene.center, dir, cap: true, capColor: CAP_COLOR });
  };
  const planeButton = (axis: string): HTMLElement => {
    const run = (): void => void (handle.clip = scene.clips[idOf(axis)] ?? add(axis));
    const control = button({ label: axis, run, isOn: () => handle.clip?.id === idOf(axis) });
    onRefresh(() => control.classList.toggle("in-use", idOf(axis) in scene.clips));
    return control;
  };
  const holdAny = (): void => void (handle.clip ??= clips().at(-1) ?? null);
  const flip = (): void => {
    if (handle.clip) handle.clip.dir = math.mulVec3Scalar(handle.clip.dir, -1);
  };
  const remove = (): void => {
    handle.clip?.destroy();
    holdAny();
    if (!handle.clip) workspace.use("select");
  };

  handle.on("moved", refresh);
  workspace.on("models", () => scene.clearClips());
  workspace.on("view", holdAny);
  workspace.on("tool", () => {
    handle.visible = workspace.tool === "section";
    if (handle.visible) handle.clip ??= clips().at(-1) ?? add("Z");
  });

  addTray(
    "Section",
    () => handle.visible,
    el("div", { className: "row", role: "group", ariaLabel: "Plane" }, ...AXES.map(planeButton)),
    slider(
      "Depth of the cut",
      () => (handle.visible ? handle.depth : 0),
      (depth) => (handle.depth = depth),
    ),
    button({ label: "Flip this plane", icon: "flip", run: flip }),
    button({ label: "Remove this plane", icon: "trash", run: remove }),
  );
  return { label: "Section", icon: "section", key: "C", ...workspace.switchFor("section") };
}
