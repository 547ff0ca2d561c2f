import type { Occasion, Outcome } from "../render/renderer";

/** A draft is followed by a resting frame once the GPU has had nothing to do for this long. */
const REST_MILLISECONDS = 120;

/** Targets that the last frame did without, such as an outline's, are freed after this long. */
const TRIM_MILLISECONDS = 2000;

/** While a model loads, a frame is followed by a pause of this many times its own length, to let the load get on. */
const LOADING_PAUSE = 2;

/** Beyond two frames, no more are queued than the GPU can draw in this long, or the picture would lag the hand. */
const LONGEST_QUEUE_MILLISECONDS = 50;

/** The display's rate is taken from the ticks, within the rates that displays have. */
const SHORTEST_INTERVAL = 1000 / 144;
const LONGEST_INTERVAL = 1000 / 60;

/**
 * - "waiting": a frame has been put off, and the last picture stays until it can be drawn.
 * - "moving": a frame has just been drawn, and more changes may follow.
 * - "resting": the final picture is on the canvas.
 * - "idle": it has been for a while, and spare memory has been freed.
 */
export type SchedulerState = "waiting" | "moving" | "resting" | "idle";

/** What is drawn. */
export interface Subject {
  /** Whether it has changed since the last frame. */
  readonly isStale: boolean;
  /** Whether the last frame cut no corner. */
  readonly isFinal: boolean;
  readonly isLoading: boolean;
  /** Null if it could not be drawn at all. */
  draw(occasion: Occasion): Outcome | null;
  /** Called when it comes to rest, and when it has rested for a while. */
  rest(): void;
  trim(): void;
}

/** Decides when to draw, and how exactly. */
export class Scheduler {
  state: SchedulerState = "idle";
  /** In the state "waiting": resolves when that is over. */
  waiting: Promise<unknown> | null = null;
  private displayInterval = LONGEST_INTERVAL;
  private lastTick = -Infinity;
  /** Frames that the GPU has not finished. */
  private queued = 0;
  /** Of the last frame that it did finish. */
  private finishedAt = -Infinity;
  /** How long that took, in milliseconds. */
  duration = 0;

  /** @param now Gives the time in milliseconds. */
  constructor(
    private readonly subject: Subject,
    private readonly now: () => number,
  ) {}

  /** Call at each of the display's frames, with its time, to draw one if that is due. */
  tick(time: number): void {
    const { subject, state } = this;
    // A busy page misses frames, so the shortest of the recent gaps is the display's own.
    this.displayInterval = Math.max(
      SHORTEST_INTERVAL,
      Math.min(LONGEST_INTERVAL, time - this.lastTick, this.displayInterval * 1.01),
    );
    this.lastTick = time;
    // Rest counts from when the GPU has finished, or on a slow one every frame of a drag would seem to be its last.
    const rested = this.queued > 0 ? 0 : this.now() - this.finishedAt;

    if (state === "waiting") return;
    if (subject.isStale) {
      const isQueueFull = this.queued >= 2 && this.queued * this.duration > LONGEST_QUEUE_MILLISECONDS;
      const isPausing = subject.isLoading && (this.queued > 0 || rested < this.duration * LOADING_PAUSE);
      if (!isQueueFull && !isPausing) this.draw({ isResting: false, canWait: true });
    } else if (state === "moving" && rested > REST_MILLISECONDS) {
      if (!subject.isFinal) return this.draw({ isResting: true, canWait: true });
      this.state = "resting";
      subject.rest();
    } else if (state === "resting" && rested > TRIM_MILLISECONDS) {
      this.state = "idle";
      subject.trim();
    }
  }

  /** Draws a frame now. If it can wait, it may be put off instead. */
  draw({ isResting, canWait }: { isResting: boolean; canWait: boolean }): void {
    const isFollowing =
      this.state === "moving" && (this.queued > 0 || this.now() - this.finishedAt <= REST_MILLISECONDS);
    const timing = isResting ? "resting" : isFollowing ? "following" : "fresh";
    const startedAt = this.now();
    const outcome = this.subject.draw({ timing, canWait, displayInterval: this.displayInterval });
    if (!outcome) {
      this.reset();
    } else if (outcome.isDrawn) {
      this.state = "moving";
      this.waiting = null;
      void this.awaitFinish(outcome.finished, startedAt);
    } else {
      const waiting = (this.waiting = outcome.ready.then(() => void (this.waiting === waiting && this.resume())));
      this.state = "waiting";
    }
  }

  /** Gives up what it waits for, as after the loss of the device. */
  reset(): void {
    this.state = "idle";
    this.waiting = null;
  }

  private resume(): void {
    this.state = "moving";
    this.waiting = null;
  }

  private async awaitFinish(finished: Promise<unknown>, startedAt: number): Promise<void> {
    this.queued++;
    await finished;
    this.queued--;
    this.duration = this.now() - Math.max(startedAt, this.finishedAt);
    this.finishedAt = this.now();
  }
}
