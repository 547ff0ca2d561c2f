import { nextTask } from "./waiting";

/** How long a lost context is given to come back, in milliseconds. */
const RESTORE_TIMEOUT = 5000;

/**
 * The drawing buffer only receives finished frames. It always has alpha, since a context keeps its first attributes
 * and the next device on the canvas may be transparent.
 */
const ATTRIBUTES: WebGLContextAttributes = { antialias: false, depth: false, powerPreference: "high-performance" };

const contexts = new WeakMap<HTMLCanvasElement, CanvasContext>();

/** A canvas's WebGL2 context, which outlives the devices that use it in turn. */
export class CanvasContext {
  /** Kept, because a lost context hands out no extensions. */
  private lossControl: WEBGL_lose_context | null = null;
  /** Set from a loss that we caused until we undo it. Resolves when the browser allows that. */
  private restorable: Promise<void> | null = null;
  private onCancelled?: () => void;
  private onLost: (() => void) | null = null;

  private constructor(
    private readonly canvas: HTMLCanvasElement,
    readonly gl: WebGL2RenderingContext,
  ) {}

  /** Resolves when the canvas's context is live and free. */
  static async of(canvas: HTMLCanvasElement): Promise<CanvasContext> {
    const context = contexts.get(canvas) ?? new CanvasContext(canvas, createContext(canvas));
    contexts.set(canvas, context);
    if (context.gl.isContextLost()) await context.whenRestored();
    return context;
  }

  /** Takes the context for one device, until `release`. */
  claim(onLost: () => void): void {
    if (this.onLost) throw new Error("the canvas is in use; destroy its scene first, or use another canvas");
    this.onLost = onLost;
    this.lossControl = this.gl.getExtension("WEBGL_lose_context");
    this.canvas.addEventListener("webglcontextlost", this.onLostEvent, { once: true });
  }

  /** Browsers cap live contexts and drop the oldest, so one that is not needed is lost on purpose. */
  release(): void {
    this.onLost = null;
    this.suspend();
    // A loss whose event is still to come must yet be cancelled, or the context could never be restored.
    if (!this.gl.isContextLost()) this.canvas.removeEventListener("webglcontextlost", this.onLostEvent);
  }

  /** Loses the context and brings it back, as a driver reset does. */
  reset(): void {
    if (!this.lossControl) return void nextTask().then(this.onLost);
    this.suspend();
    void this.resume();
  }

  private suspend(): void {
    if (!this.lossControl || this.gl.isContextLost()) return;
    // A context can be restored only once its loss event has been cancelled and has finished.
    this.restorable = new Promise<void>((resolve) => (this.onCancelled = resolve)).then(nextTask);
    this.lossControl.loseContext();
  }

  private async resume(): Promise<void> {
    const { restorable } = this;
    this.restorable = null;
    if (restorable) await restorable.then(() => this.lossControl?.restoreContext());
  }

  private whenRestored(): Promise<void> {
    void this.resume();
    return new Promise((resolve, reject) => {
      const finish = (): void => {
        clearTimeout(timer);
        this.canvas.removeEventListener("webglcontextrestored", finish);
        if (this.gl.isContextLost()) reject(new Error("the context is lost, and the browser has not restored it"));
        else resolve();
      };
      const timer = setTimeout(finish, RESTORE_TIMEOUT);
      this.canvas.addEventListener("webglcontextrestored", finish);
    });
  }

  private readonly onLostEvent = (event: Event): void => {
    event.preventDefault();
    this.onCancelled?.();
    this.onLost?.();
  };
}

function createContext(canvas: HTMLCanvasElement): WebGL2RenderingContext {
  let cause = "the browser lacks it, or the canvas already has a context of another kind";
  const listener = (event: Event): void => void (cause = (event as WebGLContextEvent).statusMessage || cause);
  canvas.addEventListener("webglcontextcreationerror", listener);
  const gl = canvas.getContext("webgl2", ATTRIBUTES);
  canvas.removeEventListener("webglcontextcreationerror", listener);
  if (!gl) throw new Error(`no context (${cause})`);
  if (gl.getContextAttributes()?.antialias) {
    throw new Error("the canvas already has a context with anti-aliasing; use a canvas that has no context yet");
  }
  return gl;
}
