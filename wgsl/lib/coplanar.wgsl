#include "view.wgsl"

// The sign of the parts' layer. Layers above and below the usual one take the ends of the ranks, and win ties in order.
override LAYER_SIGN: i32 = 0;

const COPLANAR_RANKS = 16u;

// What is left of a face's error in depth, as a step across the screen: the rounding of clipped vertices on most GPUs.
const PIXELS_PER_RANK = 1.0 / 128.0;

// Every rasteriser has at least this many places in a pixel for a vertex, along each side.
const SUBPIXELS = 16.0;

// Adjusts a vertex so that, of two faces in one plane, the same one wins from every side.
//
// A rasteriser moves each vertex to its grid and leaves its depth, which tilts a face out of its plane. So the vertex
// is moved there first, along the plane. Then it is pushed back by its part's rank: that of its material, or of its row
// if it has a colour of its own. Like a polygon offset, that follows the face's slope, so it vanishes head on and
// leaves real gaps their order.
//
// `steepest` bounds the slope, in pixels of depth for each pixel across.
fn settleCoplanar(clip: vec4f, position: vec3f, normal: vec3f, row: u32, word: u32, steepest: f32) -> vec4f {
  let own = select(word >> FLAG_BITS, row, (word & IS_TINTED) != 0u) % COPLANAR_RANKS;
  let rank = select(own, select(0u, COPLANAR_RANKS - 1u, LAYER_SIGN > 0), LAYER_SIGN != 0);

  // The change in clip z for a step of one CSS pixel to the right and one up, within the face.
  let plane = vec4f(normal, -dot(normal, position)) * view.relativeFromClip;
  let limit = steepest * view.depthStep.x;
  let slopes = clamp(-2.0 * clip.w * plane.xy / (view.size * select(plane.z, 1e-30, plane.z == 0.0)), vec2f(-limit), vec2f(limit));

  let perPixel = 2.0 * clip.w / view.size;
  let grid = SUBPIXELS * view.pixelRatio;
  let place = clip.xy / perPixel;
  let step = select(vec2f(0.0), round(place * grid) / grid - place, clip.w > 0.0);
  let slope = sign(clip.w) * (abs(slopes.x) + abs(slopes.y));
  let push = f32(COPLANAR_RANKS - 1u - rank) * (slope * PIXELS_PER_RANK / view.pixelRatio + view.depthStep.y);
  return clip + vec4f(step * perPixel, dot(step, slopes) - push, 0.0);
}
