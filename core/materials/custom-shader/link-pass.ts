import engine from "shaders:source/custom/pass";
import type { Shader } from "../../../backends/device";

/** Joins an application's pass to wgsl/custom/pass.wgsl, in a device's language. naga is fetched only for GLSL. */
export async function linkPass(source: string, language: "wgsl" | "glsl"): Promise<Shader["code"]> {
  const wgsl = `${source}\n${engine}`;
  if (language === "wgsl") return wgsl;
  const [{ loadNaga }, { translate }] = await Promise.all([import("./naga"), import("../../../glsl/translate")]);
  return translate(await loadNaga(), wgsl);
}
