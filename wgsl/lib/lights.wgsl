#include "view.wgsl"

// Directional lights come first in the list, then point and spot lights.
override DIRECTIONAL_LIGHTS: u32 = 0u;
override LOCAL_LIGHTS: u32 = 0u;
override AMBIENT_LIGHT: bool = false;
// A bit for each light that casts shadows.
override SHADOWED_LIGHTS: u32 = 0u;
// Off in a draft, which takes one comparison.
override SOFT_SHADOWS: bool = true;
override LIGHT_MAP: bool = false;
override REFLECTION_MAP: bool = false;

struct Light {
  color: vec3f,
  // How much its shadows take away.
  shadow: f32,
  // Against the way that it shines.
  backward: vec3f,
  firstMap: u32,
  position: vec3f,
  inverseRange: f32,
  attenuation: vec3f,
  mapCount: u32,
  // Turns the cosine of the angle from its axis into 0 outside its cone and 1 within: a scale and an offset.
  cone: vec2f,
}

struct ShadowMap {
  // To 0..1 across the map, and depth.
  mapFromRelative: mat4x4f,
  // What a texel covers at the light, and how much more for each unit from it.
  texelSize: vec2f,
  // The share of its layer that it fills, and the size of a texel in the layer.
  extent: f32,
  texel: f32,
}

struct Lighting {
  ambient: vec3f,
  // The last level of the reflection map.
  roughestLevel: f32,
  // The intensity of each map, and the exponent that decodes it.
  lightMap: vec2f,
  reflectionMap: vec2f,
  // 1 where a Phong material mirrors the reflection map, 0 where it reflects it as paint would.
  mirror: f32,
  lights: array<Light, MAX_LIGHTS>,
  maps: array<ShadowMap, MAX_SHADOW_MAPS>,
}

@group(1) @binding(0) var<uniform> lighting: Lighting;
@group(1) @binding(1) var shadowMaps: texture_depth_2d_array;
@group(1) @binding(2) var shadowSampler: sampler_comparison;
@group(1) @binding(3) var lightMap: texture_cube<f32>;
@group(1) @binding(4) var lightMapSampler: sampler;
@group(1) @binding(5) var reflectionMap: texture_cube<f32>;
@group(1) @binding(6) var reflectionSampler: sampler;

// Nine comparisons, each of which the hardware filters over four texels.
fn filterShadow(index: u32, place: vec3f) -> f32 {
  let extent = lighting.maps[index].extent;
  let texel = lighting.maps[index].texel;
  // Beyond the farthest caster, the depth must still win over an empty texel.
  let depth = max(place.z, 1e-20);
  if (!SOFT_SHADOWS) {
    return textureSampleCompareLevel(shadowMaps, shadowSampler, place.xy * extent, index, depth);
  }
  var sum = 0.0;
  for (var i = 0; i < 9; i++) {
    let uv = place.xy * extent + vec2f(f32(i % 3 - 1), f32(i / 3 - 1)) * texel;
    sum += textureSampleCompareLevel(shadowMaps, shadowSampler, uv, index, depth);
  }
  return sum / 9.0;
}

// The share of a light that reaches a point, by the first of its maps that holds it: the finest cascade, or a cube's face.
fn unshadowed(light: u32, position: vec3f, normal: vec3f, toLight: vec3f) -> f32 {
  let first = lighting.lights[light].firstMap;
  let distance = length(lighting.lights[light].position - position);
  let cosine = saturate(dot(normal, toLight));
  // Moving off the surface by a few texels, most where the light grazes it, keeps it from shadowing itself.
  let lift = normal * (0.5 + 2.0 * sqrt(1.0 - cosine * cosine)) + toLight * 0.5;
  for (var index = first; index < first + lighting.lights[light].mapCount; index++) {
    let texelSize = dot(lighting.maps[index].texelSize, vec2f(1.0, distance));
    let projected = lighting.maps[index].mapFromRelative * vec4f(position + lift * texelSize, 1.0);
    let place = projected.xyz / projected.w;
    let border = 2.0 * lighting.maps[index].texel / lighting.maps[index].extent;
    if (projected.w > 0.0 && all(abs(place.xy - 0.5) < vec2f(0.5 - border))) {
      return mix(1.0, filterShadow(index, place), lighting.lights[light].shadow);
    }
  }
  return 1.0;
}

struct Beam {
  toLight: vec3f,
  color: vec3f,
}

fn directionalBeam(index: u32) -> Beam {
  return Beam(lighting.lights[index].backward, lighting.lights[index].color);
}

// The range and the cone fade as KHR_lights_punctual has them.
fn localBeam(index: u32, position: vec3f) -> Beam {
  let light = lighting.lights[index];
  let distance = max(length(light.position - position), 1e-6);
  let toLight = (light.position - position) / distance;
  let reach = distance * light.inverseRange;
  let inCone = saturate(dot(toLight, light.backward) * light.cone.x + light.cone.y);
  let fade = saturate(1.0 - reach * reach * reach * reach) * inCone * inCone;
  return Beam(toLight, light.color * fade / dot(light.attenuation, vec3f(1.0, distance, distance * distance)));
}

fn decodeMap(texel: vec3f, map: vec2f) -> vec3f {
  if (map.y == 1.0) {
    return texel * map.x;
  }
  return pow(max(texel, vec3f(1e-9)), vec3f(map.y)) * map.x;
}

fn irradianceAt(normal: vec3f) -> vec3f {
  if (!LIGHT_MAP) {
    return vec3f(0.0);
  }
  return decodeMap(textureSampleLevel(lightMap, lightMapSampler, normal, 0.0).rgb, lighting.lightMap);
}

fn reflectionAt(normal: vec3f, toEye: vec3f, roughness: f32) -> vec3f {
  if (!REFLECTION_MAP) {
    return vec3f(0.0);
  }
  // A rough surface's lobe leans towards its normal.
  let direction = mix(reflect(-toEye, normal), normal, roughness * roughness * roughness);
  let texel = textureSampleLevel(reflectionMap, reflectionSampler, direction, roughness * lighting.roughestLevel);
  return decodeMap(texel.rgb, lighting.reflectionMap);
}
