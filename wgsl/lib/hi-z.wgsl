// A level of the Hi-Z pyramid holds the farthest depth in each tile. It keeps the bits of the float, which sort as the
// float does, since every device can draw to an integer target.
#include "constants"
#include "screen.wgsl"

const TEXELS_PER_TILE = HI_Z_STEP * HI_Z_STEP;

fn texelOf(tile: vec4f, index: u32, size: vec2u) -> vec2i {
  return vec2i(min(vec2u(tile.xy) * HI_Z_STEP + vec2u(index % HI_Z_STEP, index / HI_Z_STEP), size - 1u));
}
