import type { Scene } from "cutaway";
import { type Command, refresh } from "./ui/commands";
import type { Workspace } from "./workspace";

const THEME_KEY = "cutaway-theme";
const BLUE = [0.12, 0.44, 0.92];

function styleEmphasis(scene: Scene, isDark: boolean): void {
  const ghost = isDark ? [0.7, 0.78, 0.9] : [0.3, 0.38, 0.5];
  Object.assign(scene.edgeMaterial, { edgeColor: [0.06, 0.08, 0.11], edgeAlpha: 0.45, edgeWidth: 1 });
  Object.assign(scene.ghostMaterial, { fillColor: ghost, fillAlpha: 0.03, edgeColor: ghost, edgeAlpha: 0.12 });
  Object.assign(scene.highlightMaterial, {
    fillColor: [0.45, 0.68, 1],
    fillAlpha: 0.3,
    edgeColor: BLUE,
    edgeAlpha: 0.5,
  });
  Object.assign(scene.selectedMaterial, { fillColor: BLUE, fillAlpha: 0.4, edgeColor: BLUE, edgeAlpha: 0.7 });
  Object.assign(scene.outlineMaterial, { color: isDark ? [0.4, 0.65, 1] : BLUE, width: 2 });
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

export function effectCommands(workspace: Workspace, startsOn: boolean): Command[] {
  const { scene, studio } = workspace;
  let edges = startsOn;
  scene.ambientOcclusion = studio.shadows = startsOn;
  const showEdges = (shown: boolean): void => void scene.setEdges(workspace.models, (edges = shown));
  workspace.on("models", () => showEdges(edges));
  workspace.on("view", () => (edges = workspace.models.some((model) => model.edges)));
  return [
    { label: "Edges", run: () => showEdges(!edges), isOn: () => edges },
    { label: "Shadows", run: () => (studio.shadows = !studio.shadows), isOn: () => studio.shadows },
    {
      label: "Ambient occlusion",
      run: () => (scene.ambientOcclusion = !scene.ambientOcclusion),
      isOn: () => Boolean(scene.ambientOcclusion),
    },
  ];
}
