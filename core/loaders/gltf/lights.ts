import { DirLight } from "../../lights/dir-light";
import { PointLight } from "../../lights/point-light";
import { SpotLight } from "../../lights/spot-light";
import type { SceneObject } from "../../objects/scene-object";
import { MAX_LIGHTS } from "../../store/layout";
import type { Asset } from "./asset";

const DEGREES = 180 / Math.PI;

/** Makes a light of KHR_lights_punctual, which follows its node and goes out when that is hidden. */
export function addLight({ json, model, context }: Asset, index: number, node: SceneObject): void {
  const info = json.extensions?.KHR_lights_punctual?.lights?.[index];
  if (!info) throw new Error(`a node has the light ${index}, which is out of range`);
  if (model.scene.store.lights.size >= MAX_LIGHTS) {
    return context.warn(`some of its lights are left out: a scene has ${MAX_LIGHTS} at most`);
  }
  const { type, color = [1, 1, 1], intensity = 1, range, spot = {} } = info;
  const { innerConeAngle = 0, outerConeAngle = Math.PI / 4 } = spot;
  const cone = { innerAngle: innerConeAngle * DEGREES, outerAngle: outerConeAngle * DEGREES };
  const cfg = { space: "world", color, range, quadraticAttenuation: 1, ...cone } as const;
  const light = new { directional: DirLight, point: PointLight, spot: SpotLight }[type](model, cfg);

  const follow = (): void => {
    const matrix = node.worldMatrix;
    const forward = matrix.subarray(8, 11).map((x) => -x);
    if ("pos" in light) light.pos = matrix.subarray(12, 15);
    if ("dir" in light && forward.some(Boolean)) light.dir = forward;
    // Under pi lux a white matt surface has a luminance of 1, which is what a light of intensity 1 gives it here.
    light.intensity = node.visible ? intensity / Math.PI : 0;
  };
  follow();
  node.on("boundary", follow);
  node.on("visible", follow);
  node.on("destroyed", () => light.destroy());
}
