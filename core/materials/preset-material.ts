import type { ComponentConfig } from "../component/component";
import { type Kind, oneOf } from "../component/kinds";
import { property } from "../component/property";
import type { Draft } from "../component/write-json";
import { StyleMaterial } from "./material";

/** Named sets of property values. */
export type Presets<Config> = Record<string, Omit<Config, keyof PresetMaterialConfig>>;

export interface PresetMaterialConfig extends ComponentConfig {
  /** The values to start from. The rest of the config overrides them. */
  preset?: string;
}

function presetsOf(material: object): Record<string, object> {
  return (material.constructor as unknown as { presets: Record<string, object> }).presets;
}

const presetName: Kind<string> = (value, material) => oneOf(...Object.keys(presetsOf(material)))(value, material);

/** A style whose class has a static `presets`. An application may add its own to them. */
export abstract class PresetMaterial<Config extends PresetMaterialConfig> extends StyleMaterial<Config> {
  /** The name of the preset last chosen. Choosing another sets every property that it holds. */
  @property(presetName, "default") declare preset: string;

  override init(cfg: Config): void {
    if (cfg.preset === this.preset) this._applyPreset(cfg);
    super.init(cfg);
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    // Also those at their defaults, which the preset would otherwise replace.
    for (const name in presetsOf(this)[this.preset]) draft[name] = Reflect.get(this, name);
  }

  /** @internal */
  override _changed(name?: string): void {
    if (name === "preset") this._applyPreset({});
    super._changed();
  }

  private _applyPreset(overrides: object): void {
    for (const [name, value] of Object.entries(presetsOf(this)[this.preset])) {
      if (Reflect.get(overrides, name) === undefined) Reflect.set(this, name, value);
    }
  }
}
