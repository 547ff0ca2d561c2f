import type { Command } from "./ui/commands";
import { byId, counted, el } from "./ui/dom";
import type { Workspace } from "./workspace";

const NAMES = { webgpu: "WebGPU", webgl2: "WebGL2" };
const compact = new Intl.NumberFormat("en", { notation: "compact" });

/** Shows or hides a badge with the backend and the figures of the last frame. */
export function frameFiguresCommand({ scene, frameTimer }: Workspace, startsOn: boolean): Command {
  const badge = byId("badge");
  const update = (): void => {
    if (badge.hidden) return;
    const { drawCalls, triangles, gpuBytes } = scene.stats;
    const time = frameTimer.milliseconds;
    const figures = [
      time < 1000 ? `${Math.ceil(time)} ms` : `${(time / 1000).toFixed(1)} s`,
      counted(drawCalls, "draw"),
      `${compact.format(triangles)} triangles`,
      `${Math.ceil(gpuBytes / 1e6)} MB`,
    ];
    const backend = el("b", { title: scene.fallbackReason ?? "" }, scene.backend && NAMES[scene.backend]);
    badge.replaceChildren(backend, " ", figures.join(" · "));
  };
  const run = (): void => {
    badge.hidden = !badge.hidden;
    update();
  };
  badge.hidden = !startsOn;
  frameTimer.onChange(update);
  return { label: "Frame figures", run, isOn: () => !badge.hidden };
}
