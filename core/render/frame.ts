import type {
  BindGroup,
  BindGroupLayout,
  Binding,
  Buffer,
  Constants,
  RenderPass,
  TextureFormat,
} from "../../backends/device";
import { emptyBox, farthestAlong, growBox, nearestAlong } from "../math/bounds";
import { isUnbounded } from "../store/batch";
import { ALL_EDGES, EDGE_FADE_START, GHOST_OUTLINE_SIZE, MODE_SHADED } from "../store/layout";
import type { Store } from "../store/store";
import { type DrawCounts, DrawList } from "./draw-list";
import { FrameGraph, type TextureHandle, type Uses, toBinding } from "./frame-graph";
import type { Gpu } from "./gpu";
import { SCENE_GROUP } from "./layouts";
import { Lighting } from "./lighting";
import type { Target, Technique } from "./programs";
import { selectRanges } from "./ranges";
import type { Selection, Selector } from "./selection";
import { type UniformValues, packUniforms, sizeOfUniforms } from "./uniforms";
import type { View } from "./view";
import { viewUniforms } from "./view-uniforms";
import { Visibility } from "./visibility";

/** The error that a level of detail may have: in the target's pixels at rest, and in CSS pixels in a draft. */
const RESTING_TOLERANCE = 0.25;
const DRAFT_TOLERANCE = 1.5;

/** The feature size, in CSS pixels, up to which nothing shows of each choice of edges. */
const EDGE_TOLERANCES = [0, EDGE_FADE_START, GHOST_OUTLINE_SIZE, EDGE_FADE_START];

/** A draft also leaves out the edges that have only begun to fade in. */
const DRAFT_EDGE_FACTOR = 1.4;

const TONE_MAPPINGS = { none: 0, neutral: 1, aces: 2 };

export interface Size {
  width: number;
  height: number;
  samples: number;
}

export interface FrameSetup {
  view: View;
  /** What billboards face. */
  camera: View;
  /** In the target's pixels. */
  size: Size;
  /** A draft is a frame in motion, which may be a little coarser than the picture at rest. */
  quality: "draft" | "resting" | "true geometry";
  /** Parts of fewer CSS pixels than this are left out. */
  smallestPart?: number;
}

/** A view, bound, and what it can see. */
export interface Sight {
  visibility: Visibility;
  group: BindGroup;
}

export interface ViewOptions {
  /** Planes in the world, in place of the scene's. */
  clips?: ArrayLike<number>;
  depthLayer?: number;
  capColor?: ArrayLike<number>;
  layout?: BindGroupLayout;
}

export interface ListOptions extends Partial<Pick<Selection, "batches" | "rows" | "isStrict" | "tolerance">> {
  /** The frame's own by default. */
  sight?: Sight;
  lighting?: Lighting;
  /** Occlusion culling's by default, for the frame's own view. */
  selector?: Selector;
}

/** A pass over the whole target: a fragment entry point of a shader that includes wgsl/lib/screen.wgsl. */
export interface ScreenPass {
  shader: string;
  fragment?: string;
  target: Target;
  constants?: Constants;
  /** In place of the frame's own view. */
  sceneGroup?: BindGroup;
  /** Its second bind group. */
  layout: BindGroupLayout;
  inputs: readonly (TextureHandle | Binding)[];
}

/** One picture in the making: its graph, and all that a pass needs to add itself to that. */
export class Frame {
  readonly graph = new FrameGraph();
  readonly store: Store;
  readonly view: View;
  readonly size: Size;
  readonly sight: Sight;
  readonly counts: DrawCounts = { triangles: 0, strokes: 0 };
  /** Takes every part in view, hidden or not. */
  readonly inView: Selector = (selection) => ({ draws: selectRanges(this.gpu, selection), reads: [] });

  // What earlier passes leave for later ones.
  lighting = new Lighting(this);
  /** Leaves out the parts that are known to be hidden. */
  unoccluded = this.inView;
  /** The depth of the opaque parts, with one sample for each CSS pixel. */
  opaqueDepth: TextureHandle | null = null;

  constructor(
    readonly gpu: Gpu,
    readonly setup: FrameSetup,
  ) {
    this.store = gpu.store;
    this.view = setup.view;
    this.size = setup.size;
    gpu.bindings.beginFrame();
    fitDepth(this.view, this.store);
    this.sight = this.sightOf(this.view);
  }

  get isDraft(): boolean {
    return this.setup.quality === "draft";
  }

  /** The target's pixels for each CSS pixel. */
  get pixelRatio(): number {
    return this.size.width / this.view.width;
  }

  /** A size with about one sample for each CSS pixel, for what need be no sharper on a dense screen. */
  get coarseSize(): Size {
    const scale = Math.max(1, Math.round(this.pixelRatio));
    return { width: Math.ceil(this.size.width / scale), height: Math.ceil(this.size.height / scale), samples: 1 };
  }

  /** The `CLIPPING` constant. Clips that are turned off count, so that turning one on compiles nothing. */
  get clipping(): number {
    return Math.min(2, this.store.clips.size);
  }

  /** Whether a draft may leave out the far sides of opaque solids: no clip lays them open. */
  get cullsSolids(): boolean {
    return this.isDraft && [...this.store.clips.values()].every((clip) => clip.cap);
  }

  /** A buffer that holds a struct of the shaders for this frame. */
  uniforms(struct: string, values: UniformValues): Buffer {
    return this.gpu.bindings.uniform(sizeOfUniforms(struct), packUniforms(struct, values));
  }

  /** A transient texture, cleared to zeros. */
  createTexture(label: string, format: TextureFormat, size: Size = { ...this.size, samples: 1 }): TextureHandle {
    return this.graph.createTexture({ label, format, ...size });
  }

  sightOf(view: View): Sight {
    return { visibility: new Visibility(this.store.batching, view, this.gpu.clips), group: this.bindView(view) };
  }

  bindView(
    view: View,
    { clips = this.gpu.clips.active, depthLayer = 0, capColor = [], layout = SCENE_GROUP }: ViewOptions = {},
  ): BindGroup {
    const { camera } = this.setup;
    const extras = {
      camera,
      settings: this.store.settings,
      clips,
      pixelRatio: this.size.width / view.width,
      depthLayer,
      capColor,
    };
    return this.gpu.bindings.group(layout, [
      this.uniforms("View", viewUniforms(view, extras)),
      ...this.gpu.tables.textures,
    ]);
  }

  selectionOf(
    { flag, form = "own", edges = ALL_EDGES }: Pick<Technique, "flag" | "form" | "edges">,
    options: ListOptions = {},
  ): Selection {
    const { sight = this.sight, batches, rows, isStrict } = options;
    const {
      tolerance = form === "edges" ? EDGE_TOLERANCES[edges] * (this.isDraft ? DRAFT_EDGE_FACTOR : 1) : this.tolerance,
    } = options;
    const smallestPart = sight.visibility === this.sight.visibility ? (this.setup.smallestPart ?? 0) : 0;
    return { flag, form, visibility: sight.visibility, tolerance, smallestPart, batches, rows, isStrict };
  }

  /** Chooses what a technique draws, and asks for its pipelines. */
  list(technique: Technique, options: ListOptions = {}): DrawList {
    const { sight = this.sight, lighting = this.lighting } = options;
    const { selector = sight.visibility === this.sight.visibility ? this.unoccluded : this.inView } = options;
    const { settings } = this.store;
    const isShaded = technique.mode === MODE_SHADED;
    const programOf = this.gpu.pipelines.programsFor({
      ...technique,
      constants: {
        CLIPPING: this.clipping,
        GAMMA: settings.gammaOutput,
        TONE_MAPPING: isShaded ? TONE_MAPPINGS[settings.toneMapping] : 0,
      },
      shading: isShaded ? { isDraft: this.isDraft, lights: lighting.constants } : undefined,
    });
    const selected = selector(this.selectionOf(technique, options));
    return new DrawList(this, selected, (draw) => programOf(draw.drawable.batch), sight.group, lighting);
  }

  /** Adds a pass that records some lists, unless they are all empty. Returns whether it did. */
  addListPass(name: string, attachments: Uses, lists: readonly DrawList[]): boolean {
    if (lists.every((list) => list.isEmpty)) return false;
    this.graph.addPass(name, { ...attachments, reads: [...new Set(lists.flatMap((list) => list.reads))] }, (pass) => {
      for (const list of lists) list.record(pass);
    });
    return true;
  }

  /** Adds a pass that runs a shader over the whole of its attachments. */
  addScreenPass(name: string, attachments: Uses, screenPass: ScreenPass): void {
    const reads = screenPass.inputs.filter((input) => "isKept" in input);
    this.graph.addPass(name, { ...attachments, reads }, this.screen(screenPass));
  }

  /** Asks for the pipeline of a screen pass, and gives the function that records it. */
  screen({
    shader,
    fragment = "fragment",
    target,
    constants,
    sceneGroup = this.sight.group,
    layout,
    inputs,
  }: ScreenPass): (pass: RenderPass) => void {
    const { pipelines, bindings } = this.gpu;
    const { formats: targets, ...state } = target;
    const pipeline = pipelines.get({
      label: `${shader} ${fragment}`,
      shader: pipelines.shaders[shader],
      vertex: "screenVertex",
      fragment,
      constants,
      bindGroups: [sceneGroup.layout, layout],
      targets,
      ...state,
    });
    return (pass) => {
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, sceneGroup);
      pass.setBindGroup(1, bindings.group(layout, inputs.map(toBinding)));
      pass.draw(3);
    };
  }

  private get tolerance(): number {
    if (!this.store.settings.levelOfDetail || this.setup.quality === "true geometry") return 0;
    return this.isDraft ? DRAFT_TOLERANCE : RESTING_TOLERANCE / Math.max(1, this.pixelRatio);
  }
}

/** By the box around everything, so that the picture does not depend on how the parts are batched. */
function fitDepth(view: View, { batching }: Store): void {
  const box = emptyBox();
  for (const batch of batching.batches) {
    if (batch.any && isUnbounded(batch)) return;
    growBox(box, 0, batch.bounds, 0);
  }
  view.fitDepth(nearestAlong(view.depthPlane, 0, box, 0), farthestAlong(view.depthPlane, 0, box, 0));
}
