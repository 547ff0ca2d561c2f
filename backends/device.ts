/**
 * What the renderer may ask of a GPU, in WebGPU's vocabulary and conventions: depth runs 0..1, texel and pixel
 * coordinates start at the top left, and winding is judged as the picture is seen.
 */

export type Backend = "webgpu" | "webgl2";

export interface Resource {
  /** Safe to call twice, and after the device is lost. Commands that are already recorded still run. */
  destroy(): void;
}

/** "storage" and "indirect" need `Device.compute`. */
export type BufferUsage = "vertex" | "index" | "uniform" | "storage" | "indirect";

export interface BufferDescriptor {
  label: string;
  /** In bytes, a multiple of 4. A new buffer holds zeros. */
  size: number;
  usage: readonly BufferUsage[];
}

export interface Buffer extends Resource {
  readonly size: number;
}

/** "rgba8unorm-srgb" is for sampling: it takes the same bytes as "rgba8unorm", and is filtered and read in linear light. */
export type TextureFormat =
  | "rgba8unorm"
  | "rgba8unorm-srgb"
  | "bgra8unorm"
  | "r16float"
  | "rgba16float"
  | "rgba32float"
  | "r32uint"
  | "rgba32uint"
  | "depth32float";

export type TextureDimension = "2d" | "2d-array" | "cube";

export interface TextureDescriptor {
  label: string;
  format: TextureFormat;
  width: number;
  height: number;
  dimension?: TextureDimension;
  /** Of a "2d-array". A cube has six: +X, -X, +Y, -Y, +Z, -Z. */
  layers?: number;
  mipLevels?: number;
  samples?: number;
  /** Whether passes draw into it, or images are copied into it. */
  renderable?: boolean;
}

export interface Texture extends Resource {
  readonly format: TextureFormat;
  readonly width: number;
  readonly height: number;
  readonly samples: number;
}

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface TextureRegion extends Rectangle {
  layer?: number;
  mipLevel?: number;
}

export type ImageSource = ImageBitmap | ImageData | HTMLImageElement | HTMLCanvasElement | HTMLVideoElement;

export type Filter = "nearest" | "linear";
export type AddressMode = "repeat" | "mirror-repeat" | "clamp-to-edge";
export type Comparison = "always" | "less" | "less-equal" | "greater" | "greater-equal";

export interface SamplerDescriptor {
  magFilter: Filter;
  minFilter: Filter;
  /** Without it, only the first level is read. */
  mipmapFilter?: Filter;
  /** Both default to "clamp-to-edge". */
  addressModeU?: AddressMode;
  addressModeV?: AddressMode;
  compare?: Comparison;
  /** A wish: it holds where all three filters are linear and the device is able. */
  maxAnisotropy?: number;
}

/** Owned by the device, which returns the same one for equal descriptors. */
export interface Sampler {
  readonly descriptor: SamplerDescriptor;
}

/**
 * One `@binding`. GLSL joins a texture and its sampler, so a sampler serves the texture just before it and no other.
 * A depth texture is read with `textureLoad` by binding it as "unfilterable-float".
 */
export type BindingLayout =
  | { type: "uniform" | "storage" | "read-only-storage" }
  | { type: "sampler" | "comparison-sampler" }
  | {
      type: "texture";
      sampleType: "float" | "unfilterable-float" | "uint" | "depth";
      dimension?: TextureDimension;
      multisampled?: boolean;
      /**
       * Each stage may be offered 16 textures at most, and by default every stage is. "vertex" takes in compute. It does
       * not hold on a device with no compute, which counts only the textures that a shader reads.
       */
      visibility?: "vertex" | "fragment";
    };

/** Indexed by binding. Devices cache by its identity, so declare each layout once. */
export type BindGroupLayout = readonly BindingLayout[];

export type Binding = Buffer | Texture | Sampler;

/** Holds no GPU memory of its own, and is valid for as long as its resources are. */
export interface BindGroup {
  readonly layout: BindGroupLayout;
}

/** A shader in the device's `features.shaderLanguage`: one WGSL module, or a GLSL text for each entry point. */
export interface Shader {
  readonly label: string;
  readonly code: string | Readonly<Record<string, string>>;
}

/** Values for a shader's `override` declarations. Each name must be declared in the shader. */
export type Constants = Readonly<Record<string, number | boolean>>;

export type VertexFormat = "float32x2" | "float32x3" | "float32x4" | "snorm16x2" | "unorm8x4" | "uint32";

export interface VertexBufferLayout {
  stride: number;
  stepMode: "vertex" | "instance";
  attributes: readonly { location: number; format: VertexFormat; offset: number }[];
}

export type BlendFactor = "zero" | "one" | "src" | "src-alpha" | "one-minus-src-alpha";

/** The factors of source and destination, which are then added. */
export interface Blend {
  color: readonly [BlendFactor, BlendFactor];
  alpha: readonly [BlendFactor, BlendFactor];
}

/** Draws triangle lists. Lines and points are made of triangles too, since neither API widens them. */
export interface RenderPipelineDescriptor {
  label: string;
  shader: Shader;
  /** Entry points. The fragment stage may read fewer varyings than are written, and write outputs with no target. */
  vertex: string;
  fragment: string;
  constants?: Constants;
  bindGroups: readonly BindGroupLayout[];
  vertexBuffers?: readonly VertexBufferLayout[];
  cullMode?: "none" | "front" | "back";
  frontFace?: "ccw" | "cw";
  /** Empty for a depth-only pass. */
  targets: readonly TextureFormat[];
  /** Applies to every target. */
  blend?: Blend;
  /** False leaves every target as it is, and the fragment stage then needs no outputs. */
  writesColor?: boolean;
  /** Given exactly when the pass has a depth attachment, which is "depth32float". */
  depth?: { compare: Comparison; write: boolean; slopeBias?: number };
  samples?: number;
  /** The shader is an application's, so its failure is no fault of the device. */
  isCustom?: boolean;
}

/** Compiled by `prepare` without blocking, or else at first use, which may block. */
export interface Pipeline extends Resource {
  readonly ready: boolean;
  /** Rejects with the compiler's message. Settles when the device is lost, too. */
  prepare(): Promise<void>;
}

export interface ColorAttachment {
  texture: Texture;
  /** What to start from, or "load" to keep the contents. */
  load: readonly number[] | "load";
  store: boolean;
  resolveTarget?: Texture;
}

export interface DepthAttachment {
  texture: Texture;
  layer?: number;
  load: number | "load";
  store: boolean;
  /** Receives one sample of each pixel. Needs `features.multisampledDepth` to be "resolve". */
  resolveTarget?: Texture;
}

export interface RenderPassDescriptor {
  label: string;
  colors: readonly ColorAttachment[];
  depth?: DepthAttachment;
}

/** Bind groups and buffers stay set across `setPipeline`. Setting what is already set costs next to nothing. */
export interface RenderPass {
  /** Also confines drawing to the rectangle, which must lie within the attachments. */
  setViewport(viewport: Rectangle): void;
  setPipeline(pipeline: Pipeline): void;
  setBindGroup(index: number, group: BindGroup): void;
  setVertexBuffer(slot: number, buffer: Buffer): void;
  setIndexBuffer(buffer: Buffer, format: "uint16" | "uint32"): void;
  draw(vertexCount: number): void;
  /** `firstInstance` offsets per-instance attributes; shaders do not read `instance_index`. */
  drawIndexed(indexCount: number, firstIndex?: number, instanceCount?: number, firstInstance?: number): void;
  /** Draws ranges of the index buffer in order: one call with `features.multiDraw`, otherwise one for each. */
  drawRanges(firstIndices: Int32Array, indexCounts: Int32Array, start: number, count: number): void;
  end(): void;
}

export interface ComputePipelineDescriptor {
  label: string;
  shader: Shader;
  entry: string;
  constants?: Constants;
  bindGroups: readonly BindGroupLayout[];
}

export interface ComputePass {
  setPipeline(pipeline: Pipeline): void;
  setBindGroup(index: number, group: BindGroup): void;
  dispatch(x: number, y?: number): void;
  end(): void;
}

/** Work that the GPU gives itself. Storage bindings are visible to compute shaders alone. */
export interface Compute {
  createPipeline(descriptor: ComputePipelineDescriptor): Pipeline;
  beginPass(label: string): ComputePass;
  drawIndexedIndirect(pass: RenderPass, buffer: Buffer, offset: number): void;
  /** Copies the whole of a "storage" buffer, between passes. */
  copyBuffer(source: Buffer, target: Buffer): void;
  /** Reads a "storage" buffer as submitted work leaves it. Resolves to null if the device is lost first. */
  readBuffer(buffer: Buffer, offset: number, size: number): Promise<ArrayBuffer | null>;
}

export interface Features {
  readonly shaderLanguage: "wgsl" | "glsl";
  /** Depth is stored as computed, with no remapping from -1..1, so reversed float depth keeps its precision. */
  readonly preciseDepth: boolean;
  readonly multiDraw: boolean;
  /**
   * Each index range is a draw to the driver, even in a multi-draw, and one that it has not seen before is scanned on
   * the CPU. Draw few ranges, and the same ones from frame to frame.
   */
  readonly costlyRanges: boolean;
  /** How multisampled depth reaches a shader: sample by sample, or through a depth attachment's `resolveTarget`. */
  readonly multisampledDepth: "load" | "resolve";
  /** The sample count for anti-aliasing: 4, or fewer where the device has no more. */
  readonly samples: number;
  readonly maxTextureSize: number;
  readonly maxBufferSize: number;
  /** The most bytes that a buffer bound as storage may have. 0 without `Device.compute`. */
  readonly maxStorageSize: number;
  /** The most workgroups along each dimension of a dispatch. 0 without `Device.compute`. */
  readonly maxWorkgroups: number;
}

/** Totals since the device was made, except `gpuBytes` and `resources`, which count what is alive. */
export interface Counters {
  drawCalls: number;
  /** Those begun with `beginRenderPass`. */
  renderPasses: number;
  uploadedBytes: number;
  submits: number;
  pipelines: number;
  gpuBytes: number;
  /** Buffers and textures. */
  resources: number;
}

export interface DeviceOptions {
  canvas: HTMLCanvasElement;
  /** Whether the page shows through the canvas, whose colours are then premultiplied. */
  transparent: boolean;
  /** Receives validation errors, shader errors and exhausted memory. */
  onError: (message: string) => void;
  /** Called at most once, and not for `destroy`. Every later call on the device is harmless and does nothing. */
  onLost: (reason: string) => void;
  /**
   * Called at most once, outside any frame, when a built-in pipeline fails on WebGPU. Destroy the device and open
   * WebGL2. Without this callback, and on WebGL2, such a failure is an error like any other.
   */
  onFault?: (reason: string) => void;
}

/**
 * Passes record commands and `submit` runs them. Writes may overtake recorded commands, so do not write to a resource
 * that a pass has used since the last `submit`.
 */
export interface Device extends Resource {
  readonly backend: Backend;
  readonly features: Features;
  readonly counters: Readonly<Counters>;
  readonly canvasFormat: TextureFormat;
  readonly compute: Compute | null;
  /** The WebGL context, for applications that ask the Canvas for it. The engine does not use it. */
  readonly gl: WebGL2RenderingContext | null;

  createBuffer(descriptor: BufferDescriptor): Buffer;
  createTexture(descriptor: TextureDescriptor): Texture;
  createSampler(descriptor: SamplerDescriptor): Sampler;
  createBindGroup(layout: BindGroupLayout, bindings: readonly Binding[]): BindGroup;
  createRenderPipeline(descriptor: RenderPipelineDescriptor): Pipeline;

  /** The offset and the data's size are multiples of 4 bytes. The data is copied before the call returns. */
  writeBuffer(buffer: Buffer, offset: number, data: ArrayBufferView): void;
  /** Rows are tightly packed. 16-bit floats come as a Uint16Array; other formats in their own array type. */
  writeTexture(texture: Texture, region: TextureRegion, data: ArrayBufferView): void;
  /** Fills the first level of a renderable 8-bit RGBA layer: top row first, straight alpha, no colour conversion. */
  writeImage(texture: Texture, image: ImageSource, layer?: number): void;
  /**
   * Fills the other levels of every layer of a renderable 8-bit texture from its first. If a pass has drawn or resolved
   * to the texture since the last `submit`, this is recorded after it, and no pass may be open.
   */
  generateMipmaps(texture: Texture): void;

  /**
   * The texture that the canvas shows after `submit`, as large as the canvas is now. It is an attachment or a resolve
   * target only, and keeps its contents between submits within one task.
   */
  getCanvasTexture(): Texture;
  beginRenderPass(descriptor: RenderPassDescriptor): RenderPass;
  submit(): void;
  /**
   * Runs `record`, which records and submits, and resolves to the milliseconds that the GPU spent on that work: by
   * timer queries where they exist and can be trusted, else from when the GPU could start it until it finished. Null
   * if the device is lost or the timing was disturbed. It never stalls, makes no GPU resource in a steady state, and
   * `whenIdle` waits for it. Calls do not nest.
   */
  timeWork(record: () => void): Promise<number | null>;

  /**
   * Reads "rgba8unorm" pixels as submitted work leaves them, top row first, without blocking. The texture may be
   * reused at once. Resolves to null if the device is lost first.
   */
  readTexture(texture: Texture, region: Rectangle): Promise<Uint8Array | null>;
  /** Resolves when submitted work and the reads asked for so far are done, or the device is lost. */
  whenIdle(): Promise<void>;
  /** Loses the device as a driver reset would, to try an application's recovery. */
  lose(): void;
}
