import type { BindGroup, RenderPass } from "../../backends/device";
import type { Frame } from "./frame";
import type { Handle } from "./frame-graph";
import type { Lighting } from "./lighting";
import type { Program } from "./pipelines";
import type { Draw, Selected } from "./selection";

/** How much has been drawn. */
export interface DrawCounts {
  triangles: number;
  strokes: number;
}

/** Some parts, each with its pipeline, ready to be recorded in a pass. */
export class DrawList {
  /** What a pass that records it reads. */
  readonly reads: readonly Handle[];
  private readonly draws: readonly Draw[];
  private readonly programs: readonly Program[];

  constructor(
    private readonly frame: Frame,
    { draws, reads }: Selected,
    programOf: (draw: Draw) => Program,
    private readonly sceneGroup: BindGroup,
    private readonly lighting: Lighting,
  ) {
    this.draws = draws;
    this.programs = draws.map(programOf);
    this.reads = this.programs.some((program) => program.usesLighting) ? [...reads, ...lighting.reads] : reads;
  }

  get isEmpty(): boolean {
    return this.draws.length === 0;
  }

  record(pass: RenderPass): void {
    const { gpu, counts } = this.frame;
    this.draws.forEach((draw, i) => {
      const { pipeline, usesLighting, usesVariant, custom } = this.programs[i];
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, this.sceneGroup);
      if (usesLighting) pass.setBindGroup(1, this.lighting.group(custom !== null));
      if (usesVariant) pass.setBindGroup(2, gpu.variants.group(draw.drawable.batch.traits.variant));
      if (custom) pass.setBindGroup(3, gpu.variants.customGroup(custom));
      draw.record(pass);
      if (draw.drawable.isStrokes) counts.strokes += draw.indexCount / 6;
      else counts.triangles += draw.indexCount / 3;
    });
  }
}
