/** The GPU and driver behind a context, as far as the browser tells. */
export function rendererOf(gl: WebGL2RenderingContext): string {
  const renderer = gl.getParameter(gl.RENDERER) as string;
  // Firefox tells the name outright, and warns of the extension.
  const names = renderer === "WebKit WebGL" && gl.getExtension("WEBGL_debug_renderer_info");
  return names ? (gl.getParameter(names.UNMASKED_RENDERER_WEBGL) as string) : renderer;
}

/** For a bug report: the GPU behind a WebGL2 context, or with none the one that WebGPU offers. */
export async function describeHardware(gl: WebGL2RenderingContext | null): Promise<string> {
  const describe = (name: string, texels: number): string => `${name || "unnamed"}; textures up to ${texels} a side`;
  if (gl) return describe(rendererOf(gl), gl.getParameter(gl.MAX_TEXTURE_SIZE) as number);
  const adapter = await navigator.gpu.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) return "unknown";
  const { vendor, architecture, description } = adapter.info;
  const name = [...new Set([vendor, architecture, description])].join(" ").trim();
  return describe(name, adapter.limits.maxTextureDimension2D);
}
