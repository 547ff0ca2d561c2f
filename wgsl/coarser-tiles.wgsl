// A level of the depth pyramid, from the one before.
#include "lib/tiles.wgsl"

@group(1) @binding(1) var finer: texture_2d<u32>;

@fragment
fn fragment(@builtin(position) tile: vec4f) -> @location(0) vec4u {
  let size = textureDimensions(finer);
  var bits = 0xffffffffu;
  for (var i = 0u; i < TEXELS_PER_TILE; i++) {
    bits = min(bits, textureLoad(finer, texelOf(tile, i, size), 0).r);
  }
  return vec4u(bits);
}
