// After McGuire et al., "Scalable Ambient Obscurance", 2012. Its radius is a share of the screen, so it suits any scale.
#include "lib/screen.wgsl"
#include "lib/view.wgsl"

override TAPS: i32 = 12;

const GOLDEN_ANGLE = 2.399963;

struct AmbientOcclusion {
  // In texels of the depth.
  radius: f32,
  strength: f32,
  // How many texels of the depth one of the estimate spans.
  step: i32,
}

@group(1) @binding(0) var<uniform> occlusion: AmbientOcclusion;
// The depth for `estimate`; the estimate for `blur`.
@group(1) @binding(1) var source: texture_2d<f32>;

fn sourceAt(texel: vec2i) -> vec4f {
  return textureLoad(source, clamp(texel, vec2i(0), vec2i(textureDimensions(source)) - 1), 0);
}

// Along the view's own axes, and 0 in its last number where nothing is drawn.
fn pointAt(texel: vec2i) -> vec4f {
  let stored = sourceAt(texel).r;
  let depth = linearDepth(max(stored, 1e-7));
  let place = ((vec2f(texel) + 0.5) / vec2f(textureDimensions(source)) - 0.5) * view.size;
  return vec4f(place * (view.pixelSize.x + view.pixelSize.y * depth), depth, stored);
}

// Towards the neighbour that continues the surface, which on a silhouette only one of them does.
fn slopeAt(texel: vec2i, step: vec2i, here: vec3f) -> vec3f {
  let ahead = pointAt(texel + step).xyz - here;
  let behind = here - pointAt(texel - step).xyz;
  return select(behind, ahead, abs(ahead.z) < abs(behind.z));
}

// Gives the light that gets through, and for the blur the depth as two bytes, counted in pixels.
@fragment
fn estimate(@builtin(position) place: vec4f) -> @location(0) vec4f {
  let cell = vec2i(place.xy);
  let texel = cell * occlusion.step;
  let here = pointAt(texel);
  let pixelSize = view.pixelSize.x + view.pixelSize.y * here.z;
  let normal = normalize(cross(slopeAt(texel, vec2i(0, 1), here.xyz) / pixelSize, slopeAt(texel, vec2i(1, 0), here.xyz) / pixelSize));
  // Each pixel of a block of 4 by 4 turns the spiral differently, and the blur averages one such block.
  let turn = f32((((cell.x & 3) * 4 + (cell.y & 3)) * 7) & 15) / 16.0;
  let twist = mat2x2f(cos(GOLDEN_ANGLE), sin(GOLDEN_ANGLE), -sin(GOLDEN_ANGLE), cos(GOLDEN_ANGLE));
  var direction = vec2f(cos(turn * 6.283185), sin(turn * 6.283185));
  var hidden = 0.0;
  for (var i = 0; i < TAPS && here.w > 0.0; i++) {
    let share = (f32(i) + fract(turn * 5.0) + 0.5) / f32(TAPS);
    let tap = pointAt(texel + vec2i(round(direction * (1.5 + share * sqrt(share) * occlusion.radius))));
    let toTap = (tap.xyz - here.xyz) / pixelSize;
    let gap = max(length(toTap), 1e-6);
    hidden += select(0.0, saturate(dot(toTap, normal) / gap - 0.15) * saturate(2.0 - gap / occlusion.radius), tap.w > 0.0);
    direction = twist * direction;
  }
  let pixels = select((here.z - view.near) / pixelSize, log(here.z / view.near) / view.pixelSize.y, view.perspective > 0.0);
  let bytes = vec2f(fract(floor(pixels / 256.0) / 256.0), fract(floor(pixels) / 256.0)) * (256.0 / 255.0);
  return vec4f(saturate(1.0 - 2.0 * hidden / f32(TAPS)), bytes, f32(here.w > 0.0));
}

// Gives the factor for the picture's colour.
@fragment
fn blur(@builtin(position) place: vec4f) -> @location(0) vec4f {
  let here = sourceAt(vec2i(place.xy));
  let toTolerances = vec2f(256.0, 1.0) * 255.0 / (12.0 * f32(occlusion.step));
  var sum = vec2f(1e-3);
  for (var i = 0; i < 16 && here.a > 0.0; i++) {
    let other = sourceAt(vec2i(place.xy) + vec2i(i & 3, i >> 2u) - 2);
    sum += vec2f(other.r, 1.0) * other.a * saturate(2.0 - abs(dot(other.gb - here.gb, toTolerances)));
  }
  return vec4f(vec3f(pow(mix(1.0, max(sum.x / sum.y, 0.05), occlusion.strength), view.encoding * 1.5)), 1.0);
}
