#include "lib/fullscreen.wgsl"

@group(0) @binding(0) var<uniform> probe: vec4f;
@group(1) @binding(0) var cube: texture_cube<f32>;
@group(1) @binding(1) var cubeSampler: sampler;

@fragment
fn level() -> @location(0) vec4f {
  return textureSampleLevel(cube, cubeSampler, probe.xyz, probe.w);
}
