import type {
  ComputePipelineDescriptor,
  Device,
  Pipeline,
  RenderPipelineDescriptor,
  Shader,
} from "../../backends/device";
import type { Batch, Traits } from "../store/batch";
import { IN_SHADOW } from "../store/layout";
import { identify } from "../store/material-variant";
import type { CustomProgram } from "../store/types";
import { CUSTOM_LIGHTING_GROUP, LIGHTING_GROUP, VARIANT_GROUP } from "./layouts";
import { type Subject, type Technique, describePipeline } from "./programs";

/** A pipeline, and what a draw with it has to bind beyond the scene and its vertices. */
export interface Program {
  pipeline: Pipeline;
  usesLighting: boolean;
  usesVariant: boolean;
  custom: CustomProgram | null;
}

/** Who hears that a pipeline of the application's own does not compile. */
export type Author = Pick<CustomProgram, "onError">;

/** A batch of this many vertices, whose parts are only moved, is worth a pipeline that reads no matrices. */
const LEAST_UNTURNED_VERTICES = 20_000;

/** Makes each pipeline once, and notes which of those that a frame asks for are still to be compiled. */
export class Pipelines {
  private readonly byShader = new WeakMap<Shader, Map<string, Pipeline>>();
  private readonly byTechnique = new Map<string, WeakMap<Traits, Program[]>>();
  private readonly failed = new WeakSet<Pipeline>();
  private readonly wanted = new Map<Pipeline, Author | null>();

  constructor(
    private readonly device: Device,
    readonly shaders: Readonly<Record<string, Shader>>,
    private readonly onError: (message: string) => void,
  ) {}

  get(descriptor: RenderPipelineDescriptor | ComputePipelineDescriptor, author: Author | null = null): Pipeline {
    return this.want(this.make(descriptor), author);
  }

  /** A function that gives the program for each batch. */
  programsFor(technique: Technique): (batch: Batch) => Program {
    const key = JSON.stringify(technique);
    const programs = this.byTechnique.get(key) ?? new WeakMap<Traits, Program[]>();
    this.byTechnique.set(key, programs);
    return ({ traits, isTurned, weight }) => {
      const { custom } = traits.variant;
      // Someone else's shader may not compile, so it is tried before it is relied on.
      if (custom?.shader && (technique.flag !== IN_SHADOW || custom.castsOwnShadow)) {
        const program = this.describe(technique, { traits, custom, isTurned: true });
        if (this.want(program.pipeline, custom).ready) return program;
      }
      const isOnlyMoved = !isTurned && weight >= LEAST_UNTURNED_VERTICES && !traits.placement;
      const both = programs.get(traits) ?? [];
      programs.set(traits, both);
      const program = (both[Number(isOnlyMoved)] ??= this.describe(technique, {
        traits,
        custom: null,
        isTurned: !isOnlyMoved,
      }));
      this.want(program.pipeline, null);
      return program;
    };
  }

  /** Starts compiling what has been asked for since the last call. Gives null when all of that is ready. */
  compile(onlyCustom = false): Promise<unknown> | null {
    const wanted = [...this.wanted].filter(([, author]) => author || !onlyCustom);
    this.wanted.clear();
    if (wanted.length === 0) return null;
    return Promise.all(
      wanted.map(([pipeline, author]) =>
        pipeline.prepare().catch((error: Error) => {
          if (!this.failed.has(pipeline)) (author ? author.onError.bind(author) : this.onError)(error.message);
          this.failed.add(pipeline);
        }),
      ),
    );
  }

  private want(pipeline: Pipeline, author: Author | null): Pipeline {
    if (!pipeline.ready && !this.failed.has(pipeline)) this.wanted.set(pipeline, author);
    return pipeline;
  }

  private make(descriptor: RenderPipelineDescriptor | ComputePipelineDescriptor): Pipeline {
    const { device } = this;
    const made = this.byShader.get(descriptor.shader) ?? new Map<string, Pipeline>();
    this.byShader.set(descriptor.shader, made);
    const key = JSON.stringify({
      ...descriptor,
      label: "",
      shader: "",
      bindGroups: descriptor.bindGroups.map(identify),
    });
    let pipeline = made.get(key);
    if (!pipeline) {
      pipeline =
        "entry" in descriptor ? device.compute?.createPipeline(descriptor) : device.createRenderPipeline(descriptor);
      made.set(key, pipeline as Pipeline);
    }
    return pipeline as Pipeline;
  }

  private describe(technique: Technique, subject: Subject): Program {
    const descriptor = describePipeline(technique, subject, this.shaders);
    const { bindGroups } = descriptor;
    return {
      pipeline: this.make(descriptor),
      usesLighting: bindGroups.includes(LIGHTING_GROUP) || bindGroups.includes(CUSTOM_LIGHTING_GROUP),
      usesVariant: bindGroups.includes(VARIANT_GROUP),
      custom: descriptor.isCustom ? subject.custom : null,
    };
  }
}
