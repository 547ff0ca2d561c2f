import type { BindGroup, Constants, Texture } from "../../backends/device";
import { MAX_LIGHTS, MAX_SHADOW_MAPS } from "../store/layout";
import type { EnvironmentMap } from "../store/types";
import type { Frame } from "./frame";
import { LIGHTING_GROUP } from "./layouts";
import { type WorldLight, isDirectional, placeLight } from "./lights";
import type { View } from "./view";

const LIGHTS_AT = 12;
const LIGHT_FLOATS = 20;
const MAPS_AT = LIGHTS_AT + MAX_LIGHTS * LIGHT_FLOATS;
const MAP_FLOATS = 20;

const floats = new Float32Array(MAPS_AT + MAX_SHADOW_MAPS * MAP_FLOATS);
const words = new Uint32Array(floats.buffer);

/** The shadow maps of a frame. */
export interface ShadowMaps {
  texture: Texture;
  /** The light of each layer. */
  lights: readonly WorldLight[];
  /** The `ShadowMap` of each layer. */
  floats: readonly number[];
}

/** The lights of a frame, as wgsl/lib/lights.wgsl takes them. With none, it serves a shader that only has the bindings. */
export class Lighting {
  readonly constants: Constants;
  readonly group: BindGroup;

  constructor(frame: Frame, lights: readonly WorldLight[] = [], shadows?: ShadowMaps | null) {
    const { bindings, device, textures, store, noShadowMaps } = frame.gpu;
    const { view } = frame.sight;
    const { lightMap, reflectionMap, gammaFactor } = store.settings;
    const { texture: maps = noShadowMaps, lights: casters = [], floats: mapFloats = [] } = shadows ?? {};
    const ambient = [0, 0, 0];
    for (const { kind, color } of store.lights.values()) {
      if (kind === "ambient") for (let i = 0; i < 3; i++) ambient[i] += color[i];
    }
    const describe = (map: EnvironmentMap | null): number[] => [map?.intensity ?? 0, map?.encoded ? gammaFactor : 1];
    const reflection = textures.get(reflectionMap?.texture);
    const givenLevels = reflectionMap?.texture.levels.length ?? 1;
    // A plain cube has only its own mipmaps to stand for roughness, of which the smallest are too coarse to use.
    const roughestLevel = givenLevels > 1 ? givenLevels - 1 : Math.max(0, Math.log2(reflection?.width ?? 1) - 1);
    const head = [
      ...ambient,
      roughestLevel,
      ...describe(lightMap),
      ...describe(reflectionMap),
      Number(givenLevels === 1),
    ];
    const length = casters.length > 0 ? MAPS_AT + mapFloats.length : LIGHTS_AT + lights.length * LIGHT_FLOATS;
    const used = floats.subarray(0, length);
    const followsView = lights.some((light) => light.data.space !== "world" || !isDirectional(light));
    let isSent = false;

    const uniforms = frame.uniform(floats.byteLength, () => {
      if (isSent && !followsView) return null;
      isSent = true;
      floats.set(head);
      for (let i = 0; i < lights.length; i++)
        packLight(placeLight(lights[i], view), LIGHTS_AT + i * LIGHT_FLOATS, view, casters);
      floats.set(mapFloats, MAPS_AT);
      return used;
    });
    this.group = bindings.group(LIGHTING_GROUP, [
      uniforms,
      maps,
      device.createSampler({ magFilter: "linear", minFilter: "linear", compare: "greater-equal" }),
      ...textures.bindings(lightMap?.texture, "black cube"),
      ...textures.bindings(reflectionMap?.texture, "black cube"),
    ]);
    const directional = lights.filter(isDirectional).length;
    this.constants = {
      DIRECTIONAL_LIGHTS: directional,
      LOCAL_LIGHTS: lights.length - directional,
      AMBIENT_LIGHT: ambient[0] + ambient[1] + ambient[2] > 0,
      SHADOWED_LIGHTS: lights.reduce((bits, light, i) => bits + (shadows && light.data.shadow ? 2 ** i : 0), 0),
      LIGHT_MAP: textures.get(lightMap?.texture) !== null,
      REFLECTION_MAP: reflection !== null,
    };
  }
}

function packLight(light: WorldLight, at: number, { eye }: View, casters: readonly WorldLight[]): void {
  const { kind, color, attenuation, range = 0, cone, shadow } = light.data;
  const fades = attenuation && attenuation[0] + attenuation[1] + attenuation[2] > 0;
  for (let i = 0; i < 3; i++) {
    floats[at + i] = color[i];
    floats[at + 4 + i] = -light.direction[i];
    floats[at + 8 + i] = kind === "directional" ? 0 : light.position[i] - eye[i];
    floats[at + 12 + i] = fades ? attenuation[i] : Number(i === 0);
  }
  floats[at + 3] = shadow?.intensity ?? 0;
  floats[at + 11] = range > 0 ? 1 / range : 0;
  // A light's maps lie together.
  words[at + 7] = Math.max(0, casters.indexOf(light));
  words[at + 15] = casters.lastIndexOf(light) + 1 - words[at + 7];
  const inner = kind === "spot" && cone ? Math.cos(cone[0]) : -1;
  const outer = kind === "spot" && cone ? Math.cos(cone[1]) : -2;
  floats[at + 16] = 1 / Math.max(1e-3, inner - outer);
  floats[at + 17] = -outer * floats[at + 16];
}
