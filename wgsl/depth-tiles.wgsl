// The first level of the depth pyramid, from depth with one sample a pixel.
#include "lib/tiles.wgsl"

@group(1) @binding(1) var depths: texture_2d<f32>;

@fragment
fn fragment(@builtin(position) tile: vec4f) -> @location(0) vec4u {
  let size = textureDimensions(depths);
  var depth = 1.0;
  for (var i = 0u; i < TEXELS_PER_TILE && depth > 0.0; i++) {
    depth = min(depth, textureLoad(depths, texelOf(tile, i, size), 0).r);
  }
  return vec4u(bitcast<u32>(depth));
}
