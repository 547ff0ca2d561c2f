import type { TextureFormat } from "../../backends/device";
import { OUTPUT_PREMULTIPLIED } from "../store/layout";
import type { Frame } from "./frame";
import type { TextureHandle } from "./frame-graph";
import { OVER } from "./layouts";
import type { Target } from "./pipelines";

/** Depth is reversed, so the nearer of two is the greater. Of equals the later wins, so that layers keep their order. */
export const WRITE_DEPTH = { compare: "greater-equal", write: true } as const;
export const TEST_DEPTH = { compare: "greater-equal", write: false } as const;

/** The colour and the depth that the passes of a frame build up, and the ways of drawing to them. */
export class Picture {
  readonly color: TextureHandle;
  readonly depth: TextureHandle;
  /** For a pass that draws to both. */
  readonly attachments: { colors: TextureHandle[]; depth: TextureHandle };
  /** Replaces what is farther. */
  readonly opaque: Target;
  /** Blends over what is farther. */
  readonly blended: Target;
  /** Blends over everything, in a pass with no depth. */
  readonly overlay: Target;

  constructor(frame: Frame, format: TextureFormat, background: readonly number[]) {
    const { samples } = frame.size;
    this.color = frame.createTexture("color", format, samples, background);
    this.depth = frame.createTexture("depth", "depth32float", samples);
    this.attachments = { colors: [this.color], depth: this.depth };
    this.opaque = { formats: [format], samples, depth: WRITE_DEPTH };
    this.overlay = { formats: [format], samples, blend: OVER, output: OUTPUT_PREMULTIPLIED };
    this.blended = { ...this.overlay, depth: TEST_DEPTH };
  }
}
