// The first level of the Hi-Z pyramid, from every sample of multisampled depth, where a shader can read that.
#include "lib/hi-z.wgsl"

@group(1) @binding(0) var depths: texture_depth_multisampled_2d;

@fragment
fn fragment(@builtin(position) tile: vec4f) -> @location(0) vec4u {
  let size = textureDimensions(depths);
  var depth = 1.0;
  for (var i = 0u; i < TEXELS_PER_TILE && depth > 0.0; i++) {
    let pixel = texelOf(tile, i, size);
    depth = min(depth, min(textureLoad(depths, pixel, 0), textureLoad(depths, pixel, 1)));
    depth = min(depth, min(textureLoad(depths, pixel, 2), textureLoad(depths, pixel, 3)));
  }
  return vec4u(bitcast<u32>(depth));
}
