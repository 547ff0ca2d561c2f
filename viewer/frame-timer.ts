import type { Scene } from "cutaway";

/** A response that takes longer than this, in milliseconds, no longer feels like one to the hand. */
const QUICK_RESPONSE = 100;

/** Times frames, from their start until the GPU has drawn them. */
export class FrameTimer {
  /** The times of the last two frames, in milliseconds. */
  private recent = [0, 0];
  private startTime = 0;
  private isTiming = false;
  private readonly listeners: (() => void)[] = [];

  constructor(private readonly scene: Scene) {
    scene.on("rendering", () => (this.startTime = performance.now()));
    scene.on("rendered", () => void this.time());
  }

  get milliseconds(): number {
    return this.recent[1];
  }

  /** One slow frame alone may have been compiling a shader. */
  get isQuick(): boolean {
    return Math.min(...this.recent) < QUICK_RESPONSE;
  }

  /** Calls back when a frame has been timed. */
  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  private async time(): Promise<void> {
    const { startTime } = this;
    if (this.isTiming) return;
    this.isTiming = true;
    await this.scene.whenIdle();
    this.isTiming = false;
    this.recent = [this.recent[1], performance.now() - startTime];
    for (const listener of this.listeners) listener();
  }
}
