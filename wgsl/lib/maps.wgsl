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
override MAP_COUNT: i32 = 0;
override FRESNELS: bool = false;

struct MapSlot {
  // The two rows of its transform. The first ends with 1 to read the second coordinates.
  u: vec4f,
  // The second ends with the exponent that decodes a colour.
  v: vec4f,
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

fn mapColor(map: i32) -> vec4f {
  if (map < 0) {
    return vec4f(1.0);
  }
  let texel = texels[slotOf(map)];
  return vec4f(pow(max(texel.rgb, vec3f(1e-9)), vec3f(variant.slots[slotOf(map)].v.w)), texel.a);
}

// Tangents that are not given come from how the coordinates change across the screen. Green points up the image, against v.
fn mapNormal(map: i32, surface: Surface, uvs: vec4f, given: vec4f, scale: f32) -> vec3f {
  let uv = slotUv(slotOf(map), uvs);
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
    return normal;
  }
  let side = cross(normal, normalize(tangent));
  let bent = texels[slotOf(map)].xyz * 2.0 - 1.0;
  return normalize((normalize(tangent) * bent.x - side * sign(select(dot(side, alongV), -given.w, isGiven)) * bent.y) * scale + normal * bent.z);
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
  if (MAP_OCCLUSION >= 0) {
    surface.occlusion = mix(1.0, mapNumber(MAP_OCCLUSION), readMaterial(material, SURFACE_COAT).y);
  }
  if (MAP_NORMAL >= 0) {
    surface.normal = mapNormal(MAP_NORMAL, surface, uvs, tangent, readMaterial(material, SURFACE_COAT).x);
  }
  if (MAP_CLEARCOAT_NORMAL >= 0) {
    surface.clearcoatNormal = mapNormal(MAP_CLEARCOAT_NORMAL, surface, uvs, tangent, 1.0);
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
