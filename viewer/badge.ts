import { byId, counted, el } from "./ui/dom";
import type { Workspace } from "./workspace";

const NAMES = { webgpu: "WebGPU", webgl2: "WebGL2" };
const compact = new Intl.NumberFormat("en", { notation: "compact" });

/** Keeps the badge on the backend and the figures of the last frame. */
export function showBadge({ scene, frameTimer }: Workspace): void {
  frameTimer.onChange(() => {
    const { drawCalls, triangles, gpuBytes } = scene.stats;
    const time = frameTimer.milliseconds;
    const figures = [
      time < 1000 ? `${Math.ceil(time)} ms` : `${(time / 1000).toFixed(1)} s`,
      counted(drawCalls, "draw"),
      `${compact.format(triangles)} triangles`,
      `${Math.ceil(gpuBytes / 1e6)} MB`,
    ];
    const backend = el("b", { title: scene.fallbackReason ?? "" }, scene.backend && NAMES[scene.backend]);
    byId("badge").replaceChildren(backend, " ", figures.join(" · "));
  });
}
