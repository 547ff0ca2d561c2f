import type {
  BindGroup,
  Buffer,
  ComputePass,
  Pipeline,
  Rectangle,
  RenderPass,
  RenderPassDescriptor,
  Texture,
} from "../device";
import type { Ledger } from "../ledger";
import type { GpuBindGroup } from "./bindings";
import type { GpuPipeline } from "./pipelines";
import type { Attachable, GpuBuffer, GpuOwner } from "./resources";

/** The places in a pass's state: WebGPU allows four bind groups and eight vertex buffers. */
const PIPELINE = 0;
const INDEX_BUFFER = 1;
const BIND_GROUPS = 2;
const VERTEX_BUFFERS = 6;

/** Null if an attachment does not exist. */
export function describeRenderPass({ label, colors, depth }: RenderPassDescriptor): GPURenderPassDescriptor | null {
  let complete = true;
  const viewOf = (texture: Texture, layer?: number): GPUTextureView => {
    const view = (texture as Attachable).attachmentView(layer);
    complete &&= Boolean(view);
    return view as GPUTextureView;
  };
  const descriptor: GPURenderPassDescriptor = {
    label,
    colorAttachments: colors.map(({ texture, load, store, resolveTarget }) => ({
      view: viewOf(texture),
      resolveTarget: resolveTarget && viewOf(resolveTarget),
      loadOp: load === "load" ? "load" : "clear",
      clearValue: load === "load" ? undefined : [load[0] ?? 0, load[1] ?? 0, load[2] ?? 0, load[3] ?? 0],
      storeOp: store ? "store" : "discard",
    })),
    depthStencilAttachment: depth && {
      view: viewOf(depth.texture, depth.layer),
      depthLoadOp: depth.load === "load" ? "load" : "clear",
      depthClearValue: depth.load === "load" ? undefined : depth.load,
      depthStoreOp: depth.store ? "store" : "discard",
    },
  };
  return complete ? descriptor : null;
}

/** Leaves out commands that change nothing, and work that needs something which does not exist. */
class GpuPass<Encoder extends GPURenderPassEncoder | GPUComputePassEncoder> {
  private readonly state: unknown[] = [];
  /** A bit for each place in `state` that was last set to something that does not exist. */
  private missing = 0;

  constructor(
    protected readonly ledger: Ledger,
    protected readonly encoder: Encoder,
  ) {}

  setPipeline(pipeline: Pipeline): void {
    const handle = (pipeline as GpuPipeline<GPURenderPipeline & GPUComputePipeline>).use();
    if (this.changes(PIPELINE, handle)) this.encoder.setPipeline(handle);
  }

  setBindGroup(index: number, group: BindGroup): void {
    const { handle } = group as GpuBindGroup;
    if (this.changes(BIND_GROUPS + index, handle)) this.encoder.setBindGroup(index, handle);
  }

  end(): void {
    this.encoder.end();
  }

  protected get runnable(): boolean {
    return !this.missing && this.ledger.alive;
  }

  protected changes<Handle>(place: number, handle: Handle | null): handle is Handle {
    if (this.state[place] === handle) return false;
    this.state[place] = handle;
    this.missing = handle ? this.missing & ~(1 << place) : this.missing | (1 << place);
    return handle !== null;
  }
}

export class GpuComputePass extends GpuPass<GPUComputePassEncoder> implements ComputePass {
  constructor(
    private readonly owner: GpuOwner,
    private readonly label: string,
    encoder: GPUComputePassEncoder,
  ) {
    super(owner.ledger, encoder);
  }

  dispatch(x: number, y = 1): void {
    const limit = this.owner.features.maxWorkgroups;
    // The browser would drop the whole frame with it.
    if (Math.max(x, y) > limit) {
      this.ledger.report(`"${this.label}" cannot run ${x} x ${y} workgroups: this device allows ${limit} a dimension`);
    } else if (this.runnable) this.encoder.dispatchWorkgroups(x, y);
  }
}

export class GpuRenderPass extends GpuPass<GPURenderPassEncoder> implements RenderPass {
  private indexFormat?: GPUIndexFormat;

  setViewport({ x, y, width, height }: Rectangle): void {
    this.encoder.setViewport(x, y, width, height, 0, 1);
    this.encoder.setScissorRect(x, y, width, height);
  }

  setVertexBuffer(slot: number, buffer: Buffer): void {
    const handle = (buffer as GpuBuffer).use();
    if (this.changes(VERTEX_BUFFERS + slot, handle)) this.encoder.setVertexBuffer(slot, handle);
  }

  setIndexBuffer(buffer: Buffer, format: GPUIndexFormat): void {
    const handle = (buffer as GpuBuffer).use();
    const changed = this.changes(INDEX_BUFFER, handle) || format !== this.indexFormat;
    if (handle && changed) this.encoder.setIndexBuffer(handle, format);
    this.indexFormat = format;
  }

  draw(vertexCount: number): void {
    if (this.countDraw(vertexCount)) this.encoder.draw(vertexCount);
  }

  drawIndexed(indexCount: number, firstIndex = 0, instanceCount = 1, firstInstance = 0): void {
    if (!this.countDraw(indexCount * instanceCount)) return;
    this.encoder.drawIndexed(indexCount, instanceCount, firstIndex, 0, firstInstance);
  }

  drawRanges(firstIndices: Int32Array, indexCounts: Int32Array, start: number, count: number): void {
    for (let i = start; i < start + count; i++) this.drawIndexed(indexCounts[i], firstIndices[i]);
  }

  drawIndexedIndirect(buffer: Buffer, offset: number): void {
    const handle = (buffer as GpuBuffer).use();
    if (handle && this.countDraw(1)) this.encoder.drawIndexedIndirect(handle, offset);
  }

  /** Returns whether to draw. Browsers warn of a draw that has no vertices. */
  private countDraw(vertices: number): boolean {
    if (!vertices || !this.runnable) return false;
    this.ledger.counters.drawCalls++;
    return true;
  }
}
