import { probeContext } from "../../../backends/webgl2/probe";

/** xeogl's names for the limits, and WebGL's. */
const LIMITS = {
  DEPTH_BUFFER_BITS: "DEPTH_BITS",
  MAX_TEXTURE_SIZE: "MAX_TEXTURE_SIZE",
  MAX_CUBE_MAP_SIZE: "MAX_CUBE_MAP_TEXTURE_SIZE",
  MAX_RENDERBUFFER_SIZE: "MAX_RENDERBUFFER_SIZE",
  MAX_TEXTURE_UNITS: "MAX_COMBINED_TEXTURE_IMAGE_UNITS",
  MAX_TEXTURE_IMAGE_UNITS: "MAX_TEXTURE_IMAGE_UNITS",
  MAX_VERTEX_ATTRIBS: "MAX_VERTEX_ATTRIBS",
  MAX_VERTEX_UNIFORM_VECTORS: "MAX_VERTEX_UNIFORM_VECTORS",
  MAX_FRAGMENT_UNIFORM_VECTORS: "MAX_FRAGMENT_UNIFORM_VECTORS",
  MAX_VARYING_VECTORS: "MAX_VARYING_VECTORS",
};

/** Extensions of WebGL 1 that pages ask for. WebGL2 has them built in, and so does not list them. */
const BUILT_IN = [
  ...["ANGLE_instanced_arrays", "EXT_blend_minmax", "EXT_frag_depth", "EXT_sRGB", "EXT_shader_texture_lod"],
  ...["OES_element_index_uint", "OES_standard_derivatives", "OES_texture_float", "OES_texture_half_float"],
  ...["OES_texture_half_float_linear", "OES_vertex_array_object", "WEBGL_depth_texture", "WEBGL_draw_buffers"],
];

/** What `WEBGL_INFO` holds. The limits, such as `MAX_TEXTURE_SIZE`, are undefined without WebGL2. */
export interface ContextInfo {
  WEBGL: boolean;
  SUPPORTED_EXTENSIONS: Record<string, boolean>;
  ANTIALIAS?: boolean;
  FS_MAX_FLOAT_PRECISION?: string;
  DEPTH_BUFFER_BITS?: number;
  [limit: `MAX_${string}`]: number | undefined;
}

function readInfo(): ContextInfo {
  const facts = probeContext(Object.values(LIMITS));
  if (!facts) return { WEBGL: false, SUPPORTED_EXTENSIONS: {} };
  return {
    WEBGL: true,
    SUPPORTED_EXTENSIONS: Object.fromEntries([...BUILT_IN, ...facts.extensions].map((name) => [name, true])),
    ANTIALIAS: facts.antialias,
    // WebGL2 requires it.
    FS_MAX_FLOAT_PRECISION: "highp",
    ...Object.fromEntries(Object.entries(LIMITS).map(([key, name]) => [key, facts.parameters[name]])),
  };
}

function readOnDemand(): ContextInfo {
  const info = {};
  let read: ContextInfo | undefined;
  for (const key of ["WEBGL", "SUPPORTED_EXTENSIONS", "ANTIALIAS", "FS_MAX_FLOAT_PRECISION", ...Object.keys(LIMITS)]) {
    Object.defineProperty(info, key, {
      enumerable: true,
      get: () => Reflect.get((read ??= readInfo()), key),
      set: (value) => Reflect.set((read ??= readInfo()), key, value),
    });
  }
  return info as ContextInfo;
}

/** What the browser's WebGL2 offers, whichever backend draws. The browser is asked when a member is first read. */
export const WEBGL_INFO: ContextInfo = readOnDemand();
