#include "lib/fullscreen.wgsl"

@group(0) @binding(0) var<uniform> probe: vec4f;
@group(1) @binding(0) var depths: texture_depth_2d_array;
@group(1) @binding(1) var comparer: sampler_comparison;

@fragment
fn compared(varyings: Varyings) -> @location(0) vec4f {
  return vec4f(vec3f(textureSampleCompareLevel(depths, comparer, varyings.uv, i32(probe.z), probe.x)), 1.0);
}
