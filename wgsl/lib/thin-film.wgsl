// Interference in a thin film: Belcour and Barla, "A Practical Extension to Microfacet Theory for the Modeling of
// Varying Iridescence", 2017, with the simplifications of KHR_materials_iridescence.
#include "brdf.wgsl"

const TURN = 6.2831853;

// The real part of the Fourier transform of each colour matching function, fitted by Gaussians as in the paper: one
// each for X, Y and Z, and a second for X. Gives linear Rec. 709. The path is in nanometres.
fn fringeColor(path: f32, shift: vec3f) -> vec3f {
  // Frequencies are in cycles per micrometre.
  let means = vec4f(1.681, 1.7953, 2.2084, 2.2399);
  let variances = vec4f(4.3278e-3, 9.3046e-3, 6.6121e-3, 4.5282e-3);
  let areas = vec4f(0.8466, 1.0002, 1.0011, 0.1539);
  let phase = TURN * path * 1e-3;
  let lobes = areas * cos(means * phase + shift.xyzx) * exp(-variances * phase * phase);
  let xyz = vec3f(lobes.x + lobes.w, lobes.yz);
  return vec3f(dot(xyz, vec3f(3.2405, -1.5371, -0.4985)), dot(xyz, vec3f(-0.9693, 1.876, 0.0416)), dot(xyz, vec3f(0.0556, -0.204, 1.0572)));
}

fn reflectanceBetween(one: vec3f, other: f32) -> vec3f {
  let amplitude = (one - other) / (one + other);
  return amplitude * amplitude;
}

// What a film in air reflects, over a base that by itself reflects `f0` head on. The thickness is in nanometres.
fn filmReflectance(filmIor: f32, thickness: f32, f0: vec3f, cosine: f32) -> vec3f {
  let inside = sqrt(max(1.0 - (1.0 - cosine * cosine) / (filmIor * filmIor), 0.0));
  let amplitude = sqrt(clamp(f0, vec3f(0.0), vec3f(0.9999)));
  let baseIor = (1.0 + amplitude) / (1.0 - amplitude);
  let top = fresnelSchlick(reflectanceBetween(vec3f(1.0), filmIor), 1.0, cosine);
  let bottom = fresnelSchlick(reflectanceBetween(baseIor, filmIor), 1.0, inside);

  // Airy's sum to its second order. A wave turns over where it is reflected by a denser medium.
  let roundTrip = clamp(top * bottom, vec3f(1e-5), vec3f(0.9999));
  let below = (1.0 - top) * (1.0 - top) * bottom / (1.0 - roundTrip);
  let path = 2.0 * filmIor * thickness * inside;
  let shift = 0.5 * TURN * (1.0 + step(baseIor, vec3f(filmIor)));
  let fringes = sqrt(roundTrip) * fringeColor(path, shift) + roundTrip * fringeColor(2.0 * path, 2.0 * shift);
  return max(top + below + 2.0 * (below - (1.0 - top)) * fringes, vec3f(0.0));
}
