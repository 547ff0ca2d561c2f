import type { Asset } from "./asset";
import { GLTFCamera } from "./cameras";
import { addLight } from "./lights";
import type { NodeBuilder } from "./nodes";

/** Adds the lights that nodes carry, and returns their cameras. */
export function addAttachments(asset: Asset, { placed }: NodeBuilder): GLTFCamera[] {
  const { json, context, model, options } = asset;
  const cameras: GLTFCamera[] = [];
  placed.objects.forEach((object, i) => {
    const { camera, extensions } = json.nodes[placed.nodes[i]];
    if (camera !== undefined) cameras.push(new GLTFCamera(model, object, json.cameras[camera]));
    if (!extensions || options.ignoreLights) return;
    const light = json.extensions?.KHR_lights_punctual && extensions.KHR_lights_punctual;
    if (light) addLight(asset, light.light, object);
    if (extensions.KHR_materials_common) context.warn("the lights of KHR_materials_common are not used");
  });
  return cameras;
}
