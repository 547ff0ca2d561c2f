import type { BindGroup, BindGroupLayout, Binding, BindingLayout } from "../device";
import type { NativeSampler } from "../samplers";
import { GpuBuffer, GpuTexture } from "./resources";

export interface GpuBindGroup extends BindGroup {
  /** Null if one of its resources does not exist. */
  readonly handle: GPUBindGroup | null;
}

function visibilityOf(entry: BindingLayout | undefined): GPUShaderStageFlags {
  const { VERTEX, FRAGMENT, COMPUTE } = GPUShaderStage;
  const stage = entry?.type === "texture" && entry.visibility;
  return stage ? (stage === "vertex" ? VERTEX | COMPUTE : FRAGMENT) : VERTEX | FRAGMENT | COMPUTE;
}

function layoutEntry(entry: BindingLayout, binding: number, layout: BindGroupLayout): GPUBindGroupLayoutEntry {
  const visibility = visibilityOf(entry);
  switch (entry.type) {
    case "texture": {
      const { sampleType, dimension: viewDimension, multisampled } = entry;
      return { binding, visibility, texture: { sampleType, viewDimension, multisampled } };
    }
    case "sampler":
    case "comparison-sampler": {
      const texture = layout[binding - 1];
      const filterable = texture?.type === "texture" && texture.sampleType === "float";
      const type = entry.type !== "sampler" ? "comparison" : filterable ? "filtering" : "non-filtering";
      return { binding, visibility: visibilityOf(texture), sampler: { type } };
    }
    case "uniform":
      return { binding, visibility, buffer: {} };
    default:
      return { binding, visibility: GPUShaderStage.COMPUTE, buffer: { type: entry.type } };
  }
}

function resourceOf(binding: Binding): GPUBindingResource | null | undefined {
  if (binding instanceof GpuTexture) return binding.bindingView();
  if (!(binding instanceof GpuBuffer)) return (binding as NativeSampler<GPUSampler>).handle;
  const buffer = binding.use();
  return buffer && { buffer };
}

/** Makes bind groups and pipeline layouts. Layouts are explicit, so that one group serves every pipeline. */
export class Bindings {
  private readonly layouts = new WeakMap<BindGroupLayout, GPUBindGroupLayout>();

  constructor(private readonly gpu: GPUDevice) {}

  createGroup(layout: BindGroupLayout, bindings: readonly Binding[]): GpuBindGroup {
    const entries: GPUBindGroupEntry[] = [];
    for (let binding = 0; binding < bindings.length; binding++) {
      const resource = resourceOf(bindings[binding]);
      if (!resource) return { layout, handle: null };
      entries.push({ binding, resource });
    }
    return { layout, handle: this.gpu.createBindGroup({ layout: this.groupLayout(layout), entries }) };
  }

  createPipelineLayout(groups: readonly BindGroupLayout[]): GPUPipelineLayout {
    return this.gpu.createPipelineLayout({ bindGroupLayouts: groups.map((group) => this.groupLayout(group)) });
  }

  private groupLayout(layout: BindGroupLayout): GPUBindGroupLayout {
    let native = this.layouts.get(layout);
    if (!native)
      this.layouts.set(layout, (native = this.gpu.createBindGroupLayout({ entries: layout.map(layoutEntry) })));
    return native;
  }
}
