/** The shaders in wgsl/ by file name, as glsl/plugin.mjs serves them, but for occlusion culling's. */
declare module "shaders:wgsl" {
  const shaders: Record<string, import("../backends/device").Shader>;
  export default shaders;
}

/** The same in GLSL, without those that only WebGPU can run. */
declare module "shaders:glsl" {
  const shaders: Record<string, import("../backends/device").Shader>;
  export default shaders;
}

/** "shaders:wgsl-culling" and "shaders:glsl-culling": those of occlusion culling. */
declare module "shaders:*-culling" {
  const shaders: Record<string, import("../backends/device").Shader>;
  export default shaders;
}

/** The text of `wgsl/<path>.wgsl` with all that it includes, used or not, a declaration a line. */
declare module "shaders:source/*" {
  const text: string;
  export default text;
}
