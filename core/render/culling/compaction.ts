import type {
  BindGroup,
  BindGroupLayout,
  Buffer,
  Compute,
  ComputePass,
  Device,
  RenderPass,
  Resource,
} from "../../../backends/device";
import * as L from "../../store/layout";
import { UNIFORM } from "../layouts";
import { type Drawable, OUT_OF_REACH, bufferOf } from "../mirror/drawable";
import { packUniforms, sizeOfUniforms } from "../uniforms";

export const STORAGE = { type: "storage" } as const;
const READ_STORAGE = { type: "read-only-storage" } as const;
export const BATCH_GROUP: BindGroupLayout = [UNIFORM, READ_STORAGE, READ_STORAGE, STORAGE, STORAGE, STORAGE];

/** Of the `Group` and the `IndirectDraw` of wgsl/compaction.wgsl, which only the GPU reads and writes. */
const GROUP_BYTES = 28;
const DRAW_BYTES = 20;

/** The threads in a workgroup of `choose`. */
const CHOOSERS = 32;

/** The kernels of wgsl/compaction.wgsl, in their order. */
export const KERNELS = ["choose", "prefixSum", "compact"] as const;

/**
 * The buffers in which the GPU gathers some parts of one drawable for indirect draws. Each draw has its own buffer of
 * arguments, since Safari can hang on several draws from one.
 */
export class Compaction implements Resource {
  private readonly copy: number;
  private readonly groupCount: number;
  private readonly uniforms: Buffer;
  private readonly compacted: Buffer;
  /** The kernels write the first, and the others are copies of it. */
  private readonly arguments: Buffer[] = [];
  private readonly owned: Buffer[];
  private readonly group: BindGroup;
  private sent = "";

  /** Whether a device's limits allow one. */
  static fits({ features }: Device, { batch, source }: Drawable): boolean {
    const largest = Math.max(source.list?.size ?? 0, (source.levels[0].starts.at(-1) as number) * 4);
    const isCopied = batch.rows.length > 1;
    return (
      batch.rows.length / L.SLOTS_PER_WORD <= features.maxWorkgroups &&
      (!isCopied || largest <= features.maxStorageSize)
    );
  }

  constructor(
    private readonly device: Device,
    readonly drawable: Drawable,
  ) {
    const { batch, source, isStrokes } = drawable;
    const slotCount = batch.rows.length;
    this.copy =
      slotCount === 1 ? L.COPY_NOTHING : batch.traits.shape ? L.COPY_ROWS : isStrokes ? L.COPY_QUADS : L.COPY_INDICES;
    this.groupCount = Math.ceil(slotCount / L.SLOTS_PER_WORD);
    const perLevel = source.levels[0].starts.length;
    const allStarts = new Uint32Array(source.levels.length * perLevel);
    source.levels.forEach(({ starts }, level) => allStarts.set(starts, level * perLevel));
    const length = this.copy === L.COPY_NOTHING ? 1 : this.copy === L.COPY_ROWS ? slotCount : allStarts[slotCount];

    const starts = bufferOf(device, "level starts", ["storage"], allStarts);
    const groups = device.createBuffer({
      label: "compaction groups",
      size: this.groupCount * GROUP_BYTES,
      usage: ["storage"],
    });
    this.uniforms = device.createBuffer({
      label: "compacted batch",
      size: sizeOfUniforms("CompactedBatch"),
      usage: ["uniform"],
    });
    this.compacted = device.createBuffer({
      label: "compacted",
      size: Math.max(1, length) * 4,
      usage: [batch.traits.shape ? "vertex" : "index", "storage"],
    });
    this.owned = [this.uniforms, starts, groups, this.compacted];
    const from = (this.copy !== L.COPY_NOTHING && source.list) || starts;
    this.group = device.createBindGroup(BATCH_GROUP, [
      this.uniforms,
      starts,
      from,
      groups,
      this.compacted,
      this.argumentsOf(0),
    ]);
  }

  /** Tells the GPU where the batch's slots are and how its parts are scaled, if that has changed. */
  sync(): void {
    const { batch, source, errorScale } = this.drawable;
    const stamp = `${batch.firstSlot} ${errorScale}`;
    if (stamp === this.sent) return;
    this.sent = stamp;
    const errors = Array.from({ length: L.MAX_LEVELS }, (_, level) =>
      Math.min(OUT_OF_REACH, (source.levels[level]?.error ?? Infinity) * errorScale),
    );
    const values = { errors, firstSlot: batch.firstSlot, slotCount: batch.rows.length, copy: this.copy };
    this.device.writeBuffer(this.uniforms, 0, packUniforms("CompactedBatch", values));
  }

  dispatch(pass: ComputePass, kernel: (typeof KERNELS)[number]): void {
    if (kernel === "compact" && this.copy === L.COPY_NOTHING) return;
    pass.setBindGroup(2, this.group);
    pass.dispatch({ choose: Math.ceil(this.groupCount / CHOOSERS), prefixSum: 1, compact: this.groupCount }[kernel]);
  }

  /** Follows the kernels. */
  copyArguments(): void {
    const [first, ...others] = this.arguments;
    for (const other of others) (this.device.compute as Compute).copyBuffer(first, other);
  }

  /** What records the `nth` draw of the gathered parts, counted from 0. */
  recorderOf(nth: number): (pass: RenderPass) => void {
    const buffer = this.argumentsOf(nth);
    return (pass) => {
      this.drawable.source.bind(pass, this.copy === L.COPY_NOTHING ? undefined : this.compacted);
      (this.device.compute as Compute).drawIndexedIndirect(pass, buffer, 0);
    };
  }

  destroy(): void {
    for (const buffer of [...this.owned, ...this.arguments]) buffer.destroy();
  }

  private argumentsOf(nth: number): Buffer {
    const descriptor = { label: "indirect draw", size: DRAW_BYTES, usage: ["storage", "indirect"] } as const;
    return (this.arguments[nth] ??= this.device.createBuffer(descriptor));
  }
}
