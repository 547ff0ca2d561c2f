import { blankComments, type Declaration, joinDeclarations, keepReachable, splitDeclarations } from "./declarations";

export interface EntryPoint {
  stage: "vertex" | "fragment";
  name: string;
}

/** Entry points and overrides have no name here: a pipeline may ask for any of them, so they always stay. */
function removableName(text: string): string | undefined {
  if (/@(vertex|fragment|compute)\b/.test(text)) return undefined;
  return /^(?:@\w+\s*(?:\([^)]*\))?\s*)*(?:fn|struct|const|alias|var)\b\s*(?:<[^>]*>)?\s*(\w+)/.exec(text)?.[1];
}

/** The entry points and overrides of a shader, and all that they use. */
export function usedDeclarations(wgsl: string): Declaration[] {
  return keepReachable(splitDeclarations(blankComments(wgsl)), removableName);
}

/** The same shader without comments and unused declarations. A blank line parts the declarations, and only those. */
export function pruneWgsl(wgsl: string): string {
  return joinDeclarations(usedDeclarations(wgsl).map(({ text }) => text));
}

/** GLSL ES 3.00 has neither compute shaders nor multisampled textures. */
export function needsWebGpu(wgsl: string): boolean {
  return usedDeclarations(wgsl).some(({ text }) => /@compute\b|\btexture_(depth_)?multisampled_2d\b/.test(text));
}

export function drawEntryPoints(wgsl: string): EntryPoint[] {
  return [...blankComments(wgsl).matchAll(/@(vertex|fragment)\b[^{]*?\bfn\s+(\w+)/g)].map(([, stage, name]) => ({
    stage: stage as EntryPoint["stage"],
    name,
  }));
}

/** An error that points into a shader as naga's do, with `wgsl:LINE:COLUMN`. */
export function errorAt(wgsl: string, offset: number, message: string): Error {
  const lines = wgsl.slice(0, offset).split("\n");
  return new Error(`wgsl:${lines.length}:${lines[lines.length - 1].length + 1}: ${message}`);
}
