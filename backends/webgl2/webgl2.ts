import { BYTES_PER_TEXEL } from "../allocation";
import type * as api from "../device";
import { uploadImage } from "../images";
import { Ledger } from "../ledger";
import { Samplers } from "../samplers";
import { SKIPPED_PASS } from "../skipped-pass";
import { CanvasTarget } from "./canvas";
import { configure, type Extensions } from "./capabilities";
import { CanvasContext } from "./context";
import { openBesideOthers } from "./context-limit";
import { ErrorCheck } from "./error-check";
import { Framebuffers } from "./framebuffers";
import { type GlBindGroup, GlRenderPass } from "./pass";
import { GlPipeline } from "./pipeline";
import { Programs } from "./programs";
import { createSampler, GlBuffer, GlTexture } from "./resources";
import { GlState } from "./state";
import { GlTimer } from "./timer";
import { VertexArrays } from "./vertex-arrays";
import { readPixels } from "./waiting";

export function createDevice(options: api.DeviceOptions): Promise<api.Device> {
  return openBesideOthers(async () => new WebGl2Device(await CanvasContext.of(options.canvas), options));
}

/** The device interface on WebGL2. Once closed it makes no GL call, since the context may then serve another device. */
class WebGl2Device implements api.Device {
  readonly backend = "webgl2";
  readonly canvasFormat = "rgba8unorm";
  readonly compute = null;
  readonly gl: WebGL2RenderingContext;
  readonly ledger: Ledger;
  readonly counters: api.Counters;
  readonly features: api.Features;
  readonly extensions: Extensions;
  readonly state: GlState;
  private readonly framebuffers = new Framebuffers(this);
  private readonly vertexArrays = new VertexArrays(this);
  private readonly programs = new Programs(this);
  private readonly timer = new GlTimer(this);
  private readonly samplers = new Samplers((state) => (this.ledger.alive ? createSampler(this, state) : null));
  private readonly canvas: CanvasTarget;
  private readonly errors = new ErrorCheck(this);

  constructor(
    private readonly context: CanvasContext,
    options: api.DeviceOptions,
  ) {
    context.claim(() => this.close("the WebGL context was lost"));
    this.gl = context.gl;
    this.ledger = new Ledger(options);
    this.counters = this.ledger.counters;
    this.state = new GlState(this.gl);
    ({ features: this.features, extensions: this.extensions } = configure(this.gl));
    this.canvas = new CanvasTarget(this, this.framebuffers, options);
  }

  createBuffer(descriptor: api.BufferDescriptor): api.Buffer {
    this.errors.noteAllocation();
    return new GlBuffer(this, descriptor);
  }

  createTexture(descriptor: api.TextureDescriptor): api.Texture {
    this.errors.noteAllocation();
    return new GlTexture(this, descriptor);
  }

  createSampler(descriptor: api.SamplerDescriptor): api.Sampler {
    return this.samplers.get(descriptor);
  }

  createBindGroup(layout: api.BindGroupLayout, bindings: readonly api.Binding[]): GlBindGroup {
    return { layout, bindings: [...bindings] };
  }

  createRenderPipeline(descriptor: api.RenderPipelineDescriptor): api.Pipeline {
    this.errors.noteAllocation();
    return new GlPipeline(this.ledger, this.programs, descriptor, this.vertexArrays.intern(descriptor.vertexBuffers));
  }

  writeBuffer(buffer: GlBuffer, offset: number, data: ArrayBufferView): void {
    buffer.write(offset, data);
  }

  writeTexture(texture: GlTexture, region: api.TextureRegion, data: ArrayBufferView): void {
    if (!texture.write(region, data)) return;
    this.counters.uploadedBytes += region.width * region.height * BYTES_PER_TEXEL[texture.format];
  }

  writeImage(texture: GlTexture, image: api.ImageSource, layer?: number): void {
    const region = { x: 0, y: 0, width: texture.width, height: texture.height, layer };
    uploadImage(this.ledger, texture, image, () => texture.write(region, image));
  }

  generateMipmaps(texture: GlTexture): void {
    texture.generateMipmaps();
  }

  getCanvasTexture(): api.Texture {
    return this.canvas.getTexture();
  }

  beginRenderPass(descriptor: api.RenderPassDescriptor): api.RenderPass {
    if (!this.ledger.alive || !this.framebuffers.begin(descriptor)) return SKIPPED_PASS;
    this.ledger.recording = true;
    this.counters.renderPasses++;
    this.canvas.notePass(descriptor);
    return new GlRenderPass(this, this.framebuffers, this.vertexArrays, descriptor);
  }

  submit(): void {
    if (!this.ledger.recording) return;
    this.canvas.present();
    this.counters.submits++;
    this.ledger.endRecording();
    void this.errors.watch();
  }

  timeWork(record: () => void): Promise<number | null> {
    return this.ledger.timeWork(record, (work) => this.timer.time(work));
  }

  readTexture(texture: GlTexture, region: api.Rectangle): Promise<Uint8Array | null> {
    return this.ledger.read(async () => {
      if (!texture.use()) return null;
      this.framebuffers.bindForReading(texture);
      return readPixels(this, region);
    });
  }

  whenIdle(): Promise<void> {
    return this.ledger.whenIdle(() => {
      const idle = this.errors.whenIdle();
      this.gl.flush();
      return idle;
    });
  }

  lose(): void {
    if (this.ledger.alive) this.context.reset();
  }

  destroy(): void {
    this.close();
  }

  private close(reason?: string): void {
    this.ledger.close(() => {
      this.canvas.release();
      for (const { handle } of this.samplers.all.values()) this.gl.deleteSampler(handle);
      this.context.release();
    }, reason);
  }
}
