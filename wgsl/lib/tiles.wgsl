// A level of the depth pyramid holds the farthest depth in each tile. It keeps the bits of the float, which sort as the
// float does, since every device can draw to an integer target.
#include "constants"
#include "screen.wgsl"

const TEXELS_PER_TILE = PYRAMID_STEP * PYRAMID_STEP;

fn texelOf(tile: vec4f, index: u32, size: vec2u) -> vec2i {
  return vec2i(min(vec2u(tile.xy) * PYRAMID_STEP + vec2u(index % PYRAMID_STEP, index / PYRAMID_STEP), size - 1u));
}
