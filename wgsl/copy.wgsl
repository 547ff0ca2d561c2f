// The simplest passes over a whole target: one copies a picture to it, and one only writes the farthest depth.
#include "lib/screen.wgsl"

struct Copy {
  // From the target's pixels to the picture's coordinates.
  scale: vec2f,
  offset: vec2f,
  // 1 if the picture's alpha is straight, 0 if it is premultiplied.
  isStraight: f32,
}

@group(1) @binding(0) var<uniform> copy: Copy;
@group(1) @binding(1) var picture: texture_2d<f32>;
@group(1) @binding(2) var pictureSampler: sampler;

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let color = textureSample(picture, pictureSampler, pixel.xy * copy.scale + copy.offset);
  return vec4f(color.rgb * mix(1.0, color.a, copy.isStraight), color.a);
}

@fragment
fn nothing() -> @location(0) vec4f {
  return vec4f(0.0);
}
