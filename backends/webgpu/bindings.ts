import type { BindGroup, BindGroupLayout, Binding, BindingLayout } from "../device";
import type { NativeSampler } from "../samplers";
import { GpuBuffer, type GpuOwner, GpuTexture } from "./resources";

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

  constructor(private readonly owner: GpuOwner) {}

  createGroup(layout: BindGroupLayout, bindings: readonly Binding[]): GpuBindGroup {
    const entries: GPUBindGroupEntry[] = [];
    for (let binding = 0; binding < bindings.length; binding++) {
      const resource = resourceOf(bindings[binding]);
      if (!resource || !this.fits(bindings[binding], layout[binding])) return { layout, handle: null };
      entries.push({ binding, resource });
    }
    return { layout, handle: this.owner.gpu.createBindGroup({ layout: this.groupLayout(layout), entries }) };
  }

  createPipelineLayout(groups: readonly BindGroupLayout[]): GPUPipelineLayout {
    return this.owner.gpu.createPipelineLayout({ bindGroupLayouts: groups.map((group) => this.groupLayout(group)) });
  }

  /** A buffer may be larger than a binding can be. The browser would drop every frame that used the group. */
  private fits(binding: Binding, { type }: BindingLayout): boolean {
    if (!(binding instanceof GpuBuffer)) return true;
    const { gpu, ledger, features } = this.owner;
    const limit = type === "uniform" ? gpu.limits.maxUniformBufferBindingSize : features.maxStorageSize;
    const { label, size } = binding;
    if (size > limit)
      ledger.report(`"${label}" cannot be bound as ${type}: it has ${size} bytes, and the limit is ${limit}`);
    return size <= limit;
  }

  private groupLayout(layout: BindGroupLayout): GPUBindGroupLayout {
    let native = this.layouts.get(layout);
    if (!native)
      this.layouts.set(layout, (native = this.owner.gpu.createBindGroupLayout({ entries: layout.map(layoutEntry) })));
    return native;
  }
}
