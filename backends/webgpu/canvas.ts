import type { DeviceOptions } from "../device";
import type { Attachable, GpuOwner } from "./resources";

/** The canvas texture that each context was last configured for: an old device must not undo a new one's work. */
const configuredFor = new WeakMap<GPUCanvasContext, CanvasTexture>();

/** Whichever texture the canvas will show next. */
export class CanvasTexture implements Attachable {
  readonly format = navigator.gpu.getPreferredCanvasFormat() as "rgba8unorm" | "bgra8unorm";
  readonly samples = 1;
  private context?: GPUCanvasContext;
  private current?: GPUTexture;
  private view?: GPUTextureView;

  constructor(
    private readonly owner: GpuOwner,
    private readonly options: DeviceOptions,
  ) {}

  /** From here on the canvas can have no other kind of context. */
  claim(): void {
    const context = this.options.canvas.getContext("webgpu");
    if (!context) throw new Error("the canvas already has a context of another kind");
    this.context = context;
  }

  get width(): number {
    return this.options.canvas.width;
  }

  get height(): number {
    return this.options.canvas.height;
  }

  attachmentView(): GPUTextureView | undefined {
    const { context, width, height, format } = this;
    const { gpu, ledger, features } = this.owner;
    if (!context || !width || !height) return undefined;
    const limit = features.maxTextureSize;
    if (Math.max(width, height) > limit) {
      ledger.report(`"canvas" cannot be drawn to: it is ${width} x ${height}, and this device allows ${limit} a side`);
      return undefined;
    }
    if (configuredFor.get(context) !== this) {
      context.configure({ device: gpu, format, alphaMode: this.options.transparent ? "premultiplied" : "opaque" });
      configuredFor.set(context, this);
    }
    const texture = context.getCurrentTexture();
    if (texture !== this.current) this.view = texture.createView();
    this.current = texture;
    return this.view;
  }

  /** The canvas owns its textures. */
  destroy(): void {}

  release(): void {
    if (!this.context || configuredFor.get(this.context) !== this) return;
    configuredFor.delete(this.context);
    this.context.unconfigure();
  }
}
