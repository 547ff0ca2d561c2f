import type { Scene } from "cutaway";
import { type Command, refresh } from "./ui/commands";
import { addTray, slider } from "./ui/trays";
import type { Workspace } from "./workspace";

const THEME_KEY = "cutaway-theme";
/** Colours are linear. */
const BLUE = [0.01, 0.16, 0.83];
const PALE_BLUE = [0.15, 0.4, 1];

/** The alphas of a ghost's faces and edges at the slider's end, and where the slider starts. */
const GHOST = { fillAlpha: 0.5, edgeAlpha: 0.9, strength: 0.28 };

function styleEmphasis(scene: Scene, isDark: boolean): void {
  const ghost = isDark ? [0.45, 0.58, 0.8] : [0.07, 0.12, 0.22];
  Object.assign(scene.edgeMaterial, { edgeColor: [0.004, 0.006, 0.01], edgeAlpha: 0.42, edgeWidth: 1 });
  Object.assign(scene.ghostMaterial, { fillColor: ghost, edgeColor: ghost });
  Object.assign(scene.highlightMaterial, {
    fillColor: PALE_BLUE,
    fillAlpha: 0.3,
    edgeColor: BLUE,
    edgeAlpha: 0.5,
  });
  Object.assign(scene.selectedMaterial, { fillColor: BLUE, fillAlpha: 0.3, edgeColor: BLUE, edgeAlpha: 0.25 });
  Object.assign(scene.outlineMaterial, { color: isDark ? PALE_BLUE : BLUE, width: 2 });
}

/** Runs a use of `localStorage`, which throws where a page may not keep anything. */
function ifAllowed<T>(use: () => T): T | null {
  try {
    return use();
  } catch {
    return null;
  }
}

/** Follows the system's theme until the user chooses one. */
export function themeCommand({ scene }: Workspace, asked: string | null): Command {
  const system = matchMedia("(prefers-color-scheme: dark)");
  let chosen = asked ?? ifAllowed(() => localStorage.getItem(THEME_KEY));
  const isDark = (): boolean => (chosen ? chosen === "dark" : system.matches);
  const apply = (): void => {
    document.documentElement.dataset.theme = isDark() ? "dark" : "light";
    styleEmphasis(scene, isDark());
    refresh();
  };
  const run = (): void => {
    const theme = (chosen = isDark() ? "light" : "dark");
    ifAllowed(() => localStorage.setItem(THEME_KEY, theme));
    apply();
  };
  system.addEventListener("change", apply);
  apply();
  return { label: "Dark theme", icon: "theme", run, isOn: isDark };
}

/** A tray that sets how strongly ghosts show, while there are any. */
export function addGhostTray(workspace: Workspace, isGhosting: () => boolean): void {
  const { ghostMaterial } = workspace.scene;
  const set = (strength: number): void => {
    Object.assign(ghostMaterial, { fillAlpha: GHOST.fillAlpha * strength, edgeAlpha: GHOST.edgeAlpha * strength });
  };
  set(GHOST.strength);
  const strength = slider("Strength of ghosts", () => ghostMaterial.fillAlpha / GHOST.fillAlpha, set);
  addTray("Ghosts", () => isGhosting() && workspace.tool === "select", strength);
}

export function effectCommands(workspace: Workspace, startsOn: boolean): Command[] {
  const { scene, studio } = workspace;
  const wanted = { edges: startsOn, shadows: startsOn, occlusion: startsOn };
  const apply = (): void => {
    studio.shadows = wanted.shadows;
    scene.ambientOcclusion = wanted.occlusion;
    scene.setEdges(workspace.models, wanted.edges);
  };
  const switchFor = (effect: keyof typeof wanted, label: string): Command => ({
    label,
    run: () => {
      wanted[effect] = !wanted[effect];
      apply();
    },
    isOn: () => wanted[effect],
  });
  apply();
  workspace.on("models", apply);
  workspace.on("view", () => (wanted.edges = workspace.models.some((model) => model.edges)));
  return [switchFor("edges", "Edges"), switchFor("shadows", "Shadows"), switchFor("occlusion", "Ambient occlusion")];
}
