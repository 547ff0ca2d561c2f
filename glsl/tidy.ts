import { keepReachable, splitDeclarations, squeeze, wordsOf } from "./declarations";
import { inlineTemporaries } from "./temporaries";

/** The WebGL2 adapter sets `_clipControl` where depth may stay in 0..1. Y is always flipped. */
const CLIP_CONTROL = "const bool _clipControl=false;";
const NAGA_CLIP_DEPTH = "gl_Position.z * 2.0 - gl_Position.w";

/** Structs, functions and constants may go when nothing uses them. */
function removableName(text: string): string | undefined {
  const name = /^(?:struct|const \w+|\w+(?:\[\d+\])?(?= ?\w+\()) ?\b(\w+)[({[=]/.exec(text)?.[1];
  return name === "main" ? undefined : name;
}

/** Gives bindings the same name in both stages, so that the stages share them, and shortens naga's other names. */
function rename(glsl: string): string {
  return glsl
    .replace(/uniform \w+ (\{[^}]*_group_(\d+)_binding_(\d+))/g, "uniform _block$2_$3 $1")
    .replace(/\b_group_(\d+)_binding_(\d+)_[vf]s\b/g, "_bind$1_$2")
    .replace(/\b_p2vs_location/g, "_in")
    .replace(/\b_vs2fs_location/g, "_vary")
    .replace(/\b_fs2p_location/g, "_out")
    .replace(/\b_tmp_return\b/g, "_result");
}

/** naga numbers locals across the whole module, which compresses badly. Within a function few need a number. */
function unnumberLocals(text: string): string {
  if (!text.includes("){")) return text;
  let result = text;
  for (const [, name, stem] of text.matchAll(/(?<!\breturn) ((\w+_)\d+)(?=[=,;)[])/g)) {
    if (!wordsOf(result).includes(stem)) result = result.replace(new RegExp(`(?<![.\\w])${name}\\b`, "g"), stem);
  }
  return result;
}

/** Matches the global that naga makes of an override. It appends "_" to a name that ends in a digit or is reserved. */
export function globalPattern(override: string): RegExp {
  return new RegExp(`^(bool|int|uint|float) ${override}_? = `, "m");
}

/** Makes naga's output valid GLSL ES 3.00, with overrides as constants and a declaration a line. */
export function tidyGlsl(nagaOutput: string, overrides: readonly string[]): string {
  let glsl = rename(nagaOutput)
    .replace(/^#version.*/, CLIP_CONTROL)
    .replaceAll(NAGA_CLIP_DEPTH, `_clipControl ? gl_Position.z : ${NAGA_CLIP_DEPTH}`)
    // Only outputs may be invariant.
    .replace("invariant gl_FragCoord;", "")
    .replace(/^smooth /gm, "");
  for (const name of overrides) glsl = glsl.replace(globalPattern(name), "const $&");
  const declarations = splitDeclarations(glsl).map(({ text, start }) => ({ text: squeeze(text), start }));
  const lines = keepReachable(declarations, removableName).map(({ text }) => text);
  return ["#version 300 es", ...inlineTemporaries(lines).map(unnumberLocals)].join("\n");
}
