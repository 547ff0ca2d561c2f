import type { Backend } from "../../backends/device";
import { type OpenedDevice, openDevice } from "../../backends/open";
import type { Scene } from "../scene/scene";

/** Under "auto", WebGPU is given up when it is lost this often within `LOSS_MILLISECONDS`. */
const LOSSES_TO_GIVE_UP = 3;
const LOSS_MILLISECONDS = 10_000;

/** Keeps a device open on a scene's canvas: gets another when it is lost, and moves to WebGL2 when WebGPU fails. */
export class Connection {
  opened: OpenedDevice | null = null;
  backend: Backend | null = null;
  fallbackReason: string | null = null;
  /** Settles when the first device is there, or the current replacement. */
  opening: Promise<void>;
  private lossTimes: number[] = [];

  /** @param onChange Hears when `opened` has changed. */
  constructor(
    private readonly scene: Scene,
    private readonly choice: Backend | "auto",
    private readonly onChange: () => void,
  ) {
    this.opening = this.watch(this.open(choice));
  }

  close(): void {
    const { opened } = this;
    this.opened = null;
    this.onChange();
    opened?.device.destroy();
  }

  private async open(choice: Backend | "auto"): Promise<void> {
    const { scene } = this;
    const element = scene.canvas.canvas;
    if (!element) throw new Error("There is no page here, so the scene has no canvas to draw on");
    const opened = await openDevice(choice, {
      canvas: element,
      transparent: scene.canvas.transparent,
      onError: (message) => scene.destroyed || scene.error(message),
      onLost: (reason) => this.replace(reason, () => this.reopen(reason)),
      onFault: this.choice === "auto" ? (reason) => this.replace(reason, () => this.fallBack(reason)) : undefined,
    });
    if (scene.destroyed) return opened.device.destroy();
    this.opened = opened;
    this.backend = opened.device.backend;
    this.fallbackReason ??= opened.fallbackReason;
    this.onChange();
    scene.fire("backend", this.backend);
  }

  private replace(reason: string, openAnother: () => Promise<void>): void {
    if (!this.opened) return;
    this.close();
    const announce = (): void =>
      this.fireOnCanvas(["webglContextRestored", "webglcontextrestored"], this.opened?.device.gl ?? null);
    this.opening = this.watch(openAnother().then(announce));
    this.fireOnCanvas(["webglContextLost", "webglcontextlost"], reason);
  }

  private async reopen(reason: string): Promise<void> {
    const now = performance.now();
    this.lossTimes = [...this.lossTimes.filter((time) => now - time < LOSS_MILLISECONDS), now];
    const canFallBack = this.choice === "auto" && this.backend === "webgpu";
    try {
      if (canFallBack && this.lossTimes.length >= LOSSES_TO_GIVE_UP) throw new Error("it keeps being lost");
      await this.open(this.backend as Backend);
    } catch (error) {
      if (!canFallBack || this.scene.destroyed) throw error;
      await this.fallBack(`The WebGPU device was lost (${reason}) and did not come back: ${(error as Error).message}`);
    }
  }

  private fallBack(reason: string): Promise<void> {
    this.fallbackReason = reason;
    // A canvas keeps its first kind of context for good.
    this.scene.canvas._replaceElement();
    return this.open("webgl2");
  }

  /** Reports a failure to open, which also keeps it from being an unhandled rejection. */
  private watch(opening: Promise<void>): Promise<void> {
    opening.catch((error: Error) => {
      const { scene } = this;
      if (scene.destroyed || !scene.canvas.canvas) return;
      scene.canvas.fire("webglContextFailed", true);
      scene.error(error.message);
    });
    return opening;
  }

  private fireOnCanvas(events: string[], value: unknown): void {
    if (!this.scene.destroyed) for (const event of events) this.scene.canvas.fire(event, value, true);
  }
}
