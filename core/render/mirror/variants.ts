import type { BindGroup, Buffer, Constants, Device } from "../../../backends/device";
import { type MaterialVariant, identify } from "../../store/material-variant";
import { MAX_MAPS } from "../../store/layout";
import type { Store } from "../../store/store";
import type { CustomProgram, FresnelRole, MapBinding, MapRole } from "../../store/types";
import type { Bindings } from "../bindings";
import { VARIANT_GROUP } from "../layouts";
import { packUniforms, sizeOfUniforms } from "../uniforms";
import { Cache } from "./cache";
import type { Textures } from "./textures";

const COLOR_ROLES: readonly MapRole[] = ["base", "emissive", "specular", "ambient", "sheenColor"];
const FRESNEL_ROLES: readonly FresnelRole[] = ["diffuse", "specular", "emissive", "alpha", "reflectivity"];
const HALF_WAY_TO_SRGB = Math.sqrt(2.2);
const NO_FRESNEL = { edgeColor: [1, 1, 1], centerColor: [1, 1, 1], edgeBias: 0, centerBias: 1, power: 1 };

interface Slot {
  key: string;
  map: MapBinding;
  roles: MapRole[];
}

/** Whether a role reads red, green or blue as something other than a colour. Alpha is never encoded. */
function readsData({ maps }: MaterialVariant, role: MapRole): boolean {
  return !COLOR_ROLES.includes(role) && maps.some(([name, { channel }]) => name === role && channel !== 3);
}

function colorMapOf({ maps }: MaterialVariant, { roles }: Slot): MapBinding | undefined {
  return maps.find(([role]) => roles.includes(role) && COLOR_ROLES.includes(role))?.[1];
}

/** Roles that read one texture in one way share a slot, as metal and roughness often do. */
function slotsOf(variant: MaterialVariant): Slot[] {
  const slots: Slot[] = [];
  for (const [role, map] of variant.maps) {
    const key = [identify(map.texture), identify(map.transform), Boolean(map.secondUv)].join();
    const slot = slots.find((each) => each.key === key);
    if (slot) slot.roles.push(role);
    else if (slots.length < MAX_MAPS) slots.push({ key, map, roles: [role] });
  }
  // Colours are filtered after decoding, and data as it is, so an image that is both takes two slots if there is room.
  for (const slot of [...slots]) {
    const data = slot.roles.filter((role) => readsData(variant, role));
    const color = colorMapOf(variant, slot);
    if (!color || color.encoded === false || data.length === 0 || slots.length === MAX_MAPS) continue;
    slots.push({ ...slot, roles: data });
    slot.roles = slot.roles.filter((role) => !data.includes(role));
  }
  return slots;
}

/** Tells wgsl/lib/maps.wgsl where a variant's maps are. */
export function mapConstantsOf(variant: MaterialVariant): Constants {
  const slots = slotsOf(variant);
  const constants: Record<string, number | boolean> = {
    MAP_COUNT: slots.length,
    FRESNELS: variant.fresnels.length > 0,
  };
  for (const [role, { channel = 0 }] of variant.maps) {
    const slot = slots.findIndex((each) => each.roles.includes(role));
    constants[`MAP_${role.replace(/[A-Z]/g, "_$&").toUpperCase()}`] = slot < 0 ? -1 : slot * 4 + channel;
  }
  return constants;
}

interface Bound {
  buffer: Buffer;
  group: BindGroup | null;
  /** What the group was made for. */
  stamp: string;
  destroy(): void;
}

/** The bind groups of variants that have maps, Fresnels or a custom program. */
export class Variants {
  private readonly bound = new Cache<string | CustomProgram, Bound>();
  private stamp = "";

  constructor(
    private readonly device: Device,
    private readonly store: Store,
    private readonly textures: Textures,
    private readonly bindings: Bindings,
  ) {}

  /** Frees the variants and the textures that nothing uses any more. */
  sync(): void {
    const { batching, settings, surfaceVersion } = this.store;
    const { backgroundImage, lightMap, reflectionMap, gammaInput, gammaFactor } = settings;
    const shared = [backgroundImage, lightMap?.texture, reflectionMap?.texture];
    const stamp = [batching.version, surfaceVersion, gammaInput, gammaFactor, ...shared.map(identify)].join();
    if (stamp === this.stamp) return;
    this.stamp = stamp;
    const used = new Set<unknown>(shared);
    for (const { traits } of batching.batches) {
      const { key, maps, custom } = traits.variant;
      for (const thing of [key, custom, ...maps.map(([, map]) => map.texture), ...(custom?.textures ?? [])])
        used.add(thing);
    }
    this.bound.keepOnly(used);
    this.textures.keepOnly(used);
  }

  group(variant: MaterialVariant): BindGroup {
    const bound = this.bound.obtain(variant.key, () => this.allocate(sizeOfUniforms("MaterialVariant")));
    if (bound.group && bound.stamp === this.stamp) return bound.group;
    const slots = slotsOf(variant);
    this.device.writeBuffer(bound.buffer, 0, this.pack(variant, slots));
    const maps = Array.from({ length: MAX_MAPS }, (_, i) => {
      const isNormal = slots[i]?.roles.some((role) => /normal/i.test(role));
      return this.textures.bindings(
        slots[i]?.map.texture,
        isNormal ? "flat" : "white",
        i < slots.length && this.isSrgb(variant, slots[i]),
      );
    });
    bound.stamp = this.stamp;
    return (bound.group = this.bindings.group(VARIANT_GROUP, [bound.buffer, ...maps.flat()]));
  }

  customGroup(custom: CustomProgram): BindGroup {
    if (this.bound.get(custom)?.buffer.size !== custom.uniforms.byteLength) this.bound.drop(custom);
    const bound = this.bound.obtain(custom, () => this.allocate(custom.uniforms.byteLength));
    const stamp = `${this.stamp} ${custom.version}`;
    if (bound.group && bound.stamp === stamp) return bound.group;
    this.device.writeBuffer(bound.buffer, 0, custom.uniforms);
    const maps = custom.textures.flatMap((texture) => this.textures.bindings(texture, "white"));
    bound.stamp = stamp;
    return (bound.group = this.bindings.group(custom.layout, [bound.buffer, ...maps]));
  }

  private allocate(size: number): Bound {
    const buffer = this.device.createBuffer({ label: "variant", size, usage: ["uniform"] });
    return { buffer, group: null, stamp: "", destroy: () => buffer.destroy() };
  }

  /** The exponent that decodes a slot's colours. */
  private gammaOf(variant: MaterialVariant, slot: Slot): number {
    const { gammaInput, gammaFactor } = this.store.settings;
    const color = colorMapOf(variant, slot);
    return color && (color.encoded ?? gammaInput) ? gammaFactor : 1;
  }

  /** Whether filtering a slot as sRGB comes nearer to filtering light than leaving it as it is. */
  private isSrgb(variant: MaterialVariant, slot: Slot): boolean {
    return this.gammaOf(variant, slot) > HALF_WAY_TO_SRGB && !slot.roles.some((role) => readsData(variant, role));
  }

  private pack(variant: MaterialVariant, slots: Slot[]): Uint8Array {
    return packUniforms("MaterialVariant", {
      slots: slots.map((slot) => {
        const { map } = slot;
        const [a, b, c, d, e, f] = Array.from(map.transform ?? [1, 0, 0, 0, 1, 0]);
        const isSrgb = this.isSrgb(variant, slot) && this.textures.get(map.texture, true)?.format === "rgba8unorm-srgb";
        return {
          u: [a, b, c, map.secondUv ? 1 : 0],
          v: [d, e, f, this.gammaOf(variant, slot)],
          isSrgb: Number(isSrgb),
        };
      }),
      fresnels: FRESNEL_ROLES.map((role) => {
        const fresnel = variant.fresnels.find(([name]) => name === role)?.[1] ?? NO_FRESNEL;
        const { edgeColor, centerColor, edgeBias, centerBias, power } = fresnel;
        return { edgeColor, centerColor, edgeBias, centerBias, power };
      }),
    });
  }
}
