#include "shading.wgsl"

// Where each role finds its map: four times the slot plus the channel, or -1 for none.
override MAP_BASE: i32 = -1;
override MAP_ALPHA: i32 = -1;
override MAP_NORMAL: i32 = -1;
override MAP_OCCLUSION: i32 = -1;
override MAP_EMISSIVE: i32 = -1;
override MAP_METALLIC: i32 = -1;
override MAP_ROUGHNESS: i32 = -1;
override MAP_SPECULAR: i32 = -1;
override MAP_SPECULAR_STRENGTH: i32 = -1;
override MAP_AMBIENT: i32 = -1;
override MAP_REFLECTIVITY: i32 = -1;
override MAP_CLEARCOAT: i32 = -1;
override MAP_CLEARCOAT_ROUGHNESS: i32 = -1;
override MAP_CLEARCOAT_NORMAL: i32 = -1;
override MAP_SHEEN_COLOR: i32 = -1;
override MAP_SHEEN_ROUGHNESS: i32 = -1;
override MAP_TRANSMISSION: i32 = -1;
override MAP_THICKNESS: i32 = -1;
override MAP_ANISOTROPY: i32 = -1;
override MAP_IRIDESCENCE: i32 = -1;
override MAP_IRIDESCENCE_THICKNESS: i32 = -1;
override MAP_COUNT: i32 = 0;
override FRESNELS: bool = false;

struct MapSlot {
  // The two rows of its transform. The first ends with 1 to read the second coordinates.
  u: vec4f,
  // The second ends with the exponent that decodes a colour.
  v: vec4f,
  // 1 if the GPU decodes it from sRGB, so as to filter light and not its encoding.
  isSrgb: f32,
}

struct Fresnel {
  edgeColor: vec3f,
  edgeBias: f32,
  centerColor: vec3f,
  centerBias: f32,
  power: f32,
}

struct MaterialVariant {
  slots: array<MapSlot, MAX_MAPS>,
  // Diffuse, specular, emissive, alpha and reflectivity.
  fresnels: array<Fresnel, 5>,
}

@group(2) @binding(0) var<uniform> variant: MaterialVariant;
@group(2) @binding(1) var map0: texture_2d<f32>;
@group(2) @binding(2) var mapSampler0: sampler;
@group(2) @binding(3) var map1: texture_2d<f32>;
@group(2) @binding(4) var mapSampler1: sampler;
@group(2) @binding(5) var map2: texture_2d<f32>;
@group(2) @binding(6) var mapSampler2: sampler;
@group(2) @binding(7) var map3: texture_2d<f32>;
@group(2) @binding(8) var mapSampler3: sampler;
@group(2) @binding(9) var map4: texture_2d<f32>;
@group(2) @binding(10) var mapSampler4: sampler;
@group(2) @binding(11) var map5: texture_2d<f32>;
@group(2) @binding(12) var mapSampler5: sampler;
@group(2) @binding(13) var map6: texture_2d<f32>;
@group(2) @binding(14) var mapSampler6: sampler;
@group(2) @binding(15) var map7: texture_2d<f32>;
@group(2) @binding(16) var mapSampler7: sampler;

// Each slot is sampled once, however many roles share it.
var<private> texels: array<vec4f, MAX_MAPS>;

fn slotUv(slot: i32, uvs: vec4f) -> vec2f {
  let uv = vec3f(mix(uvs.xy, uvs.zw, variant.slots[slot].u.w), 1.0);
  return vec2f(dot(variant.slots[slot].u.xyz, uv), dot(variant.slots[slot].v.xyz, uv));
}

fn sampleMaps(uvs: vec4f) {
  if (MAP_COUNT > 0) { texels[0] = textureSample(map0, mapSampler0, slotUv(0, uvs)); }
  if (MAP_COUNT > 1) { texels[1] = textureSample(map1, mapSampler1, slotUv(1, uvs)); }
  if (MAP_COUNT > 2) { texels[2] = textureSample(map2, mapSampler2, slotUv(2, uvs)); }
  if (MAP_COUNT > 3) { texels[3] = textureSample(map3, mapSampler3, slotUv(3, uvs)); }
  if (MAP_COUNT > 4) { texels[4] = textureSample(map4, mapSampler4, slotUv(4, uvs)); }
  if (MAP_COUNT > 5) { texels[5] = textureSample(map5, mapSampler5, slotUv(5, uvs)); }
  if (MAP_COUNT > 6) { texels[6] = textureSample(map6, mapSampler6, slotUv(6, uvs)); }
  if (MAP_COUNT > 7) { texels[7] = textureSample(map7, mapSampler7, slotUv(7, uvs)); }
}

fn slotOf(map: i32) -> i32 {
  return max(map, 0) / 4;
}

fn mapNumber(map: i32) -> f32 {
  return select(1.0, texels[slotOf(map)][max(map, 0) % 4], map >= 0);
}

// IEC 61966-2-1.
fn encodeSrgb(color: vec3f) -> vec3f {
  return mix(color * 12.92, 1.055 * pow(max(color, vec3f(1e-9)), vec3f(1.0 / 2.4)) - 0.055, step(vec3f(0.0031308), color));
}

// The scene's gamma decides what a colour means, so the sRGB curve is undone once it has served the filter.
fn storedTexel(map: i32) -> vec4f {
  let texel = texels[slotOf(map)];
  return vec4f(mix(texel.rgb, encodeSrgb(texel.rgb), variant.slots[slotOf(map)].isSrgb), texel.a);
}

fn mapColor(map: i32) -> vec4f {
  if (map < 0) {
    return vec4f(1.0);
  }
  let texel = storedTexel(map);
  return vec4f(pow(max(texel.rgb, vec3f(1e-9)), vec3f(variant.slots[slotOf(map)].v.w)), texel.a);
}

// The tangent, the bitangent and the normal. Tangents that are not given come from how the coordinates change across
// the screen, and are zero if they do not. The bitangent points up the image, against v.
fn tangentFrame(surface: Surface, uv: vec2f, given: vec4f) -> mat3x3f {
  let du = vec2f(dpdx(uv.x), dpdy(uv.x));
  let dv = vec2f(dpdx(uv.y), dpdy(uv.y));
  let normal = surface.smoothNormal;
  let across = dpdx(surface.position);
  let down = dpdy(surface.position);
  let handedness = sign(du.x * dv.y - du.y * dv.x);
  let isGiven = abs(given.w) > 0.5;
  let alongU = select((across * dv.y - down * dv.x) * handedness, given.xyz, isGiven);
  let alongV = (down * du.x - across * du.y) * handedness;
  let tangent = alongU - normal * dot(normal, alongU);
  if (dot(tangent, tangent) < 1e-36) {
    return mat3x3f(vec3f(0.0), vec3f(0.0), normal);
  }
  let side = cross(normal, normalize(tangent));
  return mat3x3f(normalize(tangent), -side * sign(select(dot(side, alongV), -given.w, isGiven)), normal);
}

fn mapNormal(map: i32, surface: Surface, uvs: vec4f, given: vec4f, scale: f32) -> vec3f {
  let axes = tangentFrame(surface, slotUv(slotOf(map), uvs), given);
  if (dot(axes[0], axes[0]) == 0.0) {
    return surface.smoothNormal;
  }
  return normalize(axes * ((texels[slotOf(map)].xyz * 2.0 - 1.0) * vec3f(scale, scale, 1.0)));
}

// KHR_materials_anisotropy: the way that reflections are stretched, and how far.
fn mapStretch(surface: Surface, material: u32, uvs: vec4f, given: vec4f) -> vec4f {
  let own = readMaterial(material, SURFACE_ANISOTROPY);
  var mapped = vec3f(1.0, 0.0, 1.0);
  var uv = uvs.xy;
  if (MAP_ANISOTROPY >= 0) {
    mapped = texels[slotOf(MAP_ANISOTROPY)].xyz * vec3f(2.0, 2.0, 1.0) - vec3f(1.0, 1.0, 0.0);
    uv = slotUv(slotOf(MAP_ANISOTROPY), uvs);
  }
  let turned = vec3f(own.x * mapped.x - own.y * mapped.y, own.y * mapped.x + own.x * mapped.y, 0.0);
  let direction = tangentFrame(surface, uv, given) * turned;
  let stretch = direction - surface.normal * dot(surface.normal, direction);
  if (dot(stretch, stretch) < 1e-12) {
    // With no direction it is isotropic, and any tangent will do.
    return vec4f(normalize(cross(surface.normal, select(vec3f(1.0, 0.0, 0.0), vec3f(0.0, 1.0, 0.0), abs(surface.normal.x) > 0.5))), 0.0);
  }
  return vec4f(normalize(stretch), own.z * mapped.z);
}

fn fresnelColor(index: i32, facing: f32) -> vec3f {
  let fresnel = variant.fresnels[index];
  let share = saturate((facing - fresnel.edgeBias) / (fresnel.centerBias - fresnel.edgeBias));
  return mix(fresnel.edgeColor, fresnel.centerColor, pow(max(share, 1e-6), fresnel.power));
}

fn applyMaps(plain: Surface, material: u32, uvs: vec4f, tangent: vec4f) -> Surface {
  sampleMaps(uvs);
  var surface = plain;
  let base = mapColor(MAP_BASE);
  surface.color *= base.rgb;
  surface.alpha *= base.a * mapNumber(MAP_ALPHA);
  surface.emissive *= mapColor(MAP_EMISSIVE).rgb;
  surface.specular *= mapColor(MAP_SPECULAR).rgb;
  surface.ambient *= mapColor(MAP_AMBIENT).rgb;
  surface.metallic *= mapNumber(MAP_METALLIC);
  surface.roughness *= mapNumber(MAP_ROUGHNESS);
  surface.specularStrength *= mapNumber(MAP_SPECULAR_STRENGTH);
  surface.reflectivity *= mapNumber(MAP_REFLECTIVITY);
  surface.clearcoat *= mapNumber(MAP_CLEARCOAT);
  surface.clearcoatRoughness *= mapNumber(MAP_CLEARCOAT_ROUGHNESS);
  surface.sheen *= vec4f(mapColor(MAP_SHEEN_COLOR).rgb, mapNumber(MAP_SHEEN_ROUGHNESS));
  surface.transmission *= mapNumber(MAP_TRANSMISSION);
  surface.thickness *= mapNumber(MAP_THICKNESS);
  surface.iridescence *= mapNumber(MAP_IRIDESCENCE);
  surface.filmThickness *= vec3f(1.0, 1.0, mapNumber(MAP_IRIDESCENCE_THICKNESS));
  if (MAP_OCCLUSION >= 0) {
    surface.occlusion = mix(1.0, mapNumber(MAP_OCCLUSION), readMaterial(material, SURFACE_COAT).y);
  }
  if (MAP_NORMAL >= 0) {
    surface.normal = mapNormal(MAP_NORMAL, surface, uvs, tangent, readMaterial(material, SURFACE_COAT).x);
  }
  if (MAP_CLEARCOAT_NORMAL >= 0) {
    surface.clearcoatNormal = mapNormal(MAP_CLEARCOAT_NORMAL, surface, uvs, tangent, 1.0);
  }
  if (ANISOTROPY) {
    let stretch = mapStretch(surface, material, uvs, tangent);
    surface.stretch = stretch.xyz;
    surface.anisotropy = stretch.w;
  }
  if (FRESNELS) {
    let facing = abs(dot(towardEye(surface.position), surface.normal));
    surface.color *= fresnelColor(0, facing);
    surface.specular *= fresnelColor(1, facing);
    surface.emissive *= fresnelColor(2, facing);
    surface.alpha *= fresnelColor(3, facing).r;
    surface.reflectivity *= fresnelColor(4, facing).r;
  }
  return surface;
}
