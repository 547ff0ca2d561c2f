import { BYTES_PER_TEXEL } from "../allocation";
import type * as api from "../device";
import { uploadImage } from "../images";
import { Ledger } from "../ledger";
import { Samplers } from "../samplers";
import { SKIPPED_PASS } from "../skipped-pass";
import { Bindings } from "./bindings";
import { CanvasTexture } from "./canvas";
import { Completion } from "./completion";
import { copyImage } from "./copy-image";
import { Downloads } from "./downloads";
import { Mipmapper } from "./mipmaps";
import { describeRenderPass, GpuComputePass, GpuRenderPass } from "./passes";
import { Pipelines } from "./pipelines";
import { GpuBuffer, GpuTexture } from "./resources";
import { GpuTimer } from "./timer";

/** Keeps to the first mip level. At zero, every sample would count as magnified and `minFilter` would go unused. */
const FIRST_LEVEL_ONLY = 0.25;

/** The device interface on WebGPU. */
export class WebGpuDevice implements api.Device {
  readonly backend = "webgpu";
  readonly gl = null;
  readonly ledger: Ledger;
  readonly features: api.Features;
  readonly counters: api.Counters;
  readonly canvasFormat: api.TextureFormat;
  private readonly canvas: CanvasTexture;
  private readonly bindings: Bindings;
  private readonly pipelines: Pipelines;
  private readonly samplers: Samplers<GPUSampler>;
  private readonly completion: Completion;
  private readonly downloads: Downloads;
  private readonly timer: GpuTimer;
  /** The textures that passes have drawn or resolved to since the last submit. */
  private readonly drawn = new Set<api.Texture | undefined>();
  private mipmapper?: Mipmapper;
  private encoder: GPUCommandEncoder | null = null;

  readonly compute: api.Compute = {
    createPipeline: (descriptor) => this.pipelines.createCompute(descriptor),
    beginPass: (label) => {
      if (!this.ledger.alive) return SKIPPED_PASS;
      const timestampWrites = this.timer.timestampWrites();
      return new GpuComputePass(this, label, this.record().beginComputePass({ label, timestampWrites }));
    },
    drawIndexedIndirect: (pass, buffer, offset) => {
      if (pass instanceof GpuRenderPass) pass.drawIndexedIndirect(buffer, offset);
    },
    copyBuffer: (source: GpuBuffer, target: GpuBuffer) => {
      const [from, to] = [source.use(), target.use()];
      if (from && to) this.record().copyBufferToBuffer(from, 0, to, 0, source.size);
    },
    readBuffer: (buffer: GpuBuffer, offset, size) =>
      this.ledger.read(async () => {
        const handle = buffer.use();
        return handle && this.downloads.bytes(handle, offset, size);
      }),
  };

  constructor(
    readonly gpu: GPUDevice,
    options: api.DeviceOptions,
    private readonly mipmapShader: api.Shader,
  ) {
    this.ledger = new Ledger(options);
    this.counters = this.ledger.counters;
    this.features = {
      shaderLanguage: "wgsl",
      preciseDepth: true,
      multiDraw: false,
      costlyRanges: false,
      multisampledDepth: "load",
      samples: 4,
      maxTextureSize: gpu.limits.maxTextureDimension2D,
      maxBufferSize: gpu.limits.maxBufferSize,
      maxStorageSize: gpu.limits.maxStorageBufferBindingSize,
      maxWorkgroups: gpu.limits.maxComputeWorkgroupsPerDimension,
    };
    this.canvas = new CanvasTexture(this, options);
    this.canvasFormat = this.canvas.format;
    this.bindings = new Bindings(this);
    this.pipelines = new Pipelines(this, this.bindings);
    this.completion = new Completion(gpu, this.ledger);
    this.downloads = new Downloads(gpu, this.completion);
    this.timer = new GpuTimer(gpu, this.completion, this.downloads);
    this.samplers = new Samplers((state) =>
      gpu.createSampler({ ...state, lodMaxClamp: state.mipmapFilter ? undefined : FIRST_LEVEL_ONLY }),
    );
    gpu.addEventListener("uncapturederror", this.onUncapturedError);
    void gpu.lost.then(({ message, reason }) => this.close(message || `the WebGPU device was lost (${reason})`));
  }

  claimCanvas(): void {
    this.canvas.claim();
  }

  createBuffer(descriptor: api.BufferDescriptor): api.Buffer {
    return new GpuBuffer(this, descriptor);
  }

  createTexture(descriptor: api.TextureDescriptor): api.Texture {
    return new GpuTexture(this, descriptor);
  }

  createSampler(descriptor: api.SamplerDescriptor): api.Sampler {
    return this.samplers.get(descriptor);
  }

  createBindGroup(layout: api.BindGroupLayout, bindings: readonly api.Binding[]): api.BindGroup {
    return this.bindings.createGroup(layout, bindings);
  }

  createRenderPipeline(descriptor: api.RenderPipelineDescriptor): api.Pipeline {
    return this.pipelines.createRender(descriptor);
  }

  writeBuffer(buffer: GpuBuffer, offset: number, data: ArrayBufferView): void {
    const handle = buffer.use();
    if (!handle) return;
    this.gpu.queue.writeBuffer(handle, offset, data.buffer, data.byteOffset, data.byteLength);
    this.counters.uploadedBytes += data.byteLength;
  }

  writeTexture(texture: GpuTexture, region: api.TextureRegion, data: ArrayBufferView): void {
    const handle = texture.use();
    if (!handle) return;
    const { x, y, width, height, layer = 0, mipLevel } = region;
    const bytesPerRow = width * BYTES_PER_TEXEL[texture.format];
    const destination = { texture: handle, mipLevel, origin: [x, y, layer] };
    this.gpu.queue.writeTexture(destination, data as GPUAllowSharedBufferSource, { bytesPerRow }, [width, height]);
    this.counters.uploadedBytes += bytesPerRow * height;
  }

  writeImage(texture: GpuTexture, image: api.ImageSource, layer = 0): void {
    uploadImage(this.ledger, texture, image, (handle) => copyImage(this.gpu, handle, image, layer));
  }

  generateMipmaps(texture: GpuTexture): void {
    const handle = texture.use();
    if (!handle || texture.mipLevels === 1) return;
    const mipmapper = (this.mipmapper ??= new Mipmapper(this, this.mipmapShader));
    if (this.drawn.has(texture)) return mipmapper.record(this.record(), handle);
    // An upload may come while a pass is open, and its levels overtake that pass as its texels do.
    const encoder = this.gpu.createCommandEncoder({ label: "mipmaps" });
    mipmapper.record(encoder, handle);
    this.gpu.queue.submit([encoder.finish()]);
  }

  getCanvasTexture(): api.Texture {
    return this.canvas;
  }

  beginRenderPass(descriptor: api.RenderPassDescriptor): api.RenderPass {
    const native = this.ledger.alive && describeRenderPass(descriptor);
    if (!native) return SKIPPED_PASS;
    for (const { texture, resolveTarget } of descriptor.colors) this.drawn.add(texture).add(resolveTarget);
    native.timestampWrites = this.timer.timestampWrites();
    this.counters.renderPasses++;
    return new GpuRenderPass(this.ledger, this.record().beginRenderPass(native));
  }

  submit(): void {
    if (!this.encoder) return;
    this.gpu.queue.submit([this.encoder.finish()]);
    this.encoder = null;
    this.drawn.clear();
    this.timer.noteSubmit();
    this.counters.submits++;
    this.ledger.endRecording();
  }

  timeWork(record: () => void): Promise<number | null> {
    return this.ledger.timeWork(record, (work) => this.timer.time(work));
  }

  readTexture(texture: GpuTexture, region: api.Rectangle): Promise<Uint8Array | null> {
    return this.ledger.read(async () => {
      const handle = texture.use();
      return handle && this.downloads.pixels(handle, region);
    });
  }

  whenIdle(): Promise<void> {
    return this.ledger.whenIdle(() => this.completion.ofQueue());
  }

  lose(): void {
    this.gpu.destroy();
  }

  destroy(): void {
    this.close();
  }

  private record(): GPUCommandEncoder {
    this.ledger.recording = true;
    return (this.encoder ??= this.gpu.createCommandEncoder({ label: "frame" }));
  }

  private readonly onUncapturedError = (event: Event): void => {
    const { error } = event as GPUUncapturedErrorEvent;
    this.ledger.report(`${error instanceof GPUOutOfMemoryError ? "Out of GPU memory" : "WebGPU"}: ${error.message}`);
  };

  private close(reason?: string): void {
    this.ledger.close(() => {
      this.encoder = null;
      this.canvas.release();
      this.gpu.removeEventListener("uncapturederror", this.onUncapturedError);
      this.gpu.destroy();
    }, reason);
  }
}
