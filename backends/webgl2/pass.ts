import type { BindGroup, Binding, Rectangle, RenderPass, RenderPassDescriptor } from "../device";
import type { NativeSampler } from "../samplers";
import { GL } from "./enums";
import type { Framebuffers } from "./framebuffers";
import type { GlPipeline } from "./pipeline";
import type { Program, Slot } from "./programs";
import type { GlBuffer, GlTexture } from "./resources";
import type { GlOwner } from "./state";
import type { VertexArray, VertexArrays } from "./vertex-arrays";

export interface GlBindGroup extends BindGroup {
  readonly bindings: readonly Binding[];
}

/** Multi-draw takes offsets in bytes. */
let byteOffsets = new Int32Array(0);

/** Runs each command as it is recorded. Bindings are applied by the first draw that needs them. */
export class GlRenderPass implements RenderPass {
  private readonly groups: GlBindGroup[] = [];
  private readonly vertexBuffers: GlBuffer[] = [];
  private indexBuffer: GlBuffer | null = null;
  private indexType: GLenum = GL.UNSIGNED_INT;
  private indexSize = 4;
  private pipeline: GlPipeline | null = null;
  private program: Program | null = null;
  private groupsBound = false;
  /** Undefined when it has to be looked up. */
  private vertexArray?: VertexArray | null;

  constructor(
    private readonly owner: GlOwner,
    private readonly framebuffers: Framebuffers,
    private readonly vertexArrays: VertexArrays,
    private readonly descriptor: RenderPassDescriptor,
  ) {}

  setViewport({ x, y, width, height }: Rectangle): void {
    const { gl, state, ledger } = this.owner;
    if (!ledger.alive) return;
    gl.viewport(x, y, width, height);
    gl.scissor(x, y, width, height);
    state.toggle(GL.SCISSOR_TEST, true);
  }

  setPipeline(pipeline: GlPipeline): void {
    if (pipeline === this.pipeline || !this.owner.ledger.alive) return;
    const program = pipeline.use();
    if (program !== this.program) this.groupsBound = false;
    if (pipeline.vertexLayout !== this.pipeline?.vertexLayout) this.vertexArray = undefined;
    this.pipeline = pipeline;
    this.program = program;
    this.owner.state.setFixedFunctions(pipeline.descriptor);
  }

  setBindGroup(index: number, group: GlBindGroup): void {
    if (this.groups[index] !== group) this.groupsBound = false;
    this.groups[index] = group;
  }

  setVertexBuffer(slot: number, buffer: GlBuffer): void {
    if (this.vertexBuffers[slot] !== buffer) this.vertexArray = undefined;
    this.vertexBuffers[slot] = buffer;
  }

  setIndexBuffer(buffer: GlBuffer, format: "uint16" | "uint32"): void {
    if (this.indexBuffer !== buffer) this.vertexArray = undefined;
    this.indexBuffer = buffer;
    this.indexType = format === "uint16" ? GL.UNSIGNED_SHORT : GL.UNSIGNED_INT;
    this.indexSize = format === "uint16" ? 2 : 4;
  }

  draw(vertexCount: number): void {
    if (vertexCount && this.prepareDraw(0)) this.owner.gl.drawArrays(GL.TRIANGLES, 0, vertexCount);
  }

  drawIndexed(indexCount: number, firstIndex = 0, instanceCount = 1, firstInstance = 0): void {
    if (!indexCount || !instanceCount || !this.prepareDraw(firstInstance)) return;
    const { gl } = this.owner;
    const offset = firstIndex * this.indexSize;
    if (instanceCount === 1) gl.drawElements(GL.TRIANGLES, indexCount, this.indexType, offset);
    else gl.drawElementsInstanced(GL.TRIANGLES, indexCount, this.indexType, offset, instanceCount);
  }

  drawRanges(firstIndices: Int32Array, indexCounts: Int32Array, start: number, count: number): void {
    const { multiDraw } = this.owner.extensions;
    if (!multiDraw || count < 2) {
      for (let i = start; i < start + count; i++) this.drawIndexed(indexCounts[i], firstIndices[i]);
    } else if (this.prepareDraw(0)) {
      if (byteOffsets.length < count) byteOffsets = new Int32Array(count * 2);
      for (let i = 0; i < count; i++) byteOffsets[i] = firstIndices[start + i] * this.indexSize;
      multiDraw.multiDrawElementsWEBGL(GL.TRIANGLES, indexCounts, start, this.indexType, byteOffsets, 0, count);
    }
  }

  end(): void {
    if (this.owner.ledger.alive) this.framebuffers.end(this.descriptor);
  }

  /** Returns false if something that the draw needs does not exist. */
  private prepareDraw(firstInstance: number): boolean {
    const { pipeline, program } = this;
    const { ledger, state } = this.owner;
    if (!pipeline || !program || !ledger.alive) return false;
    if (this.vertexArray === undefined) {
      this.vertexArray = this.vertexArrays.get(pipeline.vertexLayout, this.vertexBuffers, this.indexBuffer);
    }
    this.groupsBound ||= this.bindGroups(program);
    if (this.vertexArray === undefined || !this.groupsBound) return false;
    state.useProgram(program.handle);
    this.vertexArrays.bind(this.vertexArray, firstInstance);
    ledger.counters.drawCalls++;
    return true;
  }

  /** Fills every unit that the program reads, so a texture left from an earlier pass cannot form a feedback loop. */
  private bindGroups({ textures, uniformBuffers }: Program): boolean {
    const { state } = this.owner;
    for (let index = 0; index < uniformBuffers.length; index++) {
      const buffer = this.bound<GlBuffer>(uniformBuffers[index])?.use();
      if (!buffer) return false;
      state.bindUniformBuffer(index, buffer);
    }
    for (let unit = 0; unit < textures.length; unit++) {
      const texture = this.bound<GlTexture>(textures[unit]);
      const handle = texture?.use();
      if (!texture || !handle) return false;
      const { group, binding } = textures[unit];
      const { layout, bindings } = this.groups[group];
      const sampled = layout[binding + 1]?.type.endsWith("sampler");
      const sampler = sampled ? (bindings[binding + 1] as NativeSampler<WebGLSampler | null>).handle : null;
      state.bindTexture(unit, texture.target, handle, sampler);
    }
    return true;
  }

  private bound<T extends Binding>({ group, binding }: Slot): T | undefined {
    const resource = this.groups[group]?.bindings[binding] as T | undefined;
    if (resource) return resource;
    const label = this.pipeline?.descriptor.label;
    this.owner.ledger.report(`Pipeline "${label}" needs binding ${binding} of group ${group}, which is not set`);
    return undefined;
  }
}
