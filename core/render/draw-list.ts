import type { BindGroup, Pipeline, RenderPass } from "../../backends/device";
import type { Drawable } from "./mirror/drawable";
import type { Ranges, Run } from "./ranges";

/** What has been drawn. */
export interface Tally {
  triangles: number;
  strokes: number;
}

export interface Draw extends Run {
  pipeline: Pipeline;
  /** By their index. A stroke's drawable binds its own second group. */
  groups: BindGroup[];
  drawable: Drawable;
  isStrokes: boolean;
  /** The triangles in its ranges, two for each stroke. The list works it out. */
  triangles: number;
}

/** Draws that are ready to be recorded: their ranges chosen, their pipelines and buffers there. */
export class DrawList {
  constructor(
    readonly draws: readonly Draw[],
    private readonly ranges: Ranges,
    private readonly tally: Tally,
  ) {
    const { firsts, seconds } = ranges;
    for (const draw of draws) {
      const { drawable, start, count } = draw;
      for (let i = start; i < start + count; i++) {
        const first = drawable.starts?.[firsts[i]] ?? firsts[i];
        seconds[i] = (drawable.starts?.[seconds[i]] ?? seconds[i]) - first;
        firsts[i] = first;
        draw.triangles += (drawable.starts ? seconds[i] : seconds[i] * drawable.indexCount) / 3;
      }
    }
  }

  get isEmpty(): boolean {
    return this.draws.length === 0;
  }

  record(pass: RenderPass): void {
    const { firsts, seconds: counts } = this.ranges;
    for (const draw of this.draws) {
      const { drawable, start, count } = draw;
      prepareDraw(pass, draw);
      drawable.bind(pass);
      if (drawable.starts) pass.drawRanges(firsts, counts, start, count);
      else for (let i = start; i < start + count; i++) pass.drawIndexed(drawable.indexCount, 0, counts[i], firsts[i]);
      if (draw.isStrokes) this.tally.strokes += draw.triangles / 2;
      else this.tally.triangles += draw.triangles;
    }
  }
}

/** Sets all that a draw needs but its vertices. */
export function prepareDraw(pass: RenderPass, { pipeline, groups }: Draw): void {
  pass.setPipeline(pipeline);
  for (let index = 0; index < groups.length; index++) pass.setBindGroup(index, groups[index]);
}

/** Records several lists in order. */
export function recordAll(lists: readonly DrawList[]): (pass: RenderPass) => void {
  return (pass) => {
    for (const list of lists) list.record(pass);
  };
}
