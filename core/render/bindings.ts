import type { BindGroup, BindGroupLayout, Binding, Buffer, Device } from "../../backends/device";

interface Node {
  group?: BindGroup;
  next?: WeakMap<object, Node>;
}

/** Gives bind groups and per-frame uniform buffers, and makes new ones only when no earlier frame has. */
export class Bindings {
  private readonly root: Node = {};
  private readonly uniforms = new Map<number, { buffers: Buffer[]; used: number }>();

  constructor(private readonly device: Device) {}

  /** The group of these resources. It is forgotten when any of them is. */
  group(layout: BindGroupLayout, resources: readonly Binding[]): BindGroup {
    let node = childOf(this.root, layout);
    for (const resource of resources) node = childOf(node, resource);
    return (node.group ??= this.device.createBindGroup(layout, resources));
  }

  /** A uniform buffer that starts with some data, and is the caller's until the next frame is begun. */
  uniform(size: number, data: ArrayBufferView): Buffer {
    let pool = this.uniforms.get(size);
    if (!pool) this.uniforms.set(size, (pool = { buffers: [], used: 0 }));
    const buffer = (pool.buffers[pool.used++] ??= this.device.createBuffer({
      label: "uniforms",
      size,
      usage: ["uniform"],
    }));
    this.device.writeBuffer(buffer, 0, data);
    return buffer;
  }

  beginFrame(): void {
    for (const pool of this.uniforms.values()) pool.used = 0;
  }

  /** Frees the buffers that the last frame did not use. */
  trim(): void {
    for (const pool of this.uniforms.values()) for (const buffer of pool.buffers.splice(pool.used)) buffer.destroy();
  }
}

function childOf(node: Node, key: object): Node {
  const next = (node.next ??= new WeakMap());
  let child = next.get(key);
  if (!child) next.set(key, (child = {}));
  return child;
}
