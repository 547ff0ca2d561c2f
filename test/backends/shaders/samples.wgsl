#include "lib/fullscreen.wgsl"

@group(1) @binding(0) var samples: texture_multisampled_2d<f32>;

@fragment
fn loaded(varyings: Varyings) -> @location(0) vec4f {
  return textureLoad(samples, vec2i(varyings.position.xy), 0);
}
