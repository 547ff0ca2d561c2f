import type { BindGroupLayout, Rectangle, Resource, Texture } from "../../../backends/device";
import { boxSideSum } from "../../math/bounds";
import { isFaces } from "../../store/batch";
import * as L from "../../store/layout";
import type { Frame, Size } from "../frame";
import type { TextureHandle } from "../frame-graph";
import type { Gpu } from "../gpu";
import { FLOATS, SCENE_GROUP_FOR_FRAGMENTS, UNIFORM, WORDS } from "../layouts";
import { addDepthPrePass } from "../passes/opaque";
import { WRITE_DEPTH } from "../picture";
import { ALL_FILLS, listFills } from "../styled-lists";
import { EDGES, GHOST } from "../styles";
import { addHiZPasses } from "./hi-z";
import { SlotTable } from "./slot-table";

const TEST_GROUP: BindGroupLayout = [UNIFORM, WORDS, WORDS, WORDS, WORDS, FLOATS];
const PACK_GROUP: BindGroupLayout = [FLOATS];
const BYTES = { formats: ["rgba8unorm"], samples: 1 } as const;

const WORDS_PER_LINE = L.ROWS_PER_LINE / L.SLOTS_PER_WORD;

/** A draft tests boxes at the middles of pixels, and grows them by this many so that a thin one meets some. */
const DRAFT_MARGIN = 0.5;

/** With nothing known yet, the occluders are this share of the parts, by size, if they are well above the usual size. */
const LARGE_SHARE = 0.1;
const LARGE_FACTOR = 1.5;

/** Finds the parts that others hide, as a bit for each slot. Ghosts hide only other ghosts. */
export class OcclusionTest implements Resource {
  readonly slots: SlotTable;
  private bits: Texture | null = null;

  constructor(private readonly gpu: Gpu) {
    this.slots = new SlotTable(gpu);
  }

  /** The part of `texture` that holds the store's slots. */
  get region(): Rectangle {
    return {
      x: 0,
      y: 0,
      width: WORDS_PER_LINE,
      height: Math.ceil(this.gpu.store.batching.slotCount / L.ROWS_PER_LINE),
    };
  }

  /** The result, a word in each pixel. It is another one, and empty, when the number of slots has changed much. */
  get texture(): Texture {
    const { width, height } = this.region;
    if (this.bits?.height !== height) {
      this.bits?.destroy();
      this.bits = this.gpu.device.createTexture({
        label: "hidden parts",
        format: "rgba8unorm",
        renderable: true,
        width,
        height,
      });
    }
    return this.bits;
  }

  /** Stands in for a result: all but the largest parts, which are the likeliest to hide others. */
  guess(): Uint32Array {
    const { batching, objects } = this.gpu.store;
    // The golden ratio's multiples fall in with no pattern in the rows.
    const sample = Float64Array.from({ length: 500 }, (_, i) =>
      boxSideSum(objects.bounds, Math.floor(((i * 0.618034) % 1) * objects.rows.end) * 6),
    ).sort();
    const large = Math.max(
      sample[Math.floor(sample.length * (1 - LARGE_SHARE))],
      sample[sample.length / 2] * LARGE_FACTOR,
    );
    const hidden = new Uint32Array(WORDS_PER_LINE * this.region.height);
    for (const { rows, firstSlot } of batching.batches) {
      rows.forEach((row, slot) => {
        if (boxSideSum(objects.bounds, row * 6) < large) hidden[(firstSlot + slot) >> 5] |= 1 << slot;
      });
    }
    return hidden;
  }

  /** How many CSS pixels beyond its box a part may show in a frame: its edges are wide, and drawn nearer than they are. */
  marginOf(frame: Frame): number {
    if (frame.isDraft) return DRAFT_MARGIN;
    const width = Math.max(this.gpu.styles.widestEdge(EDGES), this.gpu.styles.widestEdge(GHOST));
    return width && width + L.STROKE_LIFT * Math.max(width / 2, 0.5);
  }

  /**
   * Draws `frame.unoccluded` as occluders, and tests every part against them. At rest it looks at every sample, and
   * hides nothing that shows.
   *
   * @param drift Given when the result is for later frames: how far the eye may move meanwhile.
   */
  addPasses(frame: Frame, result: TextureHandle, drift?: number): void {
    const size = frame.isDraft ? frame.coarseSize : frame.size;
    const marks = frame.createTexture("hidden marks", "rgba8unorm", {
      width: L.ROWS_PER_LINE,
      height: this.region.height,
      samples: 1,
    });
    const sceneGroup = frame.bindView(frame.view, { layout: SCENE_GROUP_FOR_FRAGMENTS });
    const test = (depth: TextureHandle, flags: number): void => {
      const tiles = addHiZPasses(frame, depth, size);
      const uniforms = frame.uniforms("Occlusion", {
        size: [size.width, size.height],
        flags,
        margin: this.marginOf(frame),
        drift: drift ?? 0,
      });
      frame.addScreenPass(
        "occlusion test",
        { colors: [marks] },
        {
          shader: "occlusion",
          fragment: "markHidden",
          constants: { PER_PIXEL: frame.isDraft, FOR_LATER: drift !== undefined, CLIPPING: frame.clipping },
          target: BYTES,
          sceneGroup,
          layout: TEST_GROUP,
          inputs: [
            uniforms,
            this.slots.sync(),
            ...tiles,
            frame.isDraft ? depth : this.gpu.textures.bindings(null, "white")[0],
          ],
        },
      );
    };

    const opaque = addDepthPrePass(frame, "occluder", size);
    test(opaque, L.IN_OPAQUE | L.IN_BLENDED | L.IN_EDGES | L.IN_GHOST);
    // It lacks only the parts that have just come into view.
    if (frame.isDraft) frame.opaqueDepth = opaque;
    const ghosts = addGhostPrePass(frame, size);
    if (ghosts) test(ghosts, L.IN_GHOST);
    frame.addScreenPass(
      "pack bits",
      { colors: [result] },
      { shader: "pack-bits", target: BYTES, layout: PACK_GROUP, inputs: [marks] },
    );
  }

  destroy(): void {
    this.slots.destroy();
    this.bits?.destroy();
    this.bits = null;
  }
}

function addGhostPrePass(frame: Frame, size: Size): TextureHandle | null {
  const depth = frame.createTexture("ghost occluder depth", "depth32float", size);
  const target = { formats: [], samples: size.samples, depth: WRITE_DEPTH };
  const lists = listFills(frame, GHOST, ALL_FILLS, target, { batches: isFaces });
  return frame.addListPass("ghost occluder pre-pass", { depth }, lists) ? depth : null;
}
