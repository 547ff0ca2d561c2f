/** The shaders in wgsl/ by file name, as glsl/plugin.mjs serves them, but for those that sets.json names. */
declare module "shaders:wgsl" {
  const shaders: Record<string, import("../backends/device").Shader>;
  export default shaders;
}

/** The same in GLSL, without those that only WebGPU can run. */
declare module "shaders:glsl" {
  const shaders: Record<string, import("../backends/device").Shader>;
  export default shaders;
}

/** For each set of shaders in sets.json and each backend, a function that fetches the set. */
declare module "shaders:sets" {
  type Fetch = () => Promise<typeof import("shaders:wgsl")>;
  export type ShaderSet = keyof typeof import("./sets.json");
  const fetchers: Record<ShaderSet, Record<import("../backends/device").Backend, Fetch>>;
  export default fetchers;
}

/** The text of `wgsl/<path>.wgsl` with all that it includes, used or not, a declaration a line. */
declare module "shaders:source/*" {
  const text: string;
  export default text;
}
