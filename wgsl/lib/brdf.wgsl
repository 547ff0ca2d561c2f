// The terms of the glTF 2.0 specification's appendix B. Each leaves out a factor of 1 / pi, as lights leave out pi.

fn fresnelSchlick(f0: vec3f, f90: f32, cosine: f32) -> vec3f {
  let m = 1.0 - cosine;
  let m2 = m * m;
  return f0 + (vec3f(f90) - f0) * (m2 * m2 * m);
}

// The GGX distribution (Walter et al., 2007) times the height-correlated Smith visibility (Heitz, 2014).
fn specularGgx(roughness: f32, nDotH: f32, nDotL: f32, nDotV: f32) -> f32 {
  let alpha = max(roughness * roughness, 0.003);
  let a2 = alpha * alpha;
  let d = nDotH * nDotH * (a2 - 1.0) + 1.0;
  let smith = nDotL * sqrt(nDotV * nDotV * (1.0 - a2) + a2) + nDotV * sqrt(nDotL * nDotL * (1.0 - a2) + a2);
  return 0.5 * a2 / max(d * d * smith, 1e-12);
}

// The same with two roughnesses (Burley, 2012; Heitz, 2014), as KHR_materials_anisotropy sets them. The vectors are
// in the frame of the stretch: along it, across it, and the normal.
fn specularStretched(roughness: f32, anisotropy: f32, halfway: vec3f, toLight: vec3f, toEye: vec3f) -> f32 {
  let across = max(roughness * roughness, 0.003);
  let alphas = vec3f(mix(across, 1.0, anisotropy * anisotropy), across, 1.0);
  let slope = halfway / alphas;
  let d = dot(slope, slope);
  let smith = saturate(toLight.z) * length(toEye * alphas) + max(toEye.z, 1e-3) * length(toLight * alphas);
  return 0.5 / max(alphas.x * alphas.y * d * d * smith, 1e-12);
}

// Estevez and Kulla's sheen distribution (2017) times Neubelt and Pettineo's visibility (2013).
fn sheenCharlie(roughness: f32, nDotH: f32, nDotL: f32, nDotV: f32) -> f32 {
  let sharpness = 1.0 / max(roughness * roughness, 0.01);
  let distribution = (2.0 + sharpness) * pow(max(1.0 - nDotH * nDotH, 1e-4), sharpness * 0.5) * 0.5;
  return distribution / (4.0 * (nDotL + nDotV - nDotL * nDotV));
}

// The scale and the bias of f0 in the split sum: Karis, "Physically Based Shading on Mobile", 2014.
fn splitSum(roughness: f32, nDotV: f32) -> vec2f {
  let r = roughness * vec4f(-1.0, -0.0275, -0.572, 0.022) + vec4f(1.0, 0.0425, 1.04, -0.04);
  let a = min(r.x * r.x, exp2(-9.28 * nDotV)) * r.x + r.y;
  return vec2f(-1.04, 1.04) * a + r.zw;
}

// What a surface reflects of even light, with the bounces between its facets that the split sum loses
// (Fdez-Agüera, "A Multiple-Scattering Microfacet Model for Real-Time Image-Based Lighting", 2019).
fn specularAlbedo(f0: vec3f, f90: f32, roughness: f32, nDotV: f32) -> vec3f {
  let terms = splitSum(roughness, nDotV);
  let once = f0 * terms.x + f90 * terms.y;
  let average = f0 + (vec3f(f90) - f0) / 21.0;
  return once / (1.0 - average * (1.0 - terms.x - terms.y));
}
