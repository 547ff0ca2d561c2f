import type {
  CustomProgram,
  FresnelData,
  FresnelRole,
  MapBinding,
  MapRole,
  Shading,
  SurfaceData,
  Vector,
} from "./types";

/**
 * What of a surface cannot be a row in a table: its shader variant, its textures and its culling. Parts whose
 * variants have one key are drawn together, whatever their colours.
 *
 * Textures, transforms, Fresnels and custom programs count by identity, so they can be changed in place without
 * moving any part to another batch.
 */
export interface MaterialVariant {
  readonly key: string;
  readonly shading: Shading;
  readonly masked: boolean;
  readonly blended: boolean;
  readonly backfaces: boolean;
  readonly clockwise: boolean;
  readonly specularStrength: boolean;
  readonly clearcoat: boolean;
  readonly sheen: boolean;
  readonly transmission: boolean;
  readonly volume: boolean;
  readonly anisotropy: boolean;
  readonly iridescence: boolean;
  readonly maps: readonly (readonly [MapRole, MapBinding])[];
  readonly fresnels: readonly (readonly [FresnelRole, FresnelData])[];
  readonly custom: CustomProgram | null;
  /** Whether it has any of those three, or needs tangents, and so takes the larger shader. */
  readonly rich: boolean;
  /** Whether it looks nearly the same from every side, so that the matt shader can stand in for its own. */
  readonly matt: boolean;
}

const identities = new WeakMap<object, number>();
let identityCount = 0;

export function identify(thing: object | null | undefined): number {
  if (!thing) return 0;
  if (!identities.has(thing)) identities.set(thing, ++identityCount);
  return identities.get(thing) as number;
}

const plainVariants = new Map<string, MaterialVariant>();

function presentEntries<K extends string, V>(record: Partial<Record<K, V>> | undefined): [K, V][] {
  return record ? (Object.entries(record).filter(([, value]) => value) as [K, V][]) : [];
}

/** Lambert shading, or a rough dielectric that does not glow: what most building and CAD models are made of. */
function isMatt({ shading, roughness = 1, metallic = 0, specular, emissive }: SurfaceData): boolean {
  const greatest = (color: Vector = [0, 0, 0]): number => Math.max(color[0], color[1], color[2]);
  if (shading !== "metallic") return shading === "lambert";
  return roughness >= 0.5 && metallic <= 0.1 && greatest(specular) <= 0.08 && greatest(emissive) === 0;
}

export function variantOf(surface: SurfaceData): MaterialVariant {
  const { shading, alphaMode, clockwise = false, custom = null } = surface;
  const maps = presentEntries(surface.maps);
  const fresnels = presentEntries(surface.fresnels);
  const anisotropy = Boolean(surface.anisotropy);
  const iridescence = Boolean(surface.iridescence);
  const rich = anisotropy || maps.length > 0 || fresnels.length > 0 || custom !== null;
  const masked = alphaMode === "mask";
  const transmission = Boolean(surface.transmission);
  const volume = transmission && Boolean(surface.thickness);
  // The near side of a volume stands for the whole way through it.
  const backfaces = Boolean(surface.backfaces) && !volume;
  const blended = transmission || alphaMode === "blend";
  const specularStrength = (surface.specularStrength ?? 1) !== 1;
  const clearcoat = Boolean(surface.clearcoat);
  const sheen = Boolean(surface.sheenColor?.[0] || surface.sheenColor?.[1] || surface.sheenColor?.[2]);
  const matt = !(rich || masked || transmission || clearcoat || sheen || iridescence) && isMatt(surface);

  let key = `${shading} ${+masked}${+blended}${+backfaces}${+clockwise}${+clearcoat}${+sheen}${+transmission}${+specularStrength}${+matt}`;
  key += `${+volume}${+anisotropy}${+iridescence}`;
  for (const [role, { texture, transform, channel, secondUv, encoded }] of maps) {
    key += ` ${role}:${[identify(texture), identify(transform), channel, secondUv, encoded].join()}`;
  }
  for (const [role, fresnel] of fresnels) key += ` ${role}~${identify(fresnel)}`;
  if (custom) key += ` ${identify(custom)}`;

  const variant = plainVariants.get(key) ?? {
    ...{ key, shading, masked, blended, backfaces, clockwise, clearcoat, sheen, transmission },
    ...{ volume, anisotropy, iridescence, specularStrength, maps, fresnels, custom, rich, matt },
  };
  if (!rich) plainVariants.set(key, variant);
  return variant;
}
