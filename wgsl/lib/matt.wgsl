// Shading for surfaces that have one colour and no metal. It is exact for Lambert materials. In a draft it stands in
// for rough dielectrics too: their highlight is one number and not three, and they mirror nothing.
#include "shading.wgsl"

// What a dielectric reflects head on.
const DIELECTRIC = 0.04;

struct MattPoint {
  albedo: vec3f,
  roughness: f32,
  position: vec3f,
  normal: vec3f,
  isShadowed: bool,
}

// The light that leaves a material whichever way it faces, and then its roughness.
fn mattGlow(material: u32, color: vec3f, isWhite: bool) -> vec4f {
  let own = readMaterial(material, EMISSIVE_AND_ROUGHNESS);
  if (isPhysical()) {
    return vec4f(mix(color, vec3f(1.0), DIELECTRIC) * lighting.ambient, own.a);
  }
  let glow = readMaterial(material, AMBIENT_AND_REFLECTIVITY).rgb * lighting.ambient + own.rgb;
  return vec4f(select(glow, lighting.ambient, isWhite), own.a);
}

// Schlick's Fresnel term, and that times GGX with Hammon's visibility ("PBR Diffuse Lighting for GGX+Smith
// Microsurfaces", 2017). The cosines of the half vector follow from the others, without the vector.
fn dielectricLobe(alpha: f32, nDotL: f32, nDotV: f32, lDotV: f32) -> vec2f {
  let scale = inverseSqrt(max(2.0 + 2.0 * lDotV, 1e-4));
  let nDotH = min((nDotL + nDotV) * scale, 1.0);
  let m = 1.0 - (1.0 + lDotV) * scale;
  let fresnel = DIELECTRIC + (1.0 - DIELECTRIC) * (m * m) * (m * m) * m;
  let d = nDotH * nDotH * (alpha * alpha - 1.0) + 1.0;
  return vec2f(fresnel, fresnel * 0.5 * alpha * alpha / (d * d * mix(2.0 * nDotL * nDotV, nDotL + nDotV, alpha)));
}

fn beamOnMatt(index: u32, point: MattPoint, toEye: vec3f) -> vec3f {
  let beam = directionalBeam(index);
  let nDotL = saturate(dot(point.normal, beam.toLight));
  var color = point.albedo;
  if (isPhysical()) {
    let lobe = dielectricLobe(point.roughness * point.roughness, nDotL, max(dot(point.normal, toEye), 1e-3), dot(beam.toLight, toEye));
    color = color * (1.0 - lobe.x) + lobe.y;
  }
  var share = nDotL;
  if (SHADOWED_LIGHTS != 0u && ((SHADOWED_LIGHTS >> index) & 1u) != 0u) {
    if (point.isShadowed && nDotL > 0.0) {
      share *= unshadowed(index, point.position, point.normal, beam.toLight);
    }
  }
  return color * beam.color * share;
}

// For up to three directional lights, and no others.
fn illuminateMatt(point: MattPoint) -> vec3f {
  let toEye = towardEye(point.position);
  var color = vec3f(0.0);
  if (DIRECTIONAL_LIGHTS > 0u) { color += beamOnMatt(0u, point, toEye); }
  if (DIRECTIONAL_LIGHTS > 1u) { color += beamOnMatt(1u, point, toEye); }
  if (DIRECTIONAL_LIGHTS > 2u) { color += beamOnMatt(2u, point, toEye); }
  if (LIGHT_MAP) {
    color += mix(point.albedo, vec3f(1.0), select(0.0, DIELECTRIC, isPhysical())) * irradianceAt(point.normal);
  }
  return color;
}
