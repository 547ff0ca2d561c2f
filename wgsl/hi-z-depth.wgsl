// The first level of the Hi-Z pyramid, from depth with one sample a pixel.
#include "lib/hi-z.wgsl"

// The pixels around a tile that count for it too.
override BORDER: i32 = 0;

@group(1) @binding(0) var depths: texture_2d<f32>;

@fragment
fn fragment(@builtin(position) tile: vec4f) -> @location(0) vec4u {
  let last = vec2i(textureDimensions(depths)) - 1;
  let side = i32(HI_Z_STEP) + 2 * BORDER;
  let first = vec2i(tile.xy) * i32(HI_Z_STEP) - BORDER;
  var depth = 1.0;
  var step = vec2i(0);
  while (step.y < side && depth > 0.0) {
    depth = min(depth, textureLoad(depths, clamp(first + step, vec2i(0), last), 0).r);
    step = select(vec2i(step.x + 1, step.y), vec2i(0, step.y + 1), step.x + 1 == side);
  }
  return vec4u(bitcast<u32>(depth));
}
