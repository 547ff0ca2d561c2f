import type {
  Blend,
  ComputePipelineDescriptor,
  Constants,
  Pipeline,
  RenderPipelineDescriptor,
  Shader,
} from "../device";
import { messageOf } from "../errors";
import type { Ledger } from "../ledger";
import type { Bindings } from "./bindings";
import type { GpuOwner } from "./resources";

interface Module {
  handle: GPUShaderModule;
  /** The compiler's message, which says more than the failure of a pipeline that uses the module. */
  error: Promise<string | undefined>;
}

interface Recipe<Handle> {
  label: string;
  module(): Module;
  create(): Handle;
  createAsync(): Promise<Handle>;
}

export class GpuPipeline<Handle> implements Pipeline {
  private handle: Handle | null = null;
  private preparation?: Promise<void>;
  private failure?: string;
  private reported = false;

  constructor(
    private readonly ledger: Ledger,
    private readonly recipe: Recipe<Handle>,
  ) {
    if (ledger.alive) ledger.counters.pipelines++;
  }

  get ready(): boolean {
    return this.handle !== null && !this.failure;
  }

  prepare(): Promise<void> {
    return (this.preparation ??= this.ledger.whileAlive(() => this.compile()).then(() => undefined));
  }

  /** Null if it is known not to compile. */
  use(): Handle | null {
    if (this.failure) {
      this.reportOnce(this.failure);
      return null;
    }
    if (!this.handle) {
      this.handle = this.recipe.create();
      void this.reportModuleError();
    }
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
      throw new Error(this.fail((await this.recipe.module().error) ?? messageOf(cause)), { cause });
    }
  }

  private async reportModuleError(): Promise<void> {
    const error = await this.recipe.module().error;
    if (error) this.reportOnce(this.fail(error));
  }

  private reportOnce(failure: string): void {
    if (!this.reported) this.ledger.report(failure);
    this.reported = true;
  }

  private fail(message: string): string {
    return (this.failure = `Pipeline "${this.recipe.label}" does not compile: ${message}`);
  }
}

function toNumbers(constants: Constants = {}): Record<string, number> {
  return Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, Number(value)]));
}

function blendState({ color, alpha }: Blend): GPUBlendState {
  return {
    color: { srcFactor: color[0], dstFactor: color[1] },
    alpha: { srcFactor: alpha[0], dstFactor: alpha[1] },
  };
}

/** Makes pipelines, which share one module for each shader. */
export class Pipelines {
  private readonly modules = new WeakMap<Shader, Module>();

  constructor(
    private readonly owner: GpuOwner,
    private readonly bindings: Bindings,
  ) {}

  createRender(descriptor: RenderPipelineDescriptor): GpuPipeline<GPURenderPipeline> {
    const { gpu, ledger } = this.owner;
    return new GpuPipeline(ledger, {
      label: descriptor.label,
      module: () => this.module(descriptor.shader),
      create: () => gpu.createRenderPipeline(this.describeRender(descriptor)),
      createAsync: () => gpu.createRenderPipelineAsync(this.describeRender(descriptor)),
    });
  }

  createCompute(descriptor: ComputePipelineDescriptor): GpuPipeline<GPUComputePipeline> {
    const { gpu, ledger } = this.owner;
    const describe = (): GPUComputePipelineDescriptor => ({
      label: descriptor.label,
      layout: this.bindings.createPipelineLayout(descriptor.bindGroups),
      compute: this.stage(descriptor, descriptor.entry),
    });
    return new GpuPipeline(ledger, {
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
    return { module: this.module(source.shader).handle, entryPoint, constants: toNumbers(source.constants) };
  }

  private module(shader: Shader): Module {
    let module = this.modules.get(shader);
    if (!module) {
      const { gpu } = this.owner;
      gpu.pushErrorScope("validation");
      const handle = gpu.createShaderModule({ label: shader.label, code: shader.code as string });
      const scope = gpu.popErrorScope().catch(() => null);
      module = { handle, error: scope.then((error) => error?.message) };
      this.modules.set(shader, module);
    }
    return module;
  }
}
