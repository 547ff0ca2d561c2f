import type { DeviceOptions, RenderPassDescriptor } from "../device";
import { Ledger } from "../ledger";
import { GL } from "./enums";
import type { Framebuffers } from "./framebuffers";
import { GlTexture } from "./resources";
import type { GlOwner } from "./state";

/** The canvas as a texture. Frames are drawn off screen, top row first, and turned over on their way to the page. */
export class CanvasTarget {
  /** Books of its own keep the texture out of the counters, as WebGPU's is. */
  private readonly ledger: Ledger;
  private texture: GlTexture | null = null;
  private drawn = false;

  constructor(
    private readonly owner: GlOwner,
    private readonly framebuffers: Framebuffers,
    private readonly options: DeviceOptions,
  ) {
    // A canvas with no area is no error: passes that draw to it are skipped.
    const onError = (message: string): void => {
      if (options.canvas.width && options.canvas.height) owner.ledger.report(message);
    };
    this.ledger = new Ledger({ ...options, onError });
  }

  getTexture(): GlTexture {
    const { width, height } = this.options.canvas;
    const old = this.texture;
    if (old?.width === width && old.height === height) return old;
    if (old) this.owner.ledger.release(() => old.destroy());
    const { gl, extensions, state, features } = this.owner;
    const owner = { gl, extensions, state, features, ledger: this.ledger };
    this.drawn = false;
    return (this.texture = new GlTexture(owner, { label: "canvas", format: "rgba8unorm", width, height }));
  }

  notePass({ colors }: RenderPassDescriptor): void {
    for (const color of colors) this.drawn ||= color.texture === this.texture || color.resolveTarget === this.texture;
  }

  /** Shows the texture, if a pass has drawn to it. */
  present(): void {
    const { gl } = this.owner;
    if (!this.drawn || !this.texture) return;
    this.drawn = false;
    this.framebuffers.bindForReading(this.texture);
    gl.bindFramebuffer(GL.DRAW_FRAMEBUFFER, null);
    // The browser may have given a very large canvas a smaller drawing buffer.
    const { width, height } = this.texture;
    const { drawingBufferWidth: right, drawingBufferHeight: top } = gl;
    gl.blitFramebuffer(0, 0, width, height, 0, top, right, 0, GL.COLOR_BUFFER_BIT, GL.NEAREST);
    if (this.options.transparent) return;
    gl.colorMask(false, false, false, true);
    gl.clearColor(0, 0, 0, 1);
    gl.clear(GL.COLOR_BUFFER_BIT);
    gl.colorMask(true, true, true, true);
  }

  release(): void {
    this.ledger.close(() => undefined);
  }
}
