import { WgslReflect } from "wgsl_reflect/wgsl_reflect.module.js";

const SCALAR_BYTES = 4;

/** The layout of each struct that a shader binds as a uniform, alone or in an array, by the struct's name. */
export function reflectLayouts(wgsl) {
  const types = new WgslReflect(wgsl).uniforms.map(({ type }) => (type.isArray ? type.format : type));
  const structs = types.filter(({ isStruct }) => isStruct);
  return Object.fromEntries(structs.map((struct) => [struct.name, { size: struct.size, members: membersOf(struct) }]));
}

function membersOf(struct) {
  return Object.fromEntries(struct.members.map(({ name, offset, type }) => [name, { offset, ...describe(type) }]));
}

function describe(type) {
  if (type.isArray) return { ...describe(type.format), stride: type.stride, length: type.count };
  const count = type.size / SCALAR_BYTES;
  if (type.isStruct) return { type: "f32", count, members: membersOf(type) };
  // As in "u32", "vec3u" or "vec3<u32>".
  const [, before, after] = /^([fiu])32$|([fiu])$/.exec(type.format?.name ?? type.name);
  return { type: `${before ?? after}32`, count };
}

/** Joins the layouts of shaders, given as `[file, layouts]`. One name must mean one layout. */
export function mergeLayouts(shaders) {
  const [merged, origins] = [{}, {}];
  for (const [file, layouts] of shaders) {
    for (const [name, layout] of Object.entries(layouts)) {
      if (name in merged && JSON.stringify(merged[name]) !== JSON.stringify(layout)) {
        throw new Error(`${origins[name]} and ${file} bind different uniform structs called ${name}; rename one`);
      }
      merged[name] = layout;
      origins[name] ??= file;
    }
  }
  return merged;
}
