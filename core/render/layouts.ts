/** What the shaders in wgsl/ bind, and the vertex buffers that they read. */
import type { BindGroupLayout, BindingLayout, Blend, VertexBufferLayout } from "../../backends/device";
import { MAX_MAPS } from "../store/layout";

export const UNIFORM = { type: "uniform" } as const;
export const SAMPLER = { type: "sampler" } as const;
export const IMAGE = { type: "texture", sampleType: "float", visibility: "fragment" } as const;
export const FLOATS = { type: "texture", sampleType: "unfilterable-float" } as const;
export const WORDS = { type: "texture", sampleType: "uint" } as const;
const SCREEN_FLOATS = { ...FLOATS, visibility: "fragment" } as const;
const CUBE = { ...IMAGE, dimension: "cube" } as const;

/** The view, then the tables of matrices, states, materials and looks. */
export const SCENE_GROUP: BindGroupLayout = [
  UNIFORM,
  { ...WORDS, visibility: "vertex" },
  { ...WORDS, visibility: "vertex" },
  FLOATS,
  { ...WORDS, visibility: "vertex" },
];

/** The same, for a fragment shader that reads where the parts are. */
export const SCENE_GROUP_FOR_FRAGMENTS: BindGroupLayout = [UNIFORM, WORDS, WORDS, FLOATS, WORDS];

/** The lights, their shadow maps and the two cubes. A custom shader has no more, as it needs the room for textures. */
export const CUSTOM_LIGHTING_GROUP: BindGroupLayout = [
  UNIFORM,
  { ...IMAGE, sampleType: "depth", dimension: "2d-array" },
  { type: "comparison-sampler" },
  ...[CUBE, SAMPLER, CUBE, SAMPLER],
];

/** Then the two depths that part transparent surfaces into layers, and the backdrop that glass refracts. */
export const LIGHTING_GROUP: BindGroupLayout = [...CUSTOM_LIGHTING_GROUP, SCREEN_FLOATS, SCREEN_FLOATS, IMAGE, SAMPLER];

/** Of wgsl/copy.wgsl. */
export const COPY_GROUP: BindGroupLayout = [UNIFORM, IMAGE, SAMPLER];

export const VARIANT_GROUP: BindGroupLayout = [
  UNIFORM,
  ...Array<BindingLayout[]>(MAX_MAPS).fill([IMAGE, SAMPLER]).flat(),
];

export const STROKES_GROUP: BindGroupLayout = [{ ...WORDS, visibility: "vertex" }];

export const PLAIN_VERTICES: VertexBufferLayout = {
  stride: 16,
  stepMode: "vertex",
  attributes: [
    { location: 0, format: "float32x3", offset: 0 },
    { location: 1, format: "snorm16x2", offset: 12 },
  ],
};

/** A pooled batch has a row for each vertex, and an instanced one for each instance. */
export const ROW_PER_VERTEX: VertexBufferLayout = {
  stride: 4,
  stepMode: "vertex",
  attributes: [{ location: 2, format: "uint32", offset: 0 }],
};
export const ROW_PER_INSTANCE: VertexBufferLayout = { ...ROW_PER_VERTEX, stepMode: "instance" };

export const RICH_VERTICES: VertexBufferLayout = {
  stride: 24,
  stepMode: "vertex",
  attributes: [
    { location: 3, format: "float32x4", offset: 0 },
    { location: 4, format: "unorm8x4", offset: 16 },
    { location: 5, format: "unorm8x4", offset: 20 },
  ],
};

/** Lays premultiplied colour over what is there. */
export const OVER: Blend = { color: ["one", "one-minus-src-alpha"], alpha: ["one", "one-minus-src-alpha"] };
