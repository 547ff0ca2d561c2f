#include "view.wgsl"

override BLENDS: bool = false;
// Off only to spare a pass that is drawn often the work of an exponent of 1.
override GAMMA: bool = true;
// 0 for none, 1 for Khronos PBR Neutral, 2 for ACES.
override TONE_MAPPING: u32 = 0u;

// The formula of the Khronos PBR Neutral specification: colours up to 0.8 keep their hue and saturation.
fn toneMapNeutral(light: vec3f) -> vec3f {
  let least = min(light.r, min(light.g, light.b));
  let color = light - select(0.04, least - least * least / 0.16, least < 0.08);
  let peak = max(color.r, max(color.g, color.b));
  if (peak <= 0.76) {
    return color;
  }
  let newPeak = 1.0 - 0.24 * 0.24 / (peak - 0.52);
  return mix(vec3f(newPeak), color * (newPeak / peak), 1.0 / (0.15 * (peak - newPeak) + 1.0));
}

// Narkowicz, "ACES Filmic Tone Mapping Curve", 2016, at the exposure of the curve that it fits.
fn toneMapAces(light: vec3f) -> vec3f {
  let x = light * 0.6;
  return x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14);
}

fn encode(color: vec3f) -> vec3f {
  if (!GAMMA) {
    return saturate(color);
  }
  return pow(clamp(color, vec3f(1e-9), vec3f(1.0)), vec3f(view.encoding));
}

fn toneMapExposed(exposed: vec3f) -> vec3f {
  if (TONE_MAPPING == 1u) {
    return encode(toneMapNeutral(exposed));
  }
  if (TONE_MAPPING == 2u) {
    return encode(toneMapAces(exposed));
  }
  return encode(exposed);
}

fn toneMap(light: vec3f) -> vec3f {
  return toneMapExposed(light * view.exposure);
}

// Colours that blend are premultiplied.
fn emit(color: vec3f, alpha: f32) -> vec4f {
  return vec4f(color, 1.0) * select(1.0, alpha, BLENDS);
}

fn toBytes(number: u32) -> vec3f {
  return vec3f((vec3u(number) >> vec3u(0u, 8u, 16u)) & vec3u(255u));
}

fn fromBytes(color: vec3f) -> u32 {
  let bytes = vec3u(round(color * 255.0));
  return bytes.x | (bytes.y << 8u) | (bytes.z << 16u);
}

fn emitNumber(number: u32) -> vec4f {
  return vec4f(toBytes(number) / 255.0, 1.0);
}
