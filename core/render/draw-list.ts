import type { BindGroup, RenderPass } from "../../backends/device";
import { type Batch, isFaces } from "../store/batch";
import type { Gpu } from "./gpu";
import type { Drawable } from "./mirror/drawable";
import type { Form, StrokeSets } from "./mirror/strokes";
import type { Program } from "./pipelines";
import type { Run, Selection } from "./ranges";
import type { Visibility } from "./visibility";

/** What has been drawn. */
export interface Tally {
  triangles: number;
  strokes: number;
}

export interface Draw extends Run {
  program: Program;
  /** By their index. A stroke's drawable binds its own second group. */
  groups: BindGroup[];
  /** Null until its list is first readied, since making it may mean a long upload. */
  drawable: Drawable | null;
  /** The triangles in its ranges, two for each stroke. */
  triangles: number;
}

/** What a list draws, and with what. */
export interface Recipe {
  selection: Selection;
  visibility: Visibility;
  form: Form;
  programOf(batch: Batch): Program;
  sceneGroup: BindGroup;
  lightingGroup?: BindGroup;
}

/** The draws of one technique. Each frame it is `select`ed, `ready`ed and `record`ed, reusing what it made before. */
export class DrawList {
  readonly draws: Draw[] = [];
  private readonly known = new Map<Batch, Draw>();

  constructor(
    private readonly gpu: Gpu,
    private readonly recipe: Recipe,
    private readonly tally: Tally,
  ) {}

  get isEmpty(): boolean {
    return this.draws.length === 0;
  }

  /** Chooses its ranges, and asks for their pipelines. */
  select(): void {
    const { visibility, selection } = this.recipe;
    this.gpu.ranges.select(visibility, this.gpu.store.objects.flags, selection, this.draws, this.drawOf);
  }

  /**
   * Gets its buffers and textures onto the GPU, and turns its ranges of slots into ranges of indices. Returns false if
   * the deadline came first.
   */
  ready(deadline: number): boolean {
    const { firsts, seconds } = this.gpu.ranges;
    for (const draw of this.draws) {
      if (!draw.drawable && performance.now() > deadline) return false;
      const { starts, indexCount } = (draw.drawable ??= this.upload(draw));
      let indices = 0;
      for (let i = draw.start; i < draw.start + draw.count; i++) {
        const first = starts ? starts[firsts[i]] : firsts[i];
        indices += seconds[i] = (starts ? starts[seconds[i]] : seconds[i]) - first;
        firsts[i] = first;
      }
      draw.triangles = (starts ? indices : indices * indexCount) / 3;
    }
    return true;
  }

  readonly record = (pass: RenderPass): void => {
    const { firsts, seconds: counts } = this.gpu.ranges;
    for (const draw of this.draws) {
      const { start, count, batch } = draw;
      const drawable = draw.drawable as Drawable;
      prepareDraw(pass, draw);
      drawable.bind(pass);
      if (drawable.starts) pass.drawRanges(firsts, counts, start, count);
      else for (let i = start; i < start + count; i++) pass.drawIndexed(drawable.indexCount, 0, counts[i], firsts[i]);
      if (this.drawsFaces(batch)) this.tally.triangles += draw.triangles;
      else this.tally.strokes += draw.triangles / 2;
    }
  };

  private readonly drawOf = (batch: Batch): Draw => {
    let draw = this.known.get(batch);
    if (!draw) {
      const program = this.recipe.programOf(batch);
      draw = { batch, start: 0, count: 0, program, groups: [], drawable: null, triangles: 0 };
      this.known.set(batch, draw);
    }
    return draw;
  };

  private drawsFaces(batch: Batch): boolean {
    return this.recipe.form === "own" && isFaces(batch);
  }

  private upload({ batch, program, groups }: Draw): Drawable {
    const { variants, geometries } = this.gpu;
    const { sceneGroup, lightingGroup, form } = this.recipe;
    groups.push(sceneGroup);
    if (program.usesLighting) groups.push(lightingGroup as BindGroup);
    if (program.usesVariant) groups.push(variants.group(batch.traits.variant));
    if (program.custom) groups.push(variants.customGroup(program.custom));
    return this.drawsFaces(batch) ? geometries.faces(batch) : (geometries.strokes as StrokeSets).drawable(batch, form);
  }
}

/** Sets all that a draw needs but its vertices. */
export function prepareDraw(pass: RenderPass, { program, groups }: Draw): void {
  pass.setPipeline(program.pipeline);
  for (let index = 0; index < groups.length; index++) pass.setBindGroup(index, groups[index]);
}

/** Records several lists in order. */
export function recordAll(lists: readonly DrawList[]): (pass: RenderPass) => void {
  return (pass) => {
    for (const list of lists) list.record(pass);
  };
}
