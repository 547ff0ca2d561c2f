// After McGuire et al., "Scalable Ambient Obscurance", 2012. Its reach is a share of the screen, so it suits any scale.
// Parameters: the reach in pixels, the strength, and how many of the picture's pixels one of the estimate spans.
#include "lib/screen.wgsl"
#include "lib/view.wgsl"

const TAPS = 12;
const GOLDEN_ANGLE = 2.399963;

@group(1) @binding(1) var depths: texture_2d<f32>;
@group(1) @binding(2) var estimates: texture_2d<f32>;

fn depthAt(pixel: vec2i) -> f32 {
  return textureLoad(depths, clamp(pixel, vec2i(0), vec2i(textureDimensions(depths)) - 1), 0).r;
}

fn positionAt(pixel: vec2i) -> vec3f {
  return unproject(vec2f(pixel) + 0.5, max(depthAt(pixel), 1e-7));
}

// Towards the neighbour that continues the surface, which on a silhouette only one of them does.
fn slopeAt(pixel: vec2i, step: vec2i, here: vec3f) -> vec3f {
  let ahead = positionAt(pixel + step) - here;
  let behind = here - positionAt(pixel - step);
  return select(behind, ahead, abs(depthOf(ahead)) < abs(depthOf(behind)));
}

@fragment
fn estimate(@builtin(position) place: vec4f) -> @location(0) vec4f {
  let cell = vec2i(place.xy);
  let pixel = cell * i32(parameters.a.z);
  if (depthAt(pixel) == 0.0) {
    return vec4f(1.0);
  }
  let here = positionAt(pixel);
  let across = normalize(cross(slopeAt(pixel, vec2i(0, 1), here), slopeAt(pixel, vec2i(1, 0), here)));
  let normal = faceForward(across, across, -towardEye(here));
  let radius = parameters.a.x * pixelSizeAt(here) / view.pixelRatio;
  // Each pixel of a block of 4 by 4 turns the spiral differently, and the blur gathers one such block.
  let turn = f32(((cell.x & 3) * 4 + (cell.y & 3)) * 7 % 16) / 16.0;
  var hidden = 0.0;
  for (var i = 0; i < TAPS; i++) {
    let share = (f32(i) + fract(turn * 5.0) + 0.5) / f32(TAPS);
    let angle = f32(i) * GOLDEN_ANGLE + turn * 6.283185;
    let offset = vec2f(cos(angle), sin(angle)) * (1.5 + share * sqrt(share) * parameters.a.x);
    let tap = pixel + vec2i(round(offset));
    let toTap = positionAt(tap) - here;
    let gap = length(toTap);
    let elevation = saturate(dot(toTap, normal) / max(gap, 1e-12) - 0.15);
    hidden += select(0.0, elevation * saturate(2.0 - gap / radius), depthAt(tap) > 0.0);
  }
  return vec4f(saturate(1.0 - 2.0 * hidden / f32(TAPS)));
}

@fragment
fn blur(@builtin(position) place: vec4f) -> @location(0) vec4f {
  let pixel = vec2i(place.xy);
  if (depthAt(pixel) == 0.0) {
    return vec4f(1.0);
  }
  let scale = i32(parameters.a.z);
  let here = positionAt(pixel);
  let tolerance = pixelSizeAt(here) * 12.0;
  var sum = vec2f(1e-3);
  for (var i = 0; i < 16; i++) {
    let cell = clamp(pixel / scale + vec2i(i % 4, i / 4) - 2, vec2i(0), vec2i(textureDimensions(estimates)) - 1);
    let weight = saturate(2.0 - abs(depthOf(positionAt(cell * scale) - here)) / tolerance);
    sum += vec2f(textureLoad(estimates, cell, 0).r, 1.0) * weight;
  }
  return vec4f(vec3f(pow(mix(1.0, max(sum.x / sum.y, 0.05), parameters.a.y), view.encoding * 1.5)), 1.0);
}
