import type { BindGroup, Binding, Constants, Texture } from "../../backends/device";
import type { EnvironmentMap } from "../store/types";
import type { Frame } from "./frame";
import { type TextureHandle, toBinding } from "./frame-graph";
import { CUSTOM_LIGHTING_GROUP, LIGHTING_GROUP } from "./layouts";
import { type WorldLight, isDirectional } from "./lights";
import type { UniformValues } from "./uniforms";
import type { View } from "./view";

const TRILINEAR = { magFilter: "linear", minFilter: "linear", mipmapFilter: "linear" } as const;

/** The shadow maps of a frame. */
export interface ShadowMaps {
  texture: Texture;
  /** For each of its layers: the light, the handle, and the `ShadowMap` of wgsl/lib/lights.wgsl. */
  layers: readonly { light: WorldLight; handle: TextureHandle; uniforms: UniformValues }[];
}

/** The lights of a frame, as wgsl/lib/lights.wgsl takes them. With none, it serves a shader that only has the bindings. */
export class Lighting {
  /** Shared with the copies that `withDepthLayers` and `withBackdrop` make, and filled in when a draw first needs it. */
  private bound: { bindings?: Binding[] } = {};
  private depthLayers: readonly TextureHandle[] = [];
  private backdrop: TextureHandle | null = null;

  constructor(
    private readonly frame: Frame,
    private readonly lights: readonly WorldLight[] = [],
    private readonly shadows: ShadowMaps | null = null,
  ) {}

  /** What a pass that uses it reads. */
  get reads(): TextureHandle[] {
    return [
      ...(this.shadows?.layers.map(({ handle }) => handle) ?? []),
      ...this.depthLayers,
      ...(this.backdrop ? [this.backdrop] : []),
    ];
  }

  get constants(): Constants {
    const { lights, shadows } = this;
    const { textures, store } = this.frame.gpu;
    const directional = lights.filter(isDirectional).length;
    return {
      DIRECTIONAL_LIGHTS: directional,
      LOCAL_LIGHTS: lights.length - directional,
      AMBIENT_LIGHT: this.ambient.some((channel) => channel > 0),
      SHADOWED_LIGHTS: lights.reduce((bits, light, i) => bits + (shadows && light.data.shadow ? 2 ** i : 0), 0),
      SOFT_SHADOWS: !(shadows && this.frame.isDraft),
      LIGHT_MAP: textures.get(store.settings.lightMap?.texture) !== null,
      REFLECTION_MAP: textures.get(store.settings.reflectionMap?.texture) !== null,
    };
  }

  /** The same lights, with the two depths of wgsl/lib/depth-layers.wgsl. */
  withDepthLayers(second: TextureHandle, third: TextureHandle): Lighting {
    const copy = this.copy();
    copy.depthLayers = [second, third];
    return copy;
  }

  /** The same lights, with the picture that wgsl/lib/refraction.wgsl reads. */
  withBackdrop(backdrop: TextureHandle): Lighting {
    const copy = this.copy();
    copy.backdrop = backdrop;
    return copy;
  }

  /** Call while the graph records. */
  group(isForCustomShader: boolean): BindGroup {
    const { bindings, textures, device } = this.frame.gpu;
    const common = (this.bound.bindings ??= this.bind());
    if (isForCustomShader) return bindings.group(CUSTOM_LIGHTING_GROUP, common);
    const [blank] = textures.bindings(null, "white");
    const pictures = [this.depthLayers[0], this.depthLayers[1], this.backdrop].map((each) => toBinding(each ?? blank));
    return bindings.group(LIGHTING_GROUP, [...common, ...pictures, device.createSampler(TRILINEAR)]);
  }

  private copy(): Lighting {
    const copy = new Lighting(this.frame, this.lights, this.shadows);
    copy.bound = this.bound;
    copy.depthLayers = this.depthLayers;
    copy.backdrop = this.backdrop;
    return copy;
  }

  private get ambient(): number[] {
    const colors = [...this.frame.store.lights.values()].filter(({ kind }) => kind === "ambient");
    return [0, 1, 2].map((channel) => colors.reduce((sum, { color }) => sum + color[channel], 0));
  }

  private bind(): Binding[] {
    const { frame, shadows } = this;
    const { device, textures, store, noShadowMaps } = frame.gpu;
    const { lightMap, reflectionMap, gammaFactor } = store.settings;
    const describe = (map: EnvironmentMap | null): number[] => [map?.intensity ?? 0, map?.encoded ? gammaFactor : 1];
    const givenLevels = reflectionMap?.texture.levels.length ?? 1;
    const reflectionWidth = textures.get(reflectionMap?.texture)?.width ?? 1;
    const casters = shadows?.layers.map(({ light }) => light) ?? [];
    const uniforms = frame.uniforms("Lighting", {
      ambient: this.ambient,
      // A plain cube has only its own mipmaps to stand for roughness, of which the smallest are too coarse to use.
      roughestLevel: givenLevels > 1 ? givenLevels - 1 : Math.max(0, Math.log2(reflectionWidth) - 1),
      lightMap: describe(lightMap),
      reflectionMap: describe(reflectionMap),
      mirror: Number(givenLevels === 1),
      lights: this.lights.map((light) => lightUniforms(light, frame.view, casters)),
      ...(shadows && { maps: shadows.layers.map((layer) => layer.uniforms) }),
    });
    return [
      uniforms,
      shadows?.texture ?? noShadowMaps,
      device.createSampler({ magFilter: "linear", minFilter: "linear", compare: "greater-equal" }),
      ...textures.bindings(lightMap?.texture, "black cube"),
      ...textures.bindings(reflectionMap?.texture, "black cube"),
    ];
  }
}

/** @param casters The light of each shadow map. A light's maps lie together. */
function lightUniforms(light: WorldLight, { eye }: View, casters: readonly WorldLight[]): UniformValues {
  const { kind, color, attenuation, range = 0, cone, shadow } = light.data;
  const [inner, outer] = kind === "spot" && cone ? [Math.cos(cone[0]), Math.cos(cone[1])] : [-1, -2];
  const coneScale = 1 / Math.max(1e-3, inner - outer);
  return {
    color: [color[0], color[1], color[2]],
    shadow: shadow?.intensity ?? 0,
    backward: light.direction.map((x) => -x),
    position: light.position.map((x, axis) => (kind === "directional" ? 0 : x - eye[axis])),
    attenuation: attenuation && attenuation[0] + attenuation[1] + attenuation[2] > 0 ? attenuation : [1, 0, 0],
    inverseRange: range > 0 ? 1 / range : 0,
    cone: [coneScale, -outer * coneScale],
    firstMap: Math.max(0, casters.indexOf(light)),
    mapCount: casters.filter((caster) => caster === light).length,
  };
}
