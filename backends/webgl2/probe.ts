/** What a context of this browser offers. */
export interface ContextFacts {
  antialias: boolean;
  extensions: string[];
  parameters: Record<string, number>;
}

/**
 * Opens a context just to ask it, and gives it up again, as a page may have only a few. Null without WebGL2.
 *
 * @param names Of the constants to give to `getParameter`.
 */
export function probeContext(names: readonly string[]): ContextFacts | null {
  const gl = globalThis.document?.createElement("canvas").getContext("webgl2");
  if (!gl) return null;
  const facts = {
    antialias: gl.getContextAttributes()?.antialias ?? false,
    extensions: gl.getSupportedExtensions() ?? [],
    parameters: Object.fromEntries(names.map((name) => [name, gl.getParameter(Reflect.get(gl, name))])),
  };
  gl.getExtension("WEBGL_lose_context")?.loseContext();
  return facts;
}
