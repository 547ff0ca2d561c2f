import { type Declaration, splitDeclarations } from "../../../glsl/declarations";
import { ATTRIBUTES } from "./value-types";

/**
 * Some of a user's code, in WGSL without comments. Beyond plain WGSL, its uniforms and textures have no bindings, and
 * it has `var<varying>`.
 */
export interface Unit {
  text: string;
  /** Put before its names, to keep them from the engine's and from those of other units. */
  prefix: string;
  /** The names that it shares with the engine, each with the engine's spelling. */
  shared: ReadonlyMap<string, string>;
  /** How the user spells the name of a variable or a member. */
  nameOf(wgslName: string): string;
  /** An error about a name at an offset of `text`, told in the user's source. */
  errorAt(offset: number, wgslName: string, cause: string): Error;
}

export interface NamedDeclaration extends Declaration {
  /** Empty for a directive. */
  name: string;
  /** Of a `var`: what stands in its angle brackets, and after its colon. */
  space?: string;
  type?: string;
}

export function declarationsIn(wgsl: string): NamedDeclaration[] {
  return splitDeclarations(wgsl).map((declaration) => {
    const bare = declaration.text.replace(ATTRIBUTES, "").trim();
    const [, space, name = "", type] =
      /^(?:fn|struct|const|alias|override|var\b(?:\s*<\s*(\w+)[^>]*>)?)\s*\b(\w+)\s*(?::([^;]*))?/.exec(bare) ?? [];
    return { ...declaration, name, space, type: /^var\b/.test(bare) ? type?.trim() : undefined };
  });
}
