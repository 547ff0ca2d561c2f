/** What a technique and a batch's traits make of wgsl/surface.wgsl and wgsl/stroke.wgsl. */
import type { Blend, Constants, RenderPipelineDescriptor, Shader, TextureFormat } from "../../backends/device";
import type { Traits } from "../store/batch";
import * as L from "../store/layout";
import type { CustomProgram } from "../store/types";
import * as layouts from "./layouts";
import type { Form } from "./mirror/drawable";
import { mapConstantsOf } from "./mirror/variants";
import { isRich } from "./mirror/vertices";

/** What a pass draws into, and how. */
export interface Target {
  formats: readonly TextureFormat[];
  samples: number;
  depth?: RenderPipelineDescriptor["depth"];
  blend?: Blend;
  writesColor?: boolean;
}

/** One way of drawing parts. Together with a batch's traits it makes a pipeline. */
export interface Technique {
  /** Names its pipelines in a capture. */
  label: string;
  /** The flag of the rows that it draws. */
  flag: number;
  /** One of the MODE constants. */
  mode: number;
  target: Target;
  form?: Form;
  /** Of the form "edges": ALL_EDGES or one of its like. */
  edges?: number;
  /** Of that form too: -1 or 1 for one half of the width of each edge. */
  half?: number;
  styleSlot?: number;
  fillClass?: number;
  /** Whether it draws the back faces of every material. */
  twoSided?: boolean;
  /** Whether it leaves out the far sides of solids, whatever their material says. */
  cullsSolids?: boolean;
  /** Whether it keeps only one depth layer of the surfaces. */
  isLayered?: boolean;
  /** What the whole frame adds. */
  constants?: Constants;
  shading?: { isDraft: boolean; lights: Constants };
}

/** What a batch adds to a technique. */
export interface Subject {
  traits: Traits;
  /** False if its parts are only moved, so that no matrix need be read. */
  isTurned: boolean;
  custom: CustomProgram | null;
}

const SHADINGS = {
  unlit: L.SHADING_UNLIT,
  lambert: L.SHADING_LAMBERT,
  phong: L.SHADING_PHONG,
  metallic: L.SHADING_METALLIC,
  specular: L.SHADING_SPECULAR,
};

const STYLE_COLORS = { own: L.FILL_COLOR, edges: L.EDGE_COLOR, vertices: L.VERTEX_COLOR };

export function describePipeline(
  technique: Technique,
  subject: Subject,
  shaders: Readonly<Record<string, Shader>>,
): RenderPipelineDescriptor {
  const { label, flag, mode, target, form = "own", styleSlot = 0, fillClass = 0 } = technique;
  const { formats: targets, ...state } = target;
  const isFaces = form === "own" && subject.traits.topology === "triangles";
  const own = isFaces ? describeFaces(technique, subject, shaders) : describeStrokes(technique, subject, shaders);
  const constants = {
    ...technique.constants,
    ROW_FLAG: flag,
    MODE: mode,
    STYLE_SLOT: styleSlot,
    FILL_CLASS: fillClass,
    BLENDS: Boolean(target.blend),
    PLACEMENT: subject.traits.placement,
    TURNED: subject.isTurned,
    ...own.constants,
  };
  return { ...own, ...state, label: `${label} (${own.fragment})`, targets, constants };
}

type Stages = Omit<RenderPipelineDescriptor, "label" | "targets">;

function describeStrokes(
  { form = "own", mode, edges = L.ALL_EDGES, half = 0, cullsSolids }: Technique,
  { traits }: Subject,
  shaders: Readonly<Record<string, Shader>>,
): Stages {
  const { backfaces, clockwise } = traits.variant;
  return {
    shader: shaders.stroke,
    vertex: traits.shape ? "instancedVertex" : "pooledVertex",
    fragment: "fragment",
    constants: {
      STYLE_COLOR: STYLE_COLORS[form],
      EDGES: edges,
      HALF: half,
      SOLID_WINDING: cullsSolids && (traits.solid || !backfaces) ? (traits.mirrored === clockwise ? 1 : -1) : 0,
      POINTS: traits.topology === "points",
      COLORS: traits.hasColors && form === "own",
      ROUND: form === "vertices" || mode === L.MODE_ROW_ID,
    },
    bindGroups: [layouts.SCENE_GROUP, layouts.STROKES_GROUP],
    vertexBuffers: traits.shape ? [layouts.ROW_PER_INSTANCE] : [],
  };
}

function describeFaces(
  technique: Technique,
  { traits, custom }: Subject,
  shaders: Readonly<Record<string, Shader>>,
): Stages {
  const { mode, twoSided, fillClass = 0, shading, isLayered = false } = technique;
  const { variant } = traits;
  // A mask decides where a surface is, so even its depth and its picks need the material.
  const isShaped =
    (variant.masked && !isLayered && (mode === L.MODE_DEPTH || mode === L.MODE_ROW_ID)) ||
    (custom && mode === L.MODE_DEPTH);
  const usesMaterial = mode === L.MODE_SHADED || Boolean(isShaped);
  const rich = custom !== null || (usesMaterial && isRich(traits));
  const showsBacks = twoSided || variant.backfaces || (fillClass & L.FILL_TWO_SIDED) !== 0;
  const isTwoSided = showsBacks && !(technique.cullsSolids && traits.solid);
  const entry = rich ? "rich" : canShadeMatt(technique, traits) ? "matt" : "plain";
  return {
    shader: custom?.shader ?? shaders.surface,
    isCustom: custom !== null,
    vertex: `${entry}Vertex`,
    fragment: `${usesMaterial ? entry : custom ? "flat" : unshadedEntryOf(technique)}Fragment`,
    constants: {
      LAYER_SIGN: Math.sign(traits.layer),
      NORMALS: traits.hasNormals,
      MIRRORED: traits.mirrored,
      TWO_SIDED: isTwoSided,
      ...(!custom && { LAYERED: isLayered }),
      // A custom shader may move or discard by anything that it reads, so it reads the same in every mode.
      ...((usesMaterial || custom) && { MASKED: variant.masked, ...(rich && mapConstantsOf(variant)) }),
      ...(shading && {
        ...shading.lights,
        SHADING: SHADINGS[variant.shading],
        BLENDED: variant.blended,
        SPECULAR_STRENGTH: variant.specularStrength,
        CLEARCOAT: variant.clearcoat,
        SHEEN: variant.sheen,
        TRANSMISSION: variant.transmission,
        ANISOTROPY: variant.anisotropy,
        IRIDESCENCE: variant.iridescence,
        ...(!custom && { VOLUME: variant.volume }),
      }),
    },
    bindGroups: [
      layouts.SCENE_GROUP,
      ...(custom ? [layouts.CUSTOM_LIGHTING_GROUP] : usesMaterial || isLayered ? [layouts.LIGHTING_GROUP] : []),
      ...(rich ? [layouts.VARIANT_GROUP] : []),
      ...(custom ? [custom.layout] : []),
    ],
    vertexBuffers: [
      layouts.PLAIN_VERTICES,
      traits.shape ? layouts.ROW_PER_INSTANCE : layouts.ROW_PER_VERTEX,
      ...(rich ? [layouts.RICH_VERTICES] : []),
    ],
    cullMode: mode === L.MODE_CAP ? "front" : isTwoSided ? "none" : "back",
    frontFace: variant.clockwise === traits.mirrored ? "ccw" : "cw",
  };
}

function unshadedEntryOf({ target, isLayered }: Technique): string {
  if (isLayered) return "peel";
  return target.formats.length === 0 || target.writesColor === false ? "depth" : "flat";
}

function canShadeMatt({ shading }: Technique, { variant }: Traits): boolean {
  if (!shading || !variant.matt || shading.lights.LOCAL_LIGHTS || Number(shading.lights.DIRECTIONAL_LIGHTS) > 3)
    return false;
  return shading.isDraft || variant.shading === "lambert";
}
