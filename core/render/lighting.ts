import type { BindGroup, Constants, Texture } from "../../backends/device";
import { mulMat4 } from "../math/matrix";
import { MAX_LIGHTS, MAX_SHADOW_MAPS } from "../store/layout";
import type { EnvironmentMap } from "../store/types";
import type { Gpu } from "./gpu";
import { LIGHTING_GROUP } from "./layouts";
import { type WorldLight, isDirectional } from "./lights";
import type { ShadowView } from "./shadow-views";
import type { View } from "./view";

const LIGHTS_AT = 12;
const LIGHT_FLOATS = 20;
const MAPS_AT = LIGHTS_AT + MAX_LIGHTS * LIGHT_FLOATS;
const MAP_FLOATS = 20;

const floats = new Float32Array(MAPS_AT + MAX_SHADOW_MAPS * MAP_FLOATS);
const words = new Uint32Array(floats.buffer);

const MAP_FROM_CLIP = [0.5, 0, 0, 0, 0, -0.5, 0, 0, 0, 0, 1, 0, 0.5, 0.5, 0, 1];

/** The lights of a frame, as wgsl/lib/lights.wgsl takes them. */
export interface Lighting {
  constants: Constants;
  group: BindGroup;
}

/** @param shadowMaps Has a layer for each of `shadows`. */
export function bindLighting(
  gpu: Gpu,
  view: View,
  lights: readonly WorldLight[],
  shadows: readonly ShadowView[],
  shadowMaps: Texture,
): Lighting {
  const { settings } = gpu.store;
  const { lightMap, reflectionMap } = settings;
  floats.fill(0, 0, LIGHTS_AT);
  for (const { kind, color } of gpu.store.lights.values()) {
    if (kind === "ambient") for (let i = 0; i < 3; i++) floats[i] += color[i];
  }
  const hasAmbient = floats[0] + floats[1] + floats[2] > 0;
  const describe = (map: EnvironmentMap | null): number[] => [
    map?.intensity ?? 0,
    map?.encoded ? settings.gammaFactor : 1,
  ];
  const reflection = gpu.textures.get(reflectionMap?.texture);
  const givenLevels = reflectionMap?.texture.levels.length ?? 1;
  // A plain cube has only its own mipmaps to stand for roughness, of which the smallest are too coarse to use.
  const roughestLevel = givenLevels > 1 ? givenLevels - 1 : Math.max(0, Math.log2(reflection?.width ?? 1) - 1);
  floats.set([roughestLevel, ...describe(lightMap), ...describe(reflectionMap), Number(givenLevels === 1)], 3);

  lights.forEach((light, i) => packLight(light, LIGHTS_AT + i * LIGHT_FLOATS, view, shadows));
  shadows.forEach((shadow, i) => packShadow(shadow.view, MAPS_AT + i * MAP_FLOATS, view, shadowMaps.width));
  const used = shadows.length > 0 ? MAPS_AT + shadows.length * MAP_FLOATS : LIGHTS_AT + lights.length * LIGHT_FLOATS;
  const group = gpu.bindings.group(LIGHTING_GROUP, [
    gpu.bindings.uniform(floats.subarray(0, used), floats.byteLength),
    shadowMaps,
    gpu.device.createSampler({ magFilter: "linear", minFilter: "linear", compare: "greater-equal" }),
    ...gpu.textures.bindings(lightMap?.texture, "black cube"),
    ...gpu.textures.bindings(reflectionMap?.texture, "black cube"),
  ]);
  const directional = lights.filter(isDirectional).length;
  const constants = {
    DIRECTIONAL_LIGHTS: directional,
    LOCAL_LIGHTS: lights.length - directional,
    AMBIENT_LIGHT: hasAmbient,
    SHADOWED_LIGHTS: lights.reduce((bits, light, i) => bits + (light.data.shadow ? 2 ** i : 0), 0),
    LIGHT_MAP: gpu.textures.get(lightMap?.texture) !== null,
    REFLECTION_MAP: reflection !== null,
  };
  return { constants, group };
}

function packLight(light: WorldLight, at: number, { eye }: View, shadows: readonly ShadowView[]): void {
  const { kind, color, attenuation = [0, 0, 0], range = 0, cone, shadow } = light.data;
  const fades = attenuation[0] + attenuation[1] + attenuation[2] > 0;
  for (let i = 0; i < 3; i++) {
    floats[at + i] = color[i];
    floats[at + 4 + i] = -light.direction[i];
    floats[at + 8 + i] = kind === "directional" ? 0 : light.position[i] - eye[i];
    floats[at + 12 + i] = fades ? attenuation[i] : Number(i === 0);
  }
  floats[at + 3] = shadow?.intensity ?? 0;
  words[at + 7] = Math.max(
    0,
    shadows.findIndex((each) => each.light === light),
  );
  floats[at + 11] = range > 0 ? 1 / range : 0;
  words[at + 15] = shadows.filter((each) => each.light === light).length;
  const [inner, outer] = kind === "spot" && cone ? [Math.cos(cone[0]), Math.cos(cone[1])] : [-1, -2];
  floats[at + 16] = 1 / Math.max(1e-3, inner - outer);
  floats[at + 17] = -outer * floats[at + 16];
}

function packShadow(shadow: View, at: number, { eye }: View, layerSize: number): void {
  const matrix = Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...eye.map((x, i) => x - shadow.eye[i]), 1);
  mulMat4(shadow.clipFromRelative, matrix, matrix);
  floats.set(mulMat4(MAP_FROM_CLIP, matrix, matrix), at);
  const texelSize = shadow.pixelSizeAt(0);
  floats.set([texelSize, shadow.pixelSizeAt(1) - texelSize, shadow.width / layerSize, 1 / layerSize], at + 16);
}
