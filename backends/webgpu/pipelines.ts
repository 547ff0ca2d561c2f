import type {
  Blend,
  ComputePipelineDescriptor,
  Constants,
  Pipeline,
  RenderPipelineDescriptor,
  Shader,
} from "../device";
import { messageOf } from "../errors";
import type { Bindings } from "./bindings";
import { withErrorScope } from "./error-scope";
import type { GpuOwner } from "./resources";
import { StaticUse } from "./static-use";

interface Module {
  handle: GPUShaderModule;
  staticUse: StaticUse;
  /** The compiler's message, which says more than the failure of a pipeline that uses the module. */
  error: Promise<string | undefined>;
}

interface Recipe<Handle> {
  label: string;
  isCustom?: boolean;
  module(): Module;
  create(): Handle;
  createAsync(): Promise<Handle>;
}

export class GpuPipeline<Handle> implements Pipeline {
  private handle: Handle | null = null;
  private preparation?: Promise<void>;
  private failure?: string;
  /** Set when the browser throws at the descriptor, a moment before `failure` is. */
  private isRefused = false;
  private reported = false;

  constructor(
    private readonly owner: GpuOwner,
    private readonly recipe: Recipe<Handle>,
  ) {
    if (owner.ledger.alive) owner.ledger.counters.pipelines++;
  }

  get ready(): boolean {
    return this.handle !== null && !this.failure;
  }

  prepare(): Promise<void> {
    return (this.preparation ??= this.owner.ledger.whileAlive(() => this.compile()).then(() => undefined));
  }

  /** Null if it is known not to compile. */
  use(): Handle | null {
    if (this.failure) {
      this.reportOnce(this.failure);
      return null;
    }
    if (!this.handle && !this.isRefused) void this.compileNow();
    return this.handle;
  }

  destroy(): void {
    this.handle = null;
    this.preparation = undefined;
  }

  private async compile(): Promise<void> {
    try {
      const handle = await this.recipe.createAsync();
      this.handle ??= handle;
    } catch (cause) {
      // When the GPU process dies, browsers reject whatever is pending. That is a loss, and no fault of the shader.
      if (cause instanceof DOMException && cause.name !== "GPUPipelineError") return;
      throw new Error(await this.fail(messageOf(cause)), { cause });
    }
  }

  /** Sets the handle before it returns, and learns later whether that is any good. */
  private async compileNow(): Promise<void> {
    let message;
    try {
      const { handle, error } = withErrorScope(this.owner.gpu, () => this.recipe.create());
      this.handle = handle;
      message = await error;
    } catch (error) {
      this.isRefused = true;
      message = messageOf(error);
    }
    if (message) this.reportOnce(await this.fail(message));
  }

  private reportOnce(failure: string): void {
    if (!this.reported) this.owner.ledger.report(failure);
    this.reported = true;
  }

  private async fail(message: string): Promise<string> {
    const { recipe } = this;
    const failure = `Pipeline "${recipe.label}" does not compile: ${(await recipe.module().error) ?? message}`;
    this.failure = failure;
    if (!recipe.isCustom && this.owner.ledger.fault(failure)) this.reported = true;
    return failure;
  }
}

function blendState({ color, alpha }: Blend): GPUBlendState {
  return {
    color: { srcFactor: color[0], dstFactor: color[1] },
    alpha: { srcFactor: alpha[0], dstFactor: alpha[1] },
  };
}

/** Firefox's error names neither the line nor the cause, which only the module's compilation info has. */
async function withPlace(message: string, module: GPUShaderModule): Promise<string> {
  if (/:\d+:\d+/.test(message)) return message;
  const info = await module.getCompilationInfo().catch(() => null);
  const first = info?.messages.find(({ type }) => type === "error");
  if (!first) return message;
  const cause = /error: (.*)/.exec(first.message)?.[1] ?? first.message;
  return `wgsl:${first.lineNum}:${first.linePos} error: ${cause}`;
}

/** Makes pipelines, which share one module for each shader. */
export class Pipelines {
  private readonly modules = new WeakMap<Shader, Module>();

  constructor(
    private readonly owner: GpuOwner,
    private readonly bindings: Bindings,
  ) {}

  createRender(descriptor: RenderPipelineDescriptor): GpuPipeline<GPURenderPipeline> {
    const { gpu } = this.owner;
    return new GpuPipeline(this.owner, {
      label: descriptor.label,
      isCustom: descriptor.isCustom,
      module: () => this.module(descriptor.shader),
      create: () => gpu.createRenderPipeline(this.describeRender(descriptor)),
      createAsync: () => gpu.createRenderPipelineAsync(this.describeRender(descriptor)),
    });
  }

  createCompute(descriptor: ComputePipelineDescriptor): GpuPipeline<GPUComputePipeline> {
    const { gpu } = this.owner;
    const describe = (): GPUComputePipelineDescriptor => ({
      label: descriptor.label,
      layout: this.bindings.createPipelineLayout(descriptor.bindGroups),
      compute: this.stage(descriptor, descriptor.entry),
    });
    return new GpuPipeline(this.owner, {
      label: descriptor.label,
      module: () => this.module(descriptor.shader),
      create: () => gpu.createComputePipeline(describe()),
      createAsync: () => gpu.createComputePipelineAsync(describe()),
    });
  }

  private describeRender(descriptor: RenderPipelineDescriptor): GPURenderPipelineDescriptor {
    const { label, vertexBuffers = [], cullMode, frontFace, targets, blend, depth, samples } = descriptor;
    const writeMask = descriptor.writesColor === false ? 0 : GPUColorWrite.ALL;
    return {
      label,
      layout: this.bindings.createPipelineLayout(descriptor.bindGroups),
      vertex: {
        ...this.stage(descriptor, descriptor.vertex),
        buffers: vertexBuffers.map(({ stride, stepMode, attributes }) => ({
          arrayStride: stride,
          stepMode,
          attributes: attributes.map(({ location, format, offset }) => ({ shaderLocation: location, format, offset })),
        })),
      },
      fragment: {
        ...this.stage(descriptor, descriptor.fragment),
        targets: targets.map((format) => ({ format, writeMask, blend: blend && blendState(blend) })),
      },
      primitive: { cullMode, frontFace },
      depthStencil: depth && {
        format: "depth32float",
        depthCompare: depth.compare,
        depthWriteEnabled: depth.write,
        depthBiasSlopeScale: depth.slopeBias,
      },
      multisample: { count: samples },
    };
  }

  private stage(source: { shader: Shader; constants?: Constants }, entryPoint: string): GPUProgrammableStage {
    const { handle, staticUse } = this.module(source.shader);
    return { module: handle, entryPoint, constants: staticUse.select(entryPoint, source.constants) };
  }

  private module(shader: Shader): Module {
    let module = this.modules.get(shader);
    if (!module) {
      const { gpu } = this.owner;
      const code = shader.code as string;
      const made = withErrorScope(gpu, () => gpu.createShaderModule({ label: shader.label, code }));
      const error = made.error.then((message) => message && withPlace(message, made.handle));
      module = { handle: made.handle, error, staticUse: new StaticUse(code) };
      this.modules.set(shader, module);
    }
    return module;
  }
}
