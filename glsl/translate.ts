import type * as NagaModule from "naga-wasm";
import { blankComments } from "./declarations";
import { checkPortability } from "./portability";
import { globalPattern, tidyGlsl } from "./tidy";
import { drawEntryPoints, errorAt } from "./wgsl-source";

export { needsWebGpu, pruneWgsl } from "./wgsl-source";

/** Passed in, so that nothing here makes a bundle load it. */
export type Naga = Pick<typeof NagaModule, "parseWgsl" | "validate" | "writeGlsl">;

type Write = (stage: "vertex" | "fragment", entryPoint: string) => string;

/** An entry point that reads every override, to show that each reaches GLSL under its own name. */
const PROBE = "probeOverrides";

/** Throws naga's report if the shader is not valid WGSL. */
export function validateWgsl(naga: Naga, wgsl: string): void {
  withModule(naga, wgsl, () => undefined);
}

/**
 * Translates each vertex and fragment entry point to GLSL ES 3.00.
 * An `override` becomes a line `const TYPE NAME=VALUE;`, so one translation serves every variant. Binding B of group G
 * is named `_bindG_B`, inside the block `_blockG_B` if it is a buffer. Errors point at `wgsl:LINE:COLUMN`.
 */
export function translate(naga: Naga, wgsl: string): Record<string, string> {
  validateWgsl(naga, wgsl);
  checkPortability(wgsl);

  // naga refuses overrides and folds constants, but leaves variables alone.
  const overrides = new Map<string, number>();
  const source = blankComments(wgsl).replace(/\boverride(\s+(\w+)[^;]*;)/g, (_, rest: string, name: string, at) => {
    if (!/:\s*(bool|[iuf]32)\s*=\s*(true|false|-?[\d.][\w.+-]*)\s*;/.test(rest)) {
      throw errorAt(wgsl, at, `override ${name} needs a type and a literal value, as in "${name}: f32 = 1.0"`);
    }
    overrides.set(name, at);
    return `var<private>${rest}`;
  });
  const names = [...overrides.keys()];
  const probe = `\n@fragment fn ${PROBE}() { ${names.map((name) => `_ = ${name};`).join("")} }`;

  return withModule(naga, source + probe, (write) => {
    const probed = write("fragment", PROBE);
    for (const [name, at] of overrides) {
      if (globalPattern(name).test(probed)) continue;
      throw errorAt(wgsl, at, `override ${name} loses its name in GLSL; give it one that nothing else has`);
    }
    const entries = drawEntryPoints(wgsl).map(({ stage, name }) => {
      try {
        return [name, tidyGlsl(write(stage, name), names)];
      } catch (error) {
        const at = source.search(new RegExp(`\\bfn\\s+${name}\\b`));
        throw errorAt(wgsl, at, `${name} cannot be translated to GLSL: ${(error as Error).message}`);
      }
    });
    return Object.fromEntries(entries) as Record<string, string>;
  });
}

function withModule<T>(naga: Naga, wgsl: string, use: (write: Write) => T): T {
  const handles: { free(): void }[] = [];
  try {
    const module = naga.parseWgsl(wgsl);
    handles.push(module);
    const info = naga.validate(module);
    handles.push(info);
    return use((stage, entryPoint) => naga.writeGlsl(module, info, { version: "300 es", stage, entryPoint }));
  } catch (error) {
    const { formatted } = error as Partial<NagaModule.NagaError>;
    throw formatted ? new Error(formatted) : error;
  } finally {
    for (const handle of handles) handle.free();
  }
}
