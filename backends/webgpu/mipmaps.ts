import type { Shader } from "../device";
import { sliceView } from "./resources";

/** Draws each level of a texture from the one above it. */
export class Mipmapper {
  private readonly pipeline: GPURenderPipeline;
  private readonly sampler: GPUSampler;

  constructor(
    private readonly gpu: GPUDevice,
    { label, code }: Shader,
  ) {
    const module = gpu.createShaderModule({ label, code: code as string });
    this.sampler = gpu.createSampler({ minFilter: "linear", magFilter: "linear" });
    this.pipeline = gpu.createRenderPipeline({
      label,
      layout: "auto",
      vertex: { module, entryPoint: "vertex" },
      fragment: { module, entryPoint: "fragment", targets: [{ format: "rgba8unorm" }] },
    });
  }

  generate(texture: GPUTexture): void {
    const { gpu, pipeline } = this;
    const layout = pipeline.getBindGroupLayout(0);
    const encoder = gpu.createCommandEncoder();
    for (let layer = 0; layer < texture.depthOrArrayLayers; layer++) {
      for (let level = 1; level < texture.mipLevelCount; level++) {
        const view = sliceView(texture, layer, level);
        const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: "clear", storeOp: "store" }] });
        const entries = [
          { binding: 0, resource: sliceView(texture, layer, level - 1) },
          { binding: 1, resource: this.sampler },
        ];
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, gpu.createBindGroup({ layout, entries }));
        pass.draw(3);
        pass.end();
      }
    }
    gpu.queue.submit([encoder.finish()]);
  }
}
