import type { Buffer, Device, RenderPass, Resource, Texture } from "../../../backends/device";
import { STROKES_GROUP } from "../layouts";
import { type DrawableSource, type Level, bufferOf } from "./drawable";
import { returnWords, scratch } from "./scratch";
import { INDICES_PER_STROKE, type PackedStrokes } from "./stroke-packer";

/** An upload holds the page while the browser copies it, so a large one is sent in pieces of this many words. */
const WORDS_PER_UPLOAD = 1 << 17;

/** The lines or points of some shapes, in a texture that wgsl/stroke.wgsl makes quads from. It is built in slices. */
export class Strokes implements Resource {
  private steps: Generator<void, void> | null;
  private levels: Level[] = [];
  private texture: Texture | null = null;
  /** By the rows of the instances; a pooled batch's is under the strokes themselves. */
  private readonly sources = new WeakMap<object, DrawableSource>();

  constructor(
    private readonly device: Device,
    private readonly quads: QuadIndices,
    private readonly scales: Float32Array,
    strokes: PackedStrokes | Generator<void, PackedStrokes>,
  ) {
    this.steps = this.upload(strokes);
  }

  get isBuilt(): boolean {
    return this.steps === null;
  }

  /** Carries on until it is on the GPU. Returns false if the deadline comes first. */
  build(deadline: number): boolean {
    while (this.steps) {
      if (this.steps.next().done) this.steps = null;
      else if (deadline < Infinity && performance.now() > deadline) return false;
    }
    return true;
  }

  /** @param rows Those of the instances, unless it is of a pooled batch. */
  sourceFor(rows: Buffer | null): DrawableSource {
    const known = this.sources.get(rows ?? this);
    if (known) return known;
    this.build(Infinity);
    const group = this.device.createBindGroup(STROKES_GROUP, [this.texture as Texture]);
    const bind = (pass: RenderPass, list?: Buffer): void => {
      pass.setBindGroup(1, group);
      pass.setIndexBuffer((rows ? null : list) ?? (this.quads.buffer as Buffer), "uint32");
      if (rows) pass.setVertexBuffer(0, list ?? rows);
    };
    const source = { levels: this.levels, scales: rows ? null : this.scales, list: rows, bind };
    this.sources.set(rows ?? this, source);
    return source;
  }

  destroy(): void {
    this.texture?.destroy();
  }

  private *upload(strokes: PackedStrokes | Generator<void, PackedStrokes>): Generator<void, void> {
    const { words, width, height, levels } = "words" in strokes ? strokes : yield* strokes;
    this.levels = levels;
    this.texture = this.device.createTexture({ label: "strokes", format: "rgba32uint", width, height });
    const lines = Math.ceil(WORDS_PER_UPLOAD / (width * 4));
    for (let y = 0; y < height; y += lines) {
      const piece = { x: 0, y, width, height: Math.min(lines, height - y) };
      this.device.writeTexture(this.texture, piece, words.subarray(y * width * 4, (y + piece.height) * width * 4));
      yield;
    }
    returnWords(words);
    this.quads.reserve((levels.at(-1)?.starts.at(-1) as number) / INDICES_PER_STROKE);
  }
}

/** Two triangles for every four vertices, shared by all strokes. */
export class QuadIndices implements Resource {
  buffer: Buffer | null = null;
  private capacity = -1;

  constructor(private readonly device: Device) {}

  reserve(count: number): void {
    if (count <= this.capacity) return;
    this.destroy();
    this.capacity = Math.ceil(count * 1.2);
    const { words } = scratch(this.capacity * INDICES_PER_STROKE);
    const corners = [0, 1, 2, 2, 1, 3];
    for (let quad = 0, at = 0; quad < this.capacity; quad++)
      for (let i = 0; i < 6; i++) words[at++] = quad * 4 + corners[i];
    this.buffer = bufferOf(this.device, "stroke indices", ["index"], words);
  }

  destroy(): void {
    this.buffer?.destroy();
    this.buffer = null;
    this.capacity = -1;
  }
}
