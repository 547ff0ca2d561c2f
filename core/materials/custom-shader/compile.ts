/** From a user's sources to a device's shader. All of it loads with the first CustomShader, and naga only on need. */
import type { BindGroupLayout, Device, Shader } from "../../../backends/device";
import * as layouts from "../../render/layouts";
import { IN_PICK, MODE_ROW_ID } from "../../store/layout";
import type { Linked } from "./link";
import type { Naga } from "./naga";
import { type GivenSource, readSource } from "./sources";

export { UniformValues } from "./uniform-values";

export interface GivenSources {
  wgsl?: GivenSource;
  vertex?: GivenSource;
  fragment?: GivenSource;
}

const getNaga = async (): Promise<Naga> => (await import("./naga")).loadNaga();

export async function linkSources(given: GivenSources): Promise<Linked> {
  const roles = (["wgsl", "vertex", "fragment"] as const).filter((role) => given[role]);
  const reading = Promise.all(roles.map((role) => readSource(role, given[role] as GivenSource)));
  if (given.wgsl) {
    const [[source], { linkWgsl }] = await Promise.all([reading, import("./link-wgsl")]);
    return linkWgsl(source);
  }
  const [sources, { linkGlsl }, naga] = await Promise.all([reading, import("./link-glsl"), getNaga()]);
  return linkGlsl(naga, Object.fromEntries(roles.map((role, i) => [role, sources[i]])));
}

/** The bind group of a shader's uniforms and textures. Either stage may read them. */
export function layoutOf({ interface: { textures } }: Linked): BindGroupLayout {
  const image = { type: "texture", sampleType: "float" } as const;
  return [layouts.UNIFORM, ...textures.flatMap(() => [image, layouts.SAMPLER])];
}

/** Translates for WebGL2, which also checks the code. */
export async function toGlsl(linked: Linked): Promise<Shader["code"]> {
  const [naga, { translate }] = await Promise.all([getNaga(), import("../../../glsl/translate")]);
  try {
    return translate(naga, linked.wgsl);
  } catch (error) {
    throw linked.explain((error as Error).message);
  }
}

/** Gives the shader in the device's language, once it is known to compile. */
export async function compile(linked: Linked, layout: BindGroupLayout, device: Device): Promise<Shader> {
  const isNative = device.features.shaderLanguage === "wgsl";
  const shader = { label: "custom", code: isNative ? linked.wgsl : await toGlsl(linked) };
  if (!isNative) return shader;
  // The browser checks the whole module for any pipeline, and that of picking is the cheapest.
  const trial = device.createRenderPipeline({
    ...{
      label: "trial",
      isCustom: true,
      shader,
      vertex: "richVertex",
      fragment: "flatFragment",
      targets: ["rgba8unorm"],
    },
    constants: { ROW_FLAG: IN_PICK, MODE: MODE_ROW_ID },
    bindGroups: [layouts.SCENE_GROUP, layouts.CUSTOM_LIGHTING_GROUP, layouts.VARIANT_GROUP, layout],
    vertexBuffers: [layouts.PLAIN_VERTICES, layouts.ROW_PER_VERTEX, layouts.RICH_VERTICES],
  });
  try {
    await trial.prepare();
    return shader;
  } catch (error) {
    throw linked.explain((error as Error).message);
  } finally {
    trial.destroy();
  }
}
