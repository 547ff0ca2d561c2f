/** The shaders in wgsl/ by file name, as glsl/plugin.mjs serves them. */
declare module "shaders:wgsl" {
  const shaders: Record<string, import("../backends/device").Shader>;
  export default shaders;
}

/** The same in GLSL, without those that only WebGPU can run. */
declare module "shaders:glsl" {
  const shaders: Record<string, import("../backends/device").Shader>;
  export default shaders;
}

/** Where the members lie in each struct that a built-in shader binds as `var<uniform>`, by the struct's name. */
declare module "shaders:layouts" {
  export interface MemberLayout {
    /** In bytes, from the start of the struct that holds the member. */
    offset: number;
    /** The scalar type. It says nothing of a struct, whose members have their own. */
    type: "f32" | "i32" | "u32";
    /** The scalars of one element, with a matrix's padding: 3 for a `vec3f`, 12 for a `mat3x3f`. */
    count: number;
    /** Of an array: the bytes from one element to the next, and the number of elements. */
    stride?: number;
    length?: number;
    /** Of a struct, or an array of structs. */
    members?: Record<string, MemberLayout>;
  }

  export interface StructLayout {
    /** In bytes. */
    size: number;
    members: Record<string, MemberLayout>;
  }

  const layouts: Record<string, StructLayout>;
  export default layouts;
}

/** The text of `wgsl/<path>.wgsl` with all that it includes, used or not, a declaration a line. */
declare module "shaders:source/*" {
  const text: string;
  export default text;
}
