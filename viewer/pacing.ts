import type { Scene } from "cutaway";

/** A frame that takes longer than this, in milliseconds, no longer feels like a response to the hand. */
const QUICK_FRAME = 100;
/** The camera has come to rest when it has been still for this long after the last frame. */
const REST = 400;

/** Times frames, and tells when the costly effects had better wait: while the camera moves on a slow device. */
export class Pacing {
  /** From the start of the last timed frame until the GPU had drawn it. */
  frameMilliseconds = 0;
  /** Whether effects are to be left out for now. */
  isHurried = false;
  /** The times of the last two frames in full. One slow frame alone may have been compiling a shader. */
  private recent = [0, 0];
  private startTime = 0;
  private isTiming = false;
  private restTimer: ReturnType<typeof setTimeout> | undefined;
  private readonly listeners: (() => void)[] = [];

  constructor(private readonly scene: Scene) {
    scene.on("rendering", () => (this.startTime = performance.now()));
    scene.on("rendered", () => void this.time());
    scene.camera.on("viewMatrix", () => this.hurry());
  }

  get isQuick(): boolean {
    return Math.min(...this.recent) < QUICK_FRAME;
  }

  /** Calls back when a frame has been timed, and when `isHurried` changes. */
  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  private hurry(): void {
    if (this.isQuick && !this.isHurried) return;
    if (!this.isHurried) this.set(true);
    this.awaitRest();
  }

  private awaitRest(): void {
    clearTimeout(this.restTimer);
    this.restTimer = setTimeout(() => (this.isTiming ? this.awaitRest() : this.set(false)), REST);
  }

  private set(isHurried: boolean): void {
    this.isHurried = isHurried;
    for (const listener of this.listeners) listener();
  }

  private async time(): Promise<void> {
    const { startTime, isHurried } = this;
    if (this.isTiming) return;
    this.isTiming = true;
    await this.scene.whenIdle();
    this.isTiming = false;
    this.frameMilliseconds = performance.now() - startTime;
    if (!isHurried) this.recent = [this.recent[1], this.frameMilliseconds];
    this.set(this.isHurried);
  }
}
