/** What a GLSL shader finds declared. wgsl/custom/cubicvr.wgsl has the values and the bodies. */

export type Stage = "vertex" | "fragment";

const IN_BOTH = [
  ...["mat4 matrixProjection", "mat4 matrixModelView", "mat3 matrixNormal", "vec3 lightAmbient"],
  ...["vec3 materialColor", "vec3 materialDiffuse", "vec3 materialSpecular", "vec3 materialAmbient"],
  ...["float materialShininess", "float materialAlpha", "vec2 materialTexOffset"],
  ...["vec4 vertexPositionOut", "vec3 vertexNormalOut", "vec2 vertexTexCoordOut", "vec3 vertexColorOut"],
];

/** Those that start with `glsl_` stand for GLSL's `gl_` variables, which naga would make inputs and outputs. */
export const VARIABLES: Record<Stage, readonly string[]> = {
  vertex: [
    ...IN_BOTH,
    ...["vec3 vertexPosition", "vec3 vertexNormal", "vec2 vertexTexCoord", "vec3 vertexColor"],
    ...["mat4 matrixObject", "float glsl_PointSize"],
  ],
  fragment: [...IN_BOTH, "vec4 glsl_FragColor", "vec4 glsl_FragCoord", "bool glsl_FrontFacing"],
};

/** The material's own maps. Each is a function here, which `texture2D(map, uv)` calls. */
export const MAPS = ["textureColor", "textureAlpha", "textureNormal", "textureSpecular", "textureAmbient"];

export const FUNCTIONS: Record<Stage, readonly string[]> = {
  vertex: ["vec2 cubicvr_texCoord()", "vec4 cubicvr_transform()", "vec3 cubicvr_normal()", "void cubicvr_lighting()"],
  fragment: [
    "vec2 cubicvr_texCoord()",
    "vec4 cubicvr_color(vec2 uv)",
    "vec3 cubicvr_normal(vec2 uv)",
    "vec4 cubicvr_environment(vec4 color, vec3 normal, vec2 uv)",
    "vec4 cubicvr_lighting(vec4 color, vec3 normal, vec2 uv)",
    "vec4 cubicvr_depthPack(vec2 uv)",
    ...MAPS.map((map) => `vec4 ${map}(vec2 uv)`),
  ],
};

export const DEFINES = ["GL_ES", "GL_FRAGMENT_PRECISION_HIGH", "LIGHT_PERPIXEL", "OES_STANDARD_DERIVATIVES"];

/** The name in one of these declarations. */
export function nameIn(declaration: string): string {
  return declaration.split(/[ (]/)[1];
}
