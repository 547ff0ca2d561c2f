import type {
  Blend,
  ComputePipelineDescriptor,
  Constants,
  Device,
  Pipeline,
  RenderPipelineDescriptor,
  Shader,
  TextureFormat,
} from "../../backends/device";
import type { Batch, Traits } from "../store/batch";
import { identify } from "../store/material-variant";
import * as L from "../store/layout";
import type { CustomProgram } from "../store/types";
import * as layouts from "./layouts";
import { isRich } from "./mirror/faces";
import { mapConstantsOf } from "./mirror/variants";
import type { Form } from "./mirror/strokes";

/** What a pass draws into, and how. */
export interface Target {
  formats: readonly TextureFormat[];
  samples: number;
  depth?: RenderPipelineDescriptor["depth"];
  blend?: Blend;
  /** One of the OUTPUT constants. */
  output?: number;
}

/** One way of drawing parts. Together with a batch's traits it makes a pipeline. */
export interface Technique {
  /** The flag of the rows that it draws. */
  pass: number;
  /** One of the MODE constants. */
  paint: number;
  target: Target;
  form?: Form;
  styleSlot?: number;
  fillClass?: number;
  /** Whether it draws the back faces of every material. */
  twoSided?: boolean;
  /** What the whole frame adds: whether there are clips, the tone mapping, the lights. */
  constants?: Constants;
  lighting?: Constants;
}

/** A pipeline, and what a draw with it has to bind beyond the scene and its vertices. */
export interface Program {
  pipeline: Pipeline;
  usesLighting: boolean;
  usesVariant: boolean;
  custom: CustomProgram | null;
}

/** What a technique decides of a pipeline, whatever it draws. */
type Common = Pick<RenderPipelineDescriptor, "label" | "targets"> & { constants: Constants };

export type StrokeDescriber = (common: Common, form: Form, traits: Traits) => RenderPipelineDescriptor;

const SHADINGS = {
  unlit: L.SHADING_UNLIT,
  lambert: L.SHADING_LAMBERT,
  phong: L.SHADING_PHONG,
  metallic: L.SHADING_METALLIC,
  specular: L.SHADING_SPECULAR,
};

/** A batch of this many vertices, whose parts are only moved, is worth a pipeline that reads no matrices. */
const LEAST_UNTURNED_VERTICES = 20_000;

/** Makes each pipeline once, and notes which of those that a frame asks for are still to be compiled. */
export class Pipelines {
  /** Null until the code for strokes is in. */
  describeStrokes: StrokeDescriber | null = null;
  private readonly byShader = new WeakMap<Shader, Map<string, Pipeline>>();
  private readonly byTechnique = new Map<string, WeakMap<Traits, Program[]>>();
  private readonly failed = new WeakSet<Pipeline>();
  private readonly wanted = new Map<Pipeline, CustomProgram | null>();

  constructor(
    private readonly device: Device,
    readonly shaders: Readonly<Record<string, Shader>>,
    private readonly onError: (message: string) => void,
  ) {}

  get(descriptor: RenderPipelineDescriptor | ComputePipelineDescriptor): Pipeline {
    return this.want(this.make(descriptor), null);
  }

  /** A function that gives the program for each batch. */
  programsFor(technique: Technique): (batch: Batch) => Program {
    const key = JSON.stringify(technique);
    const programs = this.byTechnique.get(key) ?? new WeakMap<Traits, Program[]>();
    this.byTechnique.set(key, programs);
    return ({ traits, isTurned, weight }) => {
      const { custom } = traits.variant;
      // Someone else's shader may not compile, so it is tried before it is relied on.
      if (
        custom?.shader &&
        (technique.paint !== L.MODE_DEPTH || technique.pass !== L.IN_SHADOW || custom.castsOwnShadow)
      ) {
        const program = this.describe(technique, traits, custom);
        if (this.want(program.pipeline, custom).ready) return program;
      }
      const isOnlyMoved =
        !isTurned && weight >= LEAST_UNTURNED_VERTICES && !traits.placement && technique.paint === L.MODE_SHADED;
      const variants = programs.get(traits) ?? [];
      programs.set(traits, variants);
      const program = (variants[Number(isOnlyMoved)] ??= this.describe(technique, traits, null, !isOnlyMoved));
      this.want(program.pipeline, null);
      return program;
    };
  }

  /** Starts compiling what has been asked for since the last call. Gives null when all of that is ready. */
  compile(onlyCustom = false): Promise<unknown> | null {
    const wanted = [...this.wanted].filter(([, custom]) => custom || !onlyCustom);
    this.wanted.clear();
    if (wanted.length === 0) return null;
    return Promise.all(
      wanted.map(([pipeline, custom]) =>
        pipeline.prepare().catch((error: Error) => {
          if (!this.failed.has(pipeline)) (custom ? custom.onError.bind(custom) : this.onError)(error.message);
          this.failed.add(pipeline);
        }),
      ),
    );
  }

  private want(pipeline: Pipeline, custom: CustomProgram | null): Pipeline {
    if (!pipeline.ready && !this.failed.has(pipeline)) this.wanted.set(pipeline, custom);
    return pipeline;
  }

  private make(descriptor: RenderPipelineDescriptor | ComputePipelineDescriptor): Pipeline {
    const { device } = this;
    const made = this.byShader.get(descriptor.shader) ?? new Map<string, Pipeline>();
    this.byShader.set(descriptor.shader, made);
    const key = JSON.stringify({ ...descriptor, shader: undefined, bindGroups: descriptor.bindGroups.map(identify) });
    let pipeline = made.get(key);
    if (!pipeline) {
      pipeline =
        "entry" in descriptor ? device.compute?.createPipeline(descriptor) : device.createRenderPipeline(descriptor);
      made.set(key, pipeline as Pipeline);
    }
    return pipeline as Pipeline;
  }

  private describe(technique: Technique, traits: Traits, custom: CustomProgram | null, isTurned = true): Program {
    const { pass, paint, target, form = "own", styleSlot = 0, fillClass = 0 } = technique;
    const { formats: targets, samples, depth, blend, output = L.OUTPUT_OPAQUE } = target;
    const common = { label: `paint ${paint}`, targets, samples, depth, blend };
    const constants = {
      ...technique.constants,
      ...{ ROW_FLAG: pass, MODE: paint, STYLE_SLOT: styleSlot, FILL_CLASS: fillClass, OUTPUT: output },
      PLACEMENT: traits.placement,
      TURNED: isTurned,
    };
    if (form === "own" && traits.topology === "triangles")
      return this.describeFaces(technique, traits, custom, { ...common, constants });
    const pipeline = this.make((this.describeStrokes as StrokeDescriber)({ ...common, constants }, form, traits));
    return { pipeline, usesLighting: false, usesVariant: false, custom: null };
  }

  private describeFaces(technique: Technique, traits: Traits, custom: CustomProgram | null, common: Common): Program {
    const { paint, twoSided, fillClass = 0, lighting } = technique;
    const { variant } = traits;
    // A mask decides where a surface is, so even its depth needs the material.
    const usesMaterial = paint === L.MODE_SHADED || (paint === L.MODE_DEPTH && (variant.masked || custom !== null));
    const rich = custom !== null || (usesMaterial && isRich(traits));
    const isTwoSided = twoSided || variant.backfaces || (fillClass & L.FILL_TWO_SIDED) !== 0;
    const entry = rich ? "rich" : canLightVertices(technique, traits) ? "lit" : "plain";
    const pipeline = this.make({
      ...common,
      shader: custom?.shader ?? this.shaders.surface,
      vertex: `${entry}Vertex`,
      fragment: usesMaterial ? `${entry}Fragment` : "flatFragment",
      constants: {
        ...common.constants,
        // A custom shader may move or discard by anything that it reads, so it reads the same in every pass.
        ...((paint <= L.MODE_STYLED || custom) && {
          NORMALS: traits.hasNormals,
          MIRRORED: traits.mirrored,
          TWO_SIDED: isTwoSided,
        }),
        ...((usesMaterial || custom) && { MASKED: variant.masked, ...(rich && mapConstantsOf(variant)) }),
        ...(paint === L.MODE_SHADED && {
          ...lighting,
          SHADING: SHADINGS[variant.shading],
          BLENDED: variant.blended,
          SPECULAR_STRENGTH: variant.specularStrength,
          CLEARCOAT: variant.clearcoat,
          SHEEN: variant.sheen,
          TRANSMISSION: variant.transmission,
        }),
      },
      bindGroups: [
        layouts.SCENE_GROUP,
        ...(usesMaterial || rich ? [layouts.LIGHTING_GROUP] : []),
        ...(rich ? [layouts.VARIANT_GROUP] : []),
        ...(custom ? [custom.layout] : []),
      ],
      vertexBuffers: [
        layouts.PLAIN_VERTICES,
        traits.shape ? layouts.ROW_PER_INSTANCE : layouts.ROW_PER_VERTEX,
        ...(rich ? [layouts.RICH_VERTICES] : []),
      ],
      cullMode: isTwoSided ? "none" : "back",
      frontFace: variant.clockwise === traits.mirrored ? "ccw" : "cw",
    });
    return { pipeline, usesLighting: usesMaterial || rich, usesVariant: rich, custom };
  }
}

/** Whether lighting the vertices alone gives what lighting each pixel would, but for the curve between them. */
function canLightVertices({ pass, constants, lighting }: Technique, { variant, hasNormals }: Traits): boolean {
  const isMatt = variant.shading === "lambert" && hasNormals && !variant.backfaces && !variant.masked;
  if (!lighting || !isMatt || pass !== L.IN_OPAQUE || constants?.CLIPPING) return false;
  return (
    Number(lighting.DIRECTIONAL_LIGHTS) <= 3 &&
    !lighting.LOCAL_LIGHTS &&
    !lighting.SHADOWED_LIGHTS &&
    !lighting.LIGHT_MAP
  );
}
