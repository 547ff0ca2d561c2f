import { GL } from "./enums";
import type { GlOwner } from "./state";
import { fence } from "./waiting";

/** How long a GPU that is never idle may keep its errors to itself, in milliseconds. */
const PATIENCE = 2000;

/**
 * Reports GL's errors. `getError` waits for every command so far, so it is asked only after something was made, which
 * is when memory runs out, and only between frames, when the GPU has nothing left to do.
 */
export class ErrorCheck {
  private isDue = false;
  private isWatching = false;

  constructor(private readonly owner: GlOwner) {}

  noteAllocation(): void {
    this.isDue = true;
  }

  /** Looks for a moment at which to ask. */
  async watch(): Promise<void> {
    if (this.isWatching) return;
    this.isWatching = true;
    const deadline = performance.now() + PATIENCE;
    while (this.isDue && this.owner.ledger.alive) {
      if (performance.now() > deadline) this.report();
      else await this.whenIdle();
    }
    this.isWatching = false;
  }

  /** Waits for the commands so far, and asks if no others have followed them. */
  async whenIdle(): Promise<void> {
    const { counters } = this.owner.ledger;
    const { renderPasses } = counters;
    if ((await fence(this.owner)) && this.isDue && counters.renderPasses === renderPasses) this.report();
  }

  private report(): void {
    const { gl, ledger } = this.owner;
    this.isDue = false;
    while (ledger.alive) {
      const code = gl.getError();
      if (code === GL.NO_ERROR || code === GL.CONTEXT_LOST_WEBGL) return;
      const invalid = `WebGL2: error 0x${code.toString(16)}; the browser's console names the call`;
      ledger.report(code === GL.OUT_OF_MEMORY ? "Out of GPU memory" : invalid);
    }
  }
}
