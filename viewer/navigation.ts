import { type Hit, type Targets, math } from "cutaway";
import { FIRST_VIEW } from "./opening";
import type { Command } from "./ui/commands";
import { byId } from "./ui/dom";
import { menus } from "./ui/menus";
import { addTray, readout } from "./ui/trays";
import type { Workspace } from "./workspace";

/** The keys are those that CameraControl has for these sides. */
const VIEWS: [label: string, key: string, from: number[]][] = [
  ["Home", "0", FIRST_VIEW],
  ["Right", "1", [1, 0, 0]],
  ["Front", "2", [0, 0, 1]],
  ["Left", "3", [-1, 0, 0]],
  ["Back", "4", [0, 0, -1]],
  ["Top", "5", [0, 1, 0]],
  ["Bottom", "6", [0, -1, 0]],
];

/** In degrees. Rooms need a wider lens than objects. */
const WALKING_FOV = 65;
/** For a model in metres. */
const EYE_HEIGHT = 1.65;

/** Whether a click is a walker's step onto a floor. */
export function isStep({ control, tool }: Workspace, { normal }: Hit): boolean {
  return control.walking && tool === "select" && Math.abs(normal?.[1] ?? 0) > 0.9;
}

export function flyTo({ studio }: Workspace, targets: Targets, from?: number[]): void {
  studio.show(targets, { from, duration: matchMedia("(prefers-reduced-motion)").matches ? 0 : 0.45 });
}

/** Fills the view with the selection, or else with all that shows. */
export function fit(workspace: Workspace): void {
  const { models, selection } = workspace;
  flyTo(workspace, selection.size > 0 ? selection.objects : models);
}

export function standardViews(workspace: Workspace): Command[] {
  const run = (from: number[]) => () => flyTo(workspace, workspace.models, from);
  return VIEWS.map(([side, key, from]) => ({ label: `${side} view`, key, run: run(from) }));
}

export function cameraModes(workspace: Workspace): Command[] {
  const { scene, control, studio } = workspace;
  const { camera } = scene;
  const orbitingFov = camera.perspective.fov;

  /** Keeps what lies at `look` the same size. */
  const project = (ortho: boolean): void => {
    if (ortho === (camera.projection === "ortho")) return;
    const [, , width, height] = scene.canvas.boundary;
    const spanPerDistance = (2 * Math.max(1, width / height)) / camera.perspective.matrix[5];
    if (ortho) camera.ortho.scale = camera.eyeLookDist * spanPerDistance;
    else camera.zoom(camera.ortho.scale / spanPerDistance - camera.eyeLookDist);
    camera.projection = ortho ? "ortho" : "perspective";
  };

  const steer = (walking: boolean): void => {
    Object.assign(control, { firstPerson: walking, walking, pivoting: !walking, panToPointer: !walking });
  };
  const setWalking = (walking: boolean): void => {
    steer(walking);
    camera.perspective.fov = walking ? WALKING_FOV : orbitingFov;
  };

  control.on<Hit>("picked", (hit) => {
    if (!hit.worldPos || !isStep(workspace, hit)) return;
    const ahead = math.subVec3(camera.look, camera.eye, math.vec3());
    math.mulVec3Scalar(math.normalizeVec3(ahead.fill(0, 1, 2)), 4);
    const eye = math.addVec3(hit.worldPos, [0, EYE_HEIGHT, 0], math.vec3());
    if (math.lenVec3(ahead) > 0) Object.assign(camera, { eye, look: math.addVec3(ahead, eye), up: [0, 1, 0] });
  });

  workspace.on("cleared", () => setWalking(false));
  workspace.on("view", () => steer(camera.perspective.fov === WALKING_FOV));
  const hint = readout(() => "W A S D or the wheel to move, drag to look, click a floor to stand on it");
  addTray("Walk", () => control.walking && workspace.tool === "select", hint);

  const toggleOrtho = (): void => {
    setWalking(false);
    project(camera.projection !== "ortho");
  };
  const toggleWalking = (): void => {
    studio.stop();
    project(false);
    setWalking(!control.walking);
    menus.views.close();
    byId("view").focus();
  };
  return [
    { label: "Orthographic", icon: "ortho", key: "O", run: toggleOrtho, isOn: () => camera.projection === "ortho" },
    { label: "Walk", icon: "walk", key: "N", run: toggleWalking, isOn: () => control.walking },
  ];
}
