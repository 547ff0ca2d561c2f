#include "view.wgsl"

// The sign of the parts' layer. Layers above and below the usual one take the ends of the ranks, and win ties in order.
override LAYER_SIGN: i32 = 0;

const COPLANAR_RANKS = 16u;

// A rasteriser rounds each vertex to 1/256 of a pixel, which shifts a face's depth by about that share of its slope.
const PIXELS_PER_RANK = 1.0 / 128.0;

// How much farther a vertex is drawn, in clip z, so that of two faces in one plane the same one wins from every side.
// Parts are ranked by their material, or by their row if they have a colour of their own. Like a polygon offset, the
// bias follows the face's slope, so it vanishes head on and leaves real gaps their order.
fn coplanarBias(row: u32, word: u32, position: vec3f, normal: vec3f, steepest: f32) -> f32 {
  let own = select(word >> FLAG_BITS, row, (word & IS_TINTED) != 0u) % COPLANAR_RANKS;
  let rank = select(own, select(0u, COPLANAR_RANKS - 1u, LAYER_SIGN > 0), LAYER_SIGN != 0);
  let facing = depthOf(normal);
  let lateral = sqrt(max(1.0 - facing * facing, 0.0));
  let run = select(vec2f(1.0, facing), vec2f(depthOf(position), dot(normal, position)), view.perspective > 0.0);
  let slope = clamp(lateral * run.x / max(abs(run.y), 1e-30), -steepest, steepest);
  return f32(COPLANAR_RANKS - 1u - rank) * dot(vec2f(slope * PIXELS_PER_RANK, 1.0), view.depthStep);
}
