import type { Features } from "../device";
import { rendererOf } from "../hardware";
import type { TimerQueries } from "./timer";

/** WebGL has no query for this, so it is WebGPU's default. */
const MAX_BUFFER_SIZE = 2 ** 28;

interface ClipControl {
  LOWER_LEFT_EXT: GLenum;
  ZERO_TO_ONE_EXT: GLenum;
  clipControlEXT(origin: GLenum, depth: GLenum): void;
}

interface ProvokingVertex {
  FIRST_VERTEX_CONVENTION_WEBGL: GLenum;
  provokingVertexWEBGL(mode: GLenum): void;
}

/** Each may be missing. */
export interface Extensions {
  multiDraw: WEBGL_multi_draw | null;
  parallelCompile: KHR_parallel_shader_compile | null;
  anisotropy: EXT_texture_filter_anisotropic | null;
  timerQueries: TimerQueries | null;
}

/** Safari names no GPU but "Apple GPU", and draws through ANGLE on Metal as Chromium on a Mac does. */
const ANGLE_ON_METAL = /\bMetal\b|^Apple GPU/;

/** Brings a context as close to WebGPU's conventions as its extensions allow, and finds what it can do. */
export function configure(gl: WebGL2RenderingContext): { features: Features; extensions: Extensions } {
  const clipControl = gl.getExtension("EXT_clip_control") as ClipControl | null;
  clipControl?.clipControlEXT(clipControl.LOWER_LEFT_EXT, clipControl.ZERO_TO_ONE_EXT);
  // Metal and Direct3D take flat varyings from the first vertex, and imitate OpenGL's last at great cost.
  const provoking = gl.getExtension("WEBGL_provoking_vertex") as ProvokingVertex | null;
  provoking?.provokingVertexWEBGL(provoking.FIRST_VERTEX_CONVENTION_WEBGL);
  // Asking is what lets float textures be drawn to.
  if (!gl.getExtension("EXT_color_buffer_float")) gl.getExtension("EXT_color_buffer_half_float");
  gl.disable(gl.DITHER);
  gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
  gl.pixelStorei(gl.UNPACK_COLORSPACE_CONVERSION_WEBGL, gl.NONE);

  // A count that a format lacks is rounded up, and attachments that round differently cannot be drawn to together.
  const allTake = (count: number, ...formats: GLenum[]): boolean =>
    count === 1 ||
    formats.every((format) =>
      (gl.getInternalformatParameter(gl.RENDERBUFFER, format, gl.SAMPLES) as Int32Array | null)?.includes(count),
    );
  const samples = [4, 2].find((count) => allTake(count, gl.RGBA8, gl.DEPTH_COMPONENT32F)) ?? 1;
  const sizeLimits = [gl.MAX_TEXTURE_SIZE, gl.MAX_CUBE_MAP_TEXTURE_SIZE, gl.MAX_RENDERBUFFER_SIZE];
  const viewportLimits = (gl.getParameter(gl.MAX_VIEWPORT_DIMS) as Int32Array | null) ?? [];

  const extensions: Extensions = {
    multiDraw: gl.getExtension("WEBGL_multi_draw"),
    parallelCompile: gl.getExtension("KHR_parallel_shader_compile"),
    anisotropy: gl.getExtension("EXT_texture_filter_anisotropic"),
    timerQueries: gl.getExtension("EXT_disjoint_timer_query_webgl2") as TimerQueries | null,
  };
  const features: Features = {
    shaderLanguage: "glsl",
    preciseDepth: Boolean(clipControl),
    multiDraw: Boolean(extensions.multiDraw),
    costlyRanges: ANGLE_ON_METAL.test(rendererOf(gl)),
    multisampledDepth: "resolve",
    samples,
    maxTextureSize: Math.min(...sizeLimits.map((limit) => gl.getParameter(limit) as number), ...viewportLimits),
    maxBufferSize: MAX_BUFFER_SIZE,
    maxStorageSize: 0,
    maxWorkgroups: 0,
  };
  return { features, extensions };
}
