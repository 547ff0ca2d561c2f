import type { TextureFormat } from "../../backends/device";
import type { Frame } from "./frame";
import type { TextureHandle } from "./frame-graph";
import { OVER } from "./layouts";
import type { Target } from "./programs";

/** Depth is reversed, so the nearer of two is the greater. Of equals the later wins, so that layers keep their order. */
export const WRITE_DEPTH = { compare: "greater-equal", write: true } as const;
export const TEST_DEPTH = { compare: "greater-equal", write: false } as const;
export const IGNORE_DEPTH = { compare: "always", write: false } as const;

/** The colour and the depth that the passes of a frame build up, and the ways of drawing to them. */
export class Picture {
  readonly attachments: { colors: TextureHandle[]; depth: TextureHandle };
  /** Replaces what is farther. */
  readonly opaque: Target;
  /** Writes its depth alone. */
  readonly depthOnly: Target;
  /** Blends over what is farther. */
  readonly blended: Target;
  /** Blends over everything. */
  readonly overlay: Target;

  constructor(
    readonly color: TextureHandle,
    readonly depth: TextureHandle,
  ) {
    const { format, samples = 1 } = color.descriptor as { format: TextureFormat; samples?: number };
    this.attachments = { colors: [color], depth };
    this.opaque = { formats: [format], samples, depth: WRITE_DEPTH };
    this.depthOnly = { ...this.opaque, writesColor: false };
    this.blended = { ...this.opaque, blend: OVER, depth: TEST_DEPTH };
    this.overlay = { ...this.blended, depth: IGNORE_DEPTH };
  }
}

/** @param background Premultiplied. */
export function createPicture(frame: Frame, background: readonly number[]): Picture {
  const color = frame.graph.createTexture(
    { label: "color", format: frame.gpu.device.canvasFormat, ...frame.size },
    background,
  );
  return new Picture(color, frame.createTexture("depth", "depth32float", frame.size));
}
