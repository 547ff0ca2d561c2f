#include "lib/fullscreen.wgsl"

// Each fragment entry shows one kind of texture. `probe` says where to look.

@group(0) @binding(0) var<uniform> probe: vec4f;
@group(1) @binding(0) var picture: texture_2d<f32>;
@group(1) @binding(1) var pictureSampler: sampler;

@fragment
fn loaded(varyings: Varyings) -> @location(0) vec4f {
  return textureLoad(picture, vec2i(varyings.position.xy), i32(probe.w)) * probe.x;
}

@fragment
fn sampled(varyings: Varyings) -> @location(0) vec4f {
  return textureSample(picture, pictureSampler, varyings.uv * probe.x);
}

@fragment
fn level(varyings: Varyings) -> @location(0) vec4f {
  return textureSampleLevel(picture, pictureSampler, varyings.uv, probe.w);
}
