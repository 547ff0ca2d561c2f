import { type Clip, type Scene, type SectionOptions, drawSection, math } from "cutaway";
import { download } from "../files";
import type { Command } from "../ui/commands";
import { ask } from "../ui/dialogs";
import { el } from "../ui/dom";
import { dropDown, field } from "../ui/fields";
import { announce, showProgress } from "../ui/notices";
import type { Workspace } from "../workspace";
import type { Plan } from "./plan";

const SCALES = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];

/** What is to be drawn. */
interface Subject {
  name: string;
  explanation: string;
  options: SectionOptions;
}

function towardsEye({ camera }: Scene): Float64Array {
  return math.normalizeVec3(math.subVec3(camera.eye, camera.look, math.vec3()));
}

/** The plan that is on, or else the cut that faces the camera most squarely, or else the view with no cut. */
function subjectOf({ scene }: Workspace, { clip: planClip, storey }: Plan): Subject {
  const clips = Object.values(scene.clips).filter(({ active }) => active);
  const back = towardsEye(scene);
  if (planClip && storey) {
    const options = {
      pos: planClip.pos,
      dir: planClip.dir,
      depth: planClip.pos[1] - storey.plan.pos[1] + storey.plan.depth,
    };
    return { name: storey.name, explanation: `The plan of ${storey.name}.`, options: { ...options, clips } };
  }
  const facing = ({ dir }: Clip): number => math.dotVec3(dir, back) / math.lenVec3(dir);
  const [cut] = clips.toSorted((a, b) => facing(b) - facing(a));
  if (cut) {
    const explanation = "The cut that faces you, seen square on.";
    return { name: "Section", explanation, options: { pos: cut.pos, dir: cut.dir, clips } };
  }
  const pos = math.addVec3(math.mulVec3Scalar(back, math.getAABB3Diag(scene.aabb), math.vec3()), scene.center);
  const explanation = "Nothing is cut, so it is the model as seen from here, without perspective.";
  return { name: "View", explanation, options: { pos, dir: back, up: scene.camera.up } };
}

export function saveDrawingCommand(workspace: Workspace, plan: Plan): Command {
  const format = dropDown([
    ["svg", "SVG, to print"],
    ["dxf", "DXF, for CAD"],
  ]);
  const ratios = SCALES.map((each): [string, string] => [String(each), each < 1 ? `${1 / each}:1` : `1:${each}`]);
  const scale = dropDown([["", "Largest that fits on A3"], ...ratios]);
  const beyond = el("input", { type: "checkbox", checked: true });

  const run = async (): Promise<void> => {
    const { name, explanation, options } = subjectOf(workspace, plan);
    const isCut = Boolean(options.clips);
    const fields = [field("Format", format), field("Scale", scale)];
    if (isCut) fields.push(field("Edges beyond the cut", beyond));
    if (!(await ask({ title: "Save a drawing", text: explanation, fields, confirm: "Save" }))) return;

    const work = new AbortController();
    const progress = showProgress(() => work.abort());
    const onProgress = (fraction: number): void => progress.update("Drawing…", fraction);
    onProgress(0);
    try {
      const depth = isCut && !beyond.checked ? 0 : options.depth;
      const drawing = await drawSection(workspace.scene, { ...options, depth, signal: work.signal, onProgress });
      if (drawing.regions.length + drawing.lines.length + drawing.rooms.length === 0)
        throw new Error("There is nothing to draw: move the cut into the model, or show what is hidden");
      const sheet = { scale: Number(scale.value) || undefined };
      const { fileStem } = workspace;
      const file =
        format.value === "svg"
          ? new Blob([drawing.toSVG({ ...sheet, title: `${fileStem}, ${name}` })], { type: "image/svg+xml" })
          : new Blob([drawing.toDXF({ ...sheet, unit: "mm" })], { type: "image/vnd.dxf" });
      download(`${fileStem} - ${name}.${format.value}`, file);
      announce("Drawing saved");
    } catch (error) {
      if (!work.signal.aborted) throw error;
    } finally {
      progress.close();
    }
  };
  return { label: "Save a drawing…", icon: "plan", run, isEnabled: () => workspace.models.length > 0 };
}
