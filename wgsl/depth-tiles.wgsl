// The first level of the depth pyramid, from depth with one sample a pixel.
// Parameters: the pixels around a tile that count for it too.
#include "lib/tiles.wgsl"

@group(1) @binding(1) var depths: texture_2d<f32>;

@fragment
fn fragment(@builtin(position) tile: vec4f) -> @location(0) vec4u {
  let last = vec2i(textureDimensions(depths)) - 1;
  let border = i32(parameters.a.x);
  let side = i32(PYRAMID_STEP) + 2 * border;
  let first = vec2i(tile.xy) * i32(PYRAMID_STEP) - border;
  var depth = 1.0;
  var step = vec2i(0);
  while (step.y < side && depth > 0.0) {
    depth = min(depth, textureLoad(depths, clamp(first + step, vec2i(0), last), 0).r);
    step.x++;
    if (step.x == side) {
      step = vec2i(0, step.y + 1);
    }
  }
  return vec4u(bitcast<u32>(depth));
}
