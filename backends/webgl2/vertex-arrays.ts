import type { VertexBufferLayout } from "../device";
import { DerivedObjects } from "./derived";
import { GL, VERTEX_FORMATS } from "./enums";
import type { GlBuffer } from "./resources";
import type { GlOwner } from "./state";

export type VertexLayout = readonly VertexBufferLayout[];

export interface VertexArray {
  readonly handle: WebGLVertexArrayObject;
  readonly layout: VertexLayout;
  readonly buffers: readonly GlBuffer[];
  /** The instance at which the per-instance attributes now point. */
  firstInstance: number;
}

/** One vertex array for each combination of layout and buffers that has been drawn. */
export class VertexArrays {
  private readonly cache: DerivedObjects<VertexArray>;
  private readonly layouts = new Map<string, VertexLayout>();
  private readonly keys: object[] = [];

  constructor(private readonly owner: GlOwner) {
    this.cache = new DerivedObjects(({ handle }) => owner.gl.deleteVertexArray(handle));
  }

  /** Returns one object for all equal layouts, so that their pipelines share vertex arrays. */
  intern(layout: VertexLayout = []): VertexLayout {
    const key = JSON.stringify(layout);
    if (!this.layouts.has(key)) this.layouts.set(key, layout);
    return this.layouts.get(key) as VertexLayout;
  }

  /** Null if there are no buffers to bind, and undefined if one of them does not exist. */
  get(layout: VertexLayout, buffers: readonly GlBuffer[], indices: GlBuffer | null): VertexArray | null | undefined {
    if (!layout.length && !indices) return null;
    const { keys } = this;
    keys.length = 0;
    keys.push(layout);
    for (let slot = 0; slot < layout.length; slot++) {
      if (!buffers[slot]) this.owner.ledger.report(`A draw needs vertex buffer ${slot}, which is not set`);
      if (!buffers[slot]?.use()) return undefined;
      keys.push(buffers[slot]);
    }
    if (indices && !indices.use()) return undefined;
    if (indices) keys.push(indices);
    return this.cache.get(keys) ?? this.create(layout, buffers.slice(0, layout.length), indices);
  }

  /** WebGL2 has no first instance, so per-instance attributes are pointed at it instead. */
  bind(array: VertexArray | null, firstInstance: number): void {
    this.owner.state.bindVertexArray(array && array.handle);
    if (!array || array.firstInstance === firstInstance) return;
    array.firstInstance = firstInstance;
    for (let slot = 0; slot < array.layout.length; slot++) {
      if (array.layout[slot].stepMode === "instance")
        this.point(array.layout[slot], array.buffers[slot], firstInstance);
    }
  }

  private create(layout: VertexLayout, buffers: GlBuffer[], indices: GlBuffer | null): VertexArray {
    const { gl, state } = this.owner;
    const handle = gl.createVertexArray();
    state.bindVertexArray(handle);
    if (indices) gl.bindBuffer(GL.ELEMENT_ARRAY_BUFFER, indices.use());
    layout.forEach((bufferLayout, slot) => {
      this.point(bufferLayout, buffers[slot], 0);
      for (const { location } of bufferLayout.attributes) {
        gl.enableVertexAttribArray(location);
        if (bufferLayout.stepMode === "instance") gl.vertexAttribDivisor(location, 1);
      }
    });
    const sources = indices ? [...buffers, indices] : buffers;
    return this.cache.add(this.keys, sources, { handle, layout, buffers, firstInstance: 0 });
  }

  private point({ stride, attributes }: VertexBufferLayout, buffer: GlBuffer, first: number): void {
    const { gl } = this.owner;
    gl.bindBuffer(GL.ARRAY_BUFFER, buffer.use());
    for (const { location, format, offset } of attributes) {
      const [size, type] = VERTEX_FORMATS[format];
      if (format === "uint32") gl.vertexAttribIPointer(location, size, type, stride, offset + first * stride);
      else gl.vertexAttribPointer(location, size, type, type !== GL.FLOAT, stride, offset + first * stride);
    }
  }
}
