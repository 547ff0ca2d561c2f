import type { Scene } from "cutaway";
import { byId, counted, el } from "./ui/dom";

const NAMES = { webgpu: "WebGPU", webgl2: "WebGL2" };
const compact = new Intl.NumberFormat("en", { notation: "compact" });

/** Shows the backend and the figures of the last frame. */
export class Badge {
  /** From the start of a recent frame until the GPU had drawn it. */
  frameMilliseconds = 0;
  private startTime = 0;
  private isTiming = false;

  constructor(private readonly scene: Scene) {
    scene.on("rendering", () => (this.startTime = performance.now()));
    scene.on("rendered", () => void this.time());
  }

  private async time(): Promise<void> {
    const { scene, startTime } = this;
    if (this.isTiming) return;
    this.isTiming = true;
    await scene.whenIdle();
    this.isTiming = false;
    this.frameMilliseconds = performance.now() - startTime;
    const { drawCalls, triangles, gpuBytes } = scene.stats;
    const figures = [
      `${Math.ceil(this.frameMilliseconds)} ms`,
      counted(drawCalls, "draw"),
      `${compact.format(triangles)} triangles`,
      `${Math.ceil(gpuBytes / 1e6)} MB`,
    ];
    const backend = el("b", { title: scene.fallbackReason ?? "" }, scene.backend && NAMES[scene.backend]);
    byId("badge").replaceChildren(backend, figures.join(" · "));
  }
}
