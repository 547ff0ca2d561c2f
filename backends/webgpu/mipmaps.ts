import type { Shader } from "../device";
import { withErrorScope } from "./error-scope";
import { type GpuOwner, sliceView } from "./resources";

const label = "mipmaps";

interface Step {
  pass: GPURenderPassDescriptor;
  source: GPUBindGroup;
}

/** Draws each level of a texture from the one above it. An sRGB format is thereby filtered in linear light. */
export class Mipmapper {
  private readonly module: GPUShaderModule;
  private readonly sampler: GPUSampler;
  private readonly pipelines = new Map<GPUTextureFormat, GPURenderPipeline>();
  /** Kept, since a video or a render target needs them again every frame. */
  private readonly steps = new WeakMap<GPUTexture, Step[]>();

  constructor(
    private readonly owner: GpuOwner,
    { code }: Shader,
  ) {
    const { gpu } = owner;
    this.module = gpu.createShaderModule({ label, code: code as string });
    this.sampler = gpu.createSampler({ label, minFilter: "linear", magFilter: "linear" });
  }

  record(encoder: GPUCommandEncoder, texture: GPUTexture): void {
    const pipeline = this.pipelineFor(texture.format);
    const steps = this.steps.get(texture) ?? this.plan(texture, pipeline.getBindGroupLayout(0));
    this.steps.set(texture, steps);
    for (const step of steps) {
      const pass = encoder.beginRenderPass(step.pass);
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, step.source);
      pass.draw(3);
      pass.end();
    }
  }

  private pipelineFor(format: GPUTextureFormat): GPURenderPipeline {
    const { module, pipelines } = this;
    const { gpu, ledger } = this.owner;
    const known = pipelines.get(format);
    if (known) return known;
    const { handle, error } = withErrorScope(gpu, () =>
      gpu.createRenderPipeline({
        label,
        layout: "auto",
        vertex: { module, entryPoint: "vertex" },
        fragment: { module, entryPoint: "fragment", targets: [{ format }] },
      }),
    );
    void error.then((message) => {
      const failure = `Pipeline "${label}" does not compile: ${message}`;
      if (message && !ledger.fault(failure)) ledger.report(failure);
    });
    pipelines.set(format, handle);
    return handle;
  }

  private plan(texture: GPUTexture, layout: GPUBindGroupLayout): Step[] {
    const steps: Step[] = [];
    for (let layer = 0; layer < texture.depthOrArrayLayers; layer++) {
      for (let level = 1; level < texture.mipLevelCount; level++) {
        const view = sliceView(texture, layer, level);
        const entries = [
          { binding: 0, resource: sliceView(texture, layer, level - 1) },
          { binding: 1, resource: this.sampler },
        ];
        steps.push({
          pass: { label, colorAttachments: [{ view, loadOp: "clear", storeOp: "store" }] },
          source: this.owner.gpu.createBindGroup({ layout, entries }),
        });
      }
    }
    return steps;
  }
}
