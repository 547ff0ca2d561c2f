#include "lib/fullscreen.wgsl"

@group(0) @binding(0) var<uniform> probe: vec4f;
@group(1) @binding(0) var layers: texture_2d_array<f32>;
@group(1) @binding(1) var layerSampler: sampler;

@fragment
fn level(varyings: Varyings) -> @location(0) vec4f {
  return textureSampleLevel(layers, layerSampler, varyings.uv, i32(probe.z), probe.w);
}
