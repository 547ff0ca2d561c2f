import type { AddressMode, BlendFactor, Comparison, TextureDimension, TextureFormat, VertexFormat } from "../device";

/** WebGL's constants. Where there is no WebGL2 the adapter loads, to say so, but never reads them. */
export const GL = globalThis.WebGL2RenderingContext ?? {};

/** Internal format, format and type. */
export const TEXTURE_FORMATS: Record<TextureFormat, readonly [GLenum, GLenum, GLenum]> = {
  rgba8unorm: [GL.RGBA8, GL.RGBA, GL.UNSIGNED_BYTE],
  "rgba8unorm-srgb": [GL.SRGB8_ALPHA8, GL.RGBA, GL.UNSIGNED_BYTE],
  bgra8unorm: [GL.RGBA8, GL.RGBA, GL.UNSIGNED_BYTE],
  r16float: [GL.R16F, GL.RED, GL.HALF_FLOAT],
  rgba16float: [GL.RGBA16F, GL.RGBA, GL.HALF_FLOAT],
  rgba32float: [GL.RGBA32F, GL.RGBA, GL.FLOAT],
  r32uint: [GL.R32UI, GL.RED_INTEGER, GL.UNSIGNED_INT],
  rgba32uint: [GL.RGBA32UI, GL.RGBA_INTEGER, GL.UNSIGNED_INT],
  depth32float: [GL.DEPTH_COMPONENT32F, GL.DEPTH_COMPONENT, GL.FLOAT],
};

export const TEXTURE_TARGETS: Record<TextureDimension, GLenum> = {
  "2d": GL.TEXTURE_2D,
  "2d-array": GL.TEXTURE_2D_ARRAY,
  cube: GL.TEXTURE_CUBE_MAP,
};

/** Components and their type. */
export const VERTEX_FORMATS: Record<VertexFormat, readonly [number, GLenum]> = {
  float32x2: [2, GL.FLOAT],
  float32x3: [3, GL.FLOAT],
  float32x4: [4, GL.FLOAT],
  snorm16x2: [2, GL.SHORT],
  unorm8x4: [4, GL.UNSIGNED_BYTE],
  uint32: [1, GL.UNSIGNED_INT],
};

export const COMPARISONS: Record<Comparison, GLenum> = {
  always: GL.ALWAYS,
  less: GL.LESS,
  "less-equal": GL.LEQUAL,
  greater: GL.GREATER,
  "greater-equal": GL.GEQUAL,
};

export const BLEND_FACTORS: Record<BlendFactor, GLenum> = {
  zero: GL.ZERO,
  one: GL.ONE,
  src: GL.SRC_COLOR,
  "src-alpha": GL.SRC_ALPHA,
  "one-minus-src-alpha": GL.ONE_MINUS_SRC_ALPHA,
};

export const ADDRESS_MODES: Record<AddressMode, GLenum> = {
  repeat: GL.REPEAT,
  "mirror-repeat": GL.MIRRORED_REPEAT,
  "clamp-to-edge": GL.CLAMP_TO_EDGE,
};

/** By the filter within a level, then the filter between levels. */
export const FILTERS = {
  nearest: { none: GL.NEAREST, nearest: GL.NEAREST_MIPMAP_NEAREST, linear: GL.NEAREST_MIPMAP_LINEAR },
  linear: { none: GL.LINEAR, nearest: GL.LINEAR_MIPMAP_NEAREST, linear: GL.LINEAR_MIPMAP_LINEAR },
};
