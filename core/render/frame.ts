import type {
  BindGroup,
  BindGroupLayout,
  Binding,
  Buffer,
  Constants,
  RenderPass,
  TextureFormat,
} from "../../backends/device";
import { clearBox, emptyBox, farthestAlong, growBox, nearestAlong } from "../math/bounds";
import { type Batch, isFaces } from "../store/batch";
import { IN_EDGES, MODE_SHADED } from "../store/layout";
import type { Store } from "../store/store";
import { DrawList, type Tally } from "./draw-list";
import { FrameGraph, type TextureHandle } from "./frame-graph";
import type { Gpu } from "./gpu";
import { SCENE_GROUP } from "./layouts";
import type { Lighting } from "./lighting";
import type { Program, Target, Technique } from "./pipelines";
import type { Selection } from "./ranges";
import type { View } from "./view";
import { VIEW_BYTES, packView } from "./view-uniforms";
import { EXPOSED, IN_VIEW, type Visibility, isUnbounded } from "./visibility";

/** With multi-draw, a range costs little; without, each is a draw call. */
const MOST_MULTI_DRAWN_RANGES = 4096;
const MOST_RANGES = 1024;

const PARAMETER_BYTES = 32;

const TONE_MAPPINGS = { none: 0, neutral: 1, aces: 2 };

/** A view, bound, and what it can see. */
export interface Sight {
  view: View;
  visibility: Visibility;
  group: BindGroup;
}

export interface ListOptions extends Partial<Omit<Selection, "pass" | "isLifted">> {
  /** The frame's own by default. */
  sight?: Sight;
  lighting?: Lighting;
}

/** A pass over the whole target: a fragment entry point of a shader that includes wgsl/lib/screen.wgsl. */
export interface ScreenPass {
  shader: string;
  fragment?: string;
  target: Target;
  constants?: Constants;
  /** Its second bind group: the parameters, then `inputs`. */
  layout: BindGroupLayout;
  inputs: readonly (TextureHandle | Binding)[];
  /** Up to eight numbers; from a function, if they depend on the camera. */
  parameters?: readonly number[] | (() => readonly number[]);
  /** In place of the frame's own view. */
  sceneGroup?: BindGroup;
}

export interface FrameSize {
  /** In the target's pixels. */
  width: number;
  height: number;
  samples: number;
}

/**
 * One picture in the making: its graph, and all that a pass needs to add itself to that. While only the camera
 * changes it is renewed and drawn again, so a pass leaves all that depends on the camera to its lists and to `eachTime`.
 */
export class Frame {
  readonly graph = new FrameGraph();
  readonly store: Store;
  readonly sight: Sight;
  readonly drawn: Tally = { triangles: 0, strokes: 0 };
  /** Set once the shadow passes are in the graph. */
  lighting: Lighting | null = null;
  /** What a pass that uses `lighting` reads. */
  shadowMaps: readonly TextureHandle[] = [];
  /** Cleared by a pass that has to be made anew for another camera. */
  isRenewable = true;
  private readonly lists: DrawList[] = [];
  private readonly updates: (() => void)[] = [];

  /** @param camera What billboards face. */
  constructor(
    readonly gpu: Gpu,
    view: View,
    readonly camera: View,
    visibility: Visibility,
    readonly size: FrameSize,
  ) {
    this.store = gpu.store;
    gpu.bindings.beginFrame();
    fitDepth(view, this.store);
    this.sight = { view, visibility, group: this.bindView(view) };
  }

  /** The target's pixels for each CSS pixel. */
  get pixelRatio(): number {
    return this.size.width / this.sight.view.width;
  }

  /** Suits it to its view and visibility as they are now. Returns false if they call for other passes. */
  renew(): boolean {
    if (!this.isRenewable) return false;
    fitDepth(this.sight.view, this.store);
    for (const list of this.lists) {
      const wasEmpty = list.isEmpty;
      list.select();
      if (list.isEmpty !== wasEmpty) return false;
    }
    return true;
  }

  /** Sends the GPU all that the passes read. Returns false if the deadline came first: the frame is then of no use. */
  ready(deadline = Infinity): boolean {
    this.drawn.triangles = this.drawn.strokes = 0;
    if (!this.gpu.geometries.sync(deadline)) return false;
    for (const list of this.lists) if (!list.ready(deadline)) return false;
    for (const update of this.updates) update();
    return true;
  }

  /** Has something done each time that the frame is readied. */
  eachTime(update: () => void): void {
    this.updates.push(update);
  }

  /** A uniform buffer, which starts with what `pack` gives each time. */
  uniform(size: number, pack: () => ArrayBufferView | null): Buffer {
    const { bindings, device } = this.gpu;
    const buffer = bindings.uniform(size);
    this.eachTime(() => {
      const data = pack();
      if (data) device.writeBuffer(buffer, 0, data);
    });
    return buffer;
  }

  /** A transient texture of the frame's size. */
  createTexture(label: string, format: TextureFormat, samples = 1, clear?: readonly number[]): TextureHandle {
    return this.graph.createTexture(
      { label, format, width: this.size.width, height: this.size.height, samples },
      clear,
    );
  }

  /** @param clips Planes in the world, in place of the scene's. */
  bindView(view: View, clips?: ArrayLike<number>): BindGroup {
    const { bindings, tables, store } = this.gpu;
    const { camera, size } = this;
    clips ??= this.gpu.clips.planes.subarray(0, this.gpu.clips.count * 4);
    const extras = { camera, settings: store.settings, clips, pixelRatio: size.width / view.width };
    const uniforms = this.uniform(VIEW_BYTES, () => packView(view, this.sight.visibility.smallestPart, extras));
    return bindings.group(SCENE_GROUP, [uniforms, ...tables.textures]);
  }

  /** Chooses what a technique draws. */
  list(technique: Technique, options: ListOptions = {}): DrawList {
    const { gpu } = this;
    const { sight = this.sight, lighting = this.lighting, rows, isCoarse, batches: wanted } = options;
    // Lines and points are left out while the code for them is not there.
    const batches = gpu.geometries.strokes ? wanted : (batch: Batch) => isFaces(batch) && wanted?.(batch) !== false;
    const { pass, target, form = "own" } = technique;
    const { exposure = target.depth ? EXPOSED : IN_VIEW } = options;
    const { mostRanges = gpu.device.features.multiDraw ? MOST_MULTI_DRAWN_RANGES : MOST_RANGES } = options;
    const recipe = {
      selection: { pass, exposure, isLifted: form !== "own" && pass !== IN_EDGES, isCoarse, batches, rows, mostRanges },
      visibility: sight.visibility,
      form,
      programOf: this.programsFor(technique),
      sceneGroup: sight.group,
      lightingGroup: lighting?.group,
    };
    const list = new DrawList(gpu, recipe, this.drawn);
    list.select();
    this.lists.push(list);
    return list;
  }

  /** Has the pipelines compiled that a technique would need for some batches, without drawing them. */
  prepare(technique: Technique, batches: (batch: Batch) => boolean): void {
    const programOf = this.programsFor(technique);
    for (const batch of this.store.batching.batches) if (batches(batch)) programOf(batch);
  }

  /** Gets a screen pass ready, and gives the function that records it. */
  screen({
    shader,
    fragment = "fragment",
    target,
    constants,
    layout,
    inputs,
    ...rest
  }: ScreenPass): (pass: RenderPass) => void {
    const { pipelines, bindings } = this.gpu;
    const { formats: targets, samples, depth, blend } = target;
    const pipeline = pipelines.get({
      ...{ label: shader, shader: pipelines.shaders[shader], vertex: "screenVertex", fragment, constants },
      ...{ bindGroups: [SCENE_GROUP, layout], cullMode: "none", targets, samples, depth, blend },
    });
    const { parameters = [] } = rest;
    let group: BindGroup | undefined;
    const uniforms = this.uniform(PARAMETER_BYTES, () => {
      if (group && typeof parameters !== "function") return null;
      const floats = new Float32Array(PARAMETER_BYTES / 4);
      floats.set(typeof parameters === "function" ? parameters() : parameters);
      return floats;
    });
    return (pass) => {
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, rest.sceneGroup ?? this.sight.group);
      pass.setBindGroup(1, (group ??= bindings.group(layout, [uniforms, ...inputs.map(toBinding)])));
      pass.draw(3);
    };
  }

  private programsFor(technique: Technique): (batch: Batch) => Program {
    const { clips, settings } = this.store;
    const isShaded = technique.paint === MODE_SHADED;
    return this.gpu.pipelines.programsFor({
      ...technique,
      // Clips that are turned off count, so that turning one on compiles nothing.
      constants: {
        CLIPPING: clips.size > 0,
        GAMMA: settings.gammaOutput,
        TONE_MAPPING: isShaded ? TONE_MAPPINGS[settings.toneMapping] : 0,
      },
      lighting: isShaded ? this.lighting?.constants : undefined,
    });
  }
}

/** A handle's texture is there only once the graph records. */
export function toBinding(input: TextureHandle | Binding): Binding {
  return "isKept" in input ? (input.texture as Binding) : input;
}

const everything = emptyBox();

/** By the box around everything, so that the picture does not depend on how the parts are batched. */
function fitDepth(view: View, { batching }: Store): void {
  const box = clearBox(everything, 0);
  for (const batch of batching.batches) {
    if (batch.any && isUnbounded(batch.traits)) return;
    growBox(box, 0, batch.bounds, 0);
  }
  view.fitDepth(nearestAlong(view.depthPlane, 0, box, 0), farthestAlong(view.depthPlane, 0, box, 0));
}
