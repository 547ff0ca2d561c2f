import type { BindGroup, BindGroupLayout, Binding, Constants, RenderPass, TextureFormat } from "../../backends/device";
import { emptyBox, farthestAlong, growBox, nearestAlong } from "../math/bounds";
import type { Batch, Traits } from "../store/batch";
import { PAINT_SHADE } from "../store/layout";
import type { Store } from "../store/store";
import { type Draw, DrawList, type Tally } from "./draw-list";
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

const TONE_MAPPINGS = { none: 0, neutral: 1, aces: 2 };

/** A view, bound, and what it can see. */
export interface Sight {
  view: View;
  visibility: Visibility;
  group: BindGroup;
}

export interface ListOptions extends Partial<Omit<Selection, "pass">> {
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
  /** Up to eight numbers. */
  parameters?: readonly number[];
  /** In place of the frame's own view. */
  sceneGroup?: BindGroup;
}

export interface FrameSize {
  /** In the target's pixels. */
  width: number;
  height: number;
  samples: number;
}

/** One picture in the making: its graph, and all that a pass needs to add itself to that. */
export class Frame {
  readonly graph = new FrameGraph();
  readonly store: Store;
  readonly sight: Sight;
  readonly drawn: Tally = { triangles: 0, strokes: 0 };
  /** Set once the shadow passes are in the graph. */
  lighting: Lighting | null = null;
  /** What a pass that uses `lighting` reads. */
  shadowMaps: readonly TextureHandle[] = [];

  /** @param camera What billboards face. */
  constructor(
    readonly gpu: Gpu,
    view: View,
    readonly camera: View,
    visibility: Visibility,
    readonly size: FrameSize,
    readonly smallestPart = 0,
  ) {
    this.store = gpu.store;
    fitDepth(view, this.store);
    this.sight = { view, visibility, group: this.bindView(view) };
  }

  /** The target's pixels for each CSS pixel. */
  get pixelRatio(): number {
    return this.size.width / this.sight.view.width;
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
    const data = packView(view, {
      camera: this.camera,
      settings: store.settings,
      clips: clips ?? this.gpu.clips.planes.subarray(0, this.gpu.clips.count * 4),
      pixelRatio: this.size.width / view.width,
      smallestPart: this.smallestPart,
    });
    return bindings.group(SCENE_GROUP, [bindings.uniform(data, VIEW_BYTES), ...tables.textures]);
  }

  /** Chooses what a technique draws, and gets it ready. */
  list(technique: Technique, options: ListOptions = {}): DrawList {
    const { gpu, store } = this;
    const { sight = this.sight, lighting = this.lighting, batches, rows } = options;
    const { pass, target, form = "own" } = technique;
    const mostRanges = options.mostRanges ?? (gpu.device.features.multiDraw ? MOST_MULTI_DRAWN_RANGES : MOST_RANGES);
    const selection = {
      pass,
      exposure: options.exposure ?? (target.depth ? EXPOSED : IN_VIEW),
      batches,
      rows,
      mostRanges,
    };
    const runs = gpu.ranges.select(sight.visibility, store.objects.flags, selection);
    if (runs.length === 0) return new DrawList([], gpu.ranges, this.drawn);

    const programOf = this.programsFor(technique);
    const draws = runs.map(({ batch, start, count }): Draw => {
      const { pipeline, usesLighting, usesFinish, custom } = programOf(batch.traits);
      const groups = [sight.group];
      if (usesLighting) groups.push((lighting as Lighting).group);
      if (usesFinish) groups.push(gpu.finishes.group(batch.traits.finish));
      if (custom) groups.push(gpu.finishes.customGroup(custom));
      const isStrokes = form !== "own" || batch.traits.topology !== "triangles";
      const drawable = gpu.geometries.drawable(batch, form);
      return { batch, start, count, pipeline, groups, drawable, isStrokes, triangles: 0 };
    });
    return new DrawList(draws, gpu.ranges, this.drawn);
  }

  /** Has the pipelines compiled that a technique would need for some batches, without drawing them. */
  prepare(technique: Technique, batches: (batch: Batch) => boolean): void {
    const programOf = this.programsFor(technique);
    for (const batch of this.store.batching.batches) if (batches(batch)) programOf(batch.traits);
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
    const parameters = new Float32Array(8);
    parameters.set(rest.parameters ?? []);
    const uniforms = bindings.uniform(parameters);
    return (pass) => {
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, rest.sceneGroup ?? this.sight.group);
      pass.setBindGroup(1, bindings.group(layout, [uniforms, ...inputs.map(toBinding)]));
      pass.draw(3);
    };
  }

  private programsFor(technique: Technique): (traits: Traits) => Program {
    const { clips, settings } = this.store;
    const isShaded = technique.paint === PAINT_SHADE;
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

/** A handle's texture is there only while its pass records. */
export function toBinding(input: TextureHandle | Binding): Binding {
  return "isKept" in input ? (input.texture as Binding) : input;
}

/** By the box around everything, so that the picture does not depend on how the parts are batched. */
function fitDepth(view: View, { batching }: Store): void {
  const box = emptyBox();
  for (const batch of batching.batches) {
    if (batch.any && isUnbounded(batch.traits)) return;
    growBox(box, 0, batch.bounds, 0);
  }
  view.fitDepth(nearestAlong(view.depthPlane, 0, box, 0), farthestAlong(view.depthPlane, 0, box, 0));
}
