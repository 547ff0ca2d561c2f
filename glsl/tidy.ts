import { joinDeclarations, keepReachable, splitDeclarations } from "./declarations";
import { flattenStructs } from "./structs/flatten";

/** The WebGL2 adapter sets `_clipControl` where depth may stay in 0..1. Y is always flipped. */
const CLIP_CONTROL = "const bool _clipControl=false;";
const NAGA_CLIP_DEPTH = "gl_Position.z * 2.0 - gl_Position.w";

/** naga writes every struct, function and constant into every stage, also those that the stage cannot compile. */
function removableName(text: string): string | undefined {
  const name = /^(?:struct|const \w+|\w+(?:\[\d+\])?(?= \w+\()) (\w+) ?[({[=]/.exec(text)?.[1];
  return name === "main" ? undefined : name;
}

/** Gives bindings the same name in both stages, so that the stages share them. */
function nameBindings(glsl: string): string {
  return glsl
    .replace(/uniform \w+ (\{[^}]*_group_(\d+)_binding_(\d+))/g, "uniform _block$2_$3$1")
    .replace(/\b_group_(\d+)_binding_(\d+)_[vf]s\b/g, "_bind$1_$2");
}

/** Matches the global that naga makes of an override. It appends "_" to a name that ends in a digit or is reserved. */
export function globalPattern(override: string): RegExp {
  return new RegExp(`^(bool|int|uint|float) (${override}_?) = `, "m");
}

/** naga's copies of the variable become constants too, so that a browser drops the branches that it turns off. */
function makeConstant(glsl: string, override: string): string {
  return glsl
    .replace(globalPattern(override), "const $1 $2=")
    .replace(new RegExp(`\\w+ _e\\d+ = ${override}_?;`, "g"), "const $&");
}

/** Makes naga's output valid GLSL ES 3.00, with overrides as constants and without structs. */
export function tidyGlsl(nagaOutput: string, overrides: readonly string[]): string {
  const glsl = nameBindings(nagaOutput)
    .replace(/^#version.*/, CLIP_CONTROL)
    .replaceAll(NAGA_CLIP_DEPTH, `_clipControl ? gl_Position.z : ${NAGA_CLIP_DEPTH}`)
    // Only outputs may be invariant.
    .replace("invariant gl_FragCoord;", "");
  const used = keepReachable(splitDeclarations(overrides.reduce(makeConstant, glsl)), removableName);
  return `#version 300 es\n\n${joinDeclarations(flattenStructs(used.map(({ text }) => text)))}`;
}
