/** What the figures were measured on. */
export async function describeHardware() {
  const gl = document.createElement("canvas").getContext("webgl2");
  const renderer = gl?.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL;
  const info = (await navigator.gpu?.requestAdapter())?.info;
  return {
    browser: navigator.userAgent,
    cores: navigator.hardwareConcurrency,
    webgl2: gl ? gl.getParameter(renderer ?? gl.RENDERER) : null,
    webgpu: info ? `${info.vendor} ${info.architecture} ${info.description}`.trim() : null,
  };
}
