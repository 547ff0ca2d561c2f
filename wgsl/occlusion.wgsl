// Tests each part's box against the depth of the occluder pre-pass, a pixel for each slot: first tile by tile in the
// Hi-Z pyramid, which never hides a part that shows, and then, in a draft, pixel by pixel.
#include "lib/screen.wgsl"
#include "lib/slots.wgsl"

// Whether boxes are tested pixel by pixel too.
override PER_PIXEL: bool = false;
// Whether the result is for later frames, which may see more than this one.
override FOR_LATER: bool = false;

// A box is tested on the finest level at which it spans no more tiles than this.
const MOST_TILES = 12.0;
// A box is tested at no more than about this many pixels, which lie no further apart than the next number.
const MOST_RAYS = 256.0;
const WIDEST_STRIDE = 3.0;
// So many pixels of a part may come out from behind another before a later frame draws it.
const UNNOTICED_PIXELS = 3.0;

struct Occlusion {
  // The size of the pre-pass, in pixels.
  size: vec2f,
  // The flags of the rows that are tested.
  flags: u32,
  // How many CSS pixels beyond its box a part may show.
  margin: f32,
  // How far the eye may move before the result is used; in a parallel view, how many radians it may turn.
  drift: f32,
}

@group(1) @binding(0) var<uniform> test: Occlusion;
@group(1) @binding(2) var fineTiles: texture_2d<u32>;
@group(1) @binding(3) var middleTiles: texture_2d<u32>;
@group(1) @binding(4) var coarseTiles: texture_2d<u32>;
@group(1) @binding(5) var depths: texture_2d<f32>;

// Where a box shows: in pixels, and its nearest depth, which is 1 if it reaches the near plane.
struct Footprint {
  low: vec2f,
  high: vec2f,
  depth: f32,
  isOutside: bool,
}

fn least(a: vec4f, b: vec4f) -> f32 {
  let both = min(a, b);
  return min(min(both.x, both.y), min(both.z, both.w));
}

fn footprintOf(center: vec3f, arms: mat3x3f) -> Footprint {
  let m = view.clipFromRelative;
  let middle = m * vec4f(center, 1.0);
  let x = m * vec4f(arms[0], 0.0);
  let y = m * vec4f(arms[1], 0.0);
  let z = m * vec4f(arms[2], 0.0);
  // A column for each of x, y, z and w, of the four corners of one face and of the opposite one.
  let ring = transpose(mat4x4f(middle - x - y, middle + x - y, middle - x + y, middle + x + y));
  let a = mat4x4f(ring[0] - z.x, ring[1] - z.y, ring[2] - z.z, ring[3] - z.w);
  let b = mat4x4f(ring[0] + z.x, ring[1] + z.y, ring[2] + z.z, ring[3] + z.w);
  let beyond = vec4f(
    least(a[0] - a[3], b[0] - b[3]),
    least(a[1] - a[3], b[1] - b[3]),
    least(-a[0] - a[3], -b[0] - b[3]),
    least(-a[1] - a[3], -b[1] - b[3]),
  );
  let toA = 1.0 / a[3];
  let toB = 1.0 / b[3];
  return Footprint(
    (0.5 + 0.5 * vec2f(least(a[0] * toA, b[0] * toB), least(-a[1] * toA, -b[1] * toB))) * test.size,
    (0.5 - 0.5 * vec2f(least(-a[0] * toA, -b[0] * toB), least(a[1] * toA, b[1] * toB))) * test.size,
    select(-least(-a[2] * toA, -b[2] * toB), 1.0, least(a[3] - a[2], b[3] - b[2]) <= 0.0),
    any(beyond > vec4f(0.0)) || least(a[2] - a[3], b[2] - b[3]) > 0.0,
  );
}

// The depth of a plane at a pixel, as `dot(result, (x, y, 1))`; and last, a number that is positive if it faces the eye.
fn planeOnScreen(outward: vec3f, point: vec3f) -> vec4f {
  let plane = vec4f(outward, -dot(outward, point)) * view.relativeFromClip;
  let slope = plane.xy * vec2f(2.0, -2.0) / test.size;
  return vec4f(slope, plane.w - plane.x + plane.y, plane.z) / length(plane);
}

// The three pairs of planes that bound a box.
struct Slabs {
  // Of the planes that look at the eye, as columns: their depths, as `(x, y, 1) * front`.
  front: mat3x3f,
  // Of those that look away.
  back: mat3x3f,
}

// A face that is seen nearly edge on tells nothing that floats could be trusted with, and so bounds nothing.
fn slabOf(center: vec3f, arm: vec3f, normal: vec3f) -> mat2x3f {
  let outward = normal * sign(dot(normal, arm));
  let upper = planeOnScreen(outward, center + arm);
  let lower = planeOnScreen(-outward, center - arm);
  let front = select(lower, upper, upper.w > lower.w);
  let back = select(upper, lower, upper.w > lower.w);
  return mat2x3f(
    select(vec3f(0.0, 0.0, 1.0), -front.xyz / front.w, front.w > 0.01),
    select(vec3f(0.0, 0.0, -1.0), -back.xyz / back.w, back.w < -0.01),
  );
}

fn slabsOf(center: vec3f, arms: mat3x3f) -> Slabs {
  let units = mat3x3f(normalize(arms[0]), normalize(arms[1]), normalize(arms[2]));
  let x = slabOf(center, arms[0], cross(units[1], units[2]));
  let y = slabOf(center, arms[1], cross(units[2], units[0]));
  let z = slabOf(center, arms[2], cross(units[0], units[1]));
  return Slabs(mat3x3f(x[0], y[0], z[0]), mat3x3f(x[1], y[1], z[1]));
}

// A box with each face moved out by some distance. No arm is ever of length 0.
fn grow(arms: mat3x3f, room: f32) -> mat3x3f {
  let lengths = vec3f(length(arms[0]), length(arms[1]), length(arms[2]));
  let scales = 1.0 + room / lengths;
  return mat3x3f(arms[0] * scales.x, arms[1] * scales.y, arms[2] * scales.z);
}

fn isNearer(depth: f32, occluder: f32) -> bool {
  return max(depth, 0.0) * 1.0002 + 1e-6 >= occluder;
}

fn tileDepth(tileSize: f32, tile: vec2i) -> f32 {
  if (tileSize == f32(HI_Z_STEP)) {
    return bitcast<f32>(textureLoad(fineTiles, tile, 0).r);
  }
  if (tileSize == f32(HI_Z_STEP * HI_Z_STEP)) {
    return bitcast<f32>(textureLoad(middleTiles, tile, 0).r);
  }
  return bitcast<f32>(textureLoad(coarseTiles, tile, 0).r);
}

// Whether every tile under a box holds only nearer depths. In each tile the box is no nearer than any of its front
// faces' planes, which is a much tighter bound beside a slanting wall than its nearest corner is.
fn isBehindTiles(print: Footprint, slabs: Slabs, isAsked: bool) -> bool {
  let low = clamp(print.low - 0.25, vec2f(0.0), test.size - 1.0);
  let high = clamp(print.high + 0.25, vec2f(0.0), test.size - 1.0);
  let span = max(high.x - low.x, high.y - low.y) / MOST_TILES;
  let step = f32(HI_Z_STEP);
  let tileSize = step * select(1.0, step, span > step) * select(1.0, step, span > step * step);
  let front = slabs.front;
  let rise = vec3f(vec2f(tileSize * 0.5 + 0.25), 0.0) * mat3x3f(abs(front[0]), abs(front[1]), abs(front[2]));
  let first = vec2i(low / tileSize);
  let last = vec2i(high / tileSize);
  var tile = first;
  while (isAsked && tile.y <= last.y) {
    let bounds = vec3f((vec2f(tile) + 0.5) * tileSize, 1.0) * front + rise;
    if (isNearer(min(min(bounds.x, bounds.y), min(bounds.z, print.depth)), tileDepth(tileSize, tile))) {
      break;
    }
    tile = select(vec2i(tile.x + 1, tile.y), vec2i(first.x, tile.y + 1), tile.x == last.x);
  }
  return tile.y > last.y;
}

// Whether the ray through each pixel misses a box, or meets an occluder first.
fn isBehindPixels(print: Footprint, slabs: Slabs, stride: i32, isAsked: bool) -> bool {
  let first = vec2i(clamp(round(print.low), vec2f(0.0), test.size - 1.0));
  let last = max(first, vec2i(clamp(round(print.high), vec2f(0.0), test.size)) - 1);
  var pixel = first;
  while (isAsked && pixel.y <= last.y) {
    let place = vec3f(vec2f(pixel) + 0.5, 1.0);
    let entries = place * slabs.front;
    let exits = place * slabs.back;
    let entry = min(min(entries.x, entries.y), min(entries.z, print.depth));
    if (entry >= max(max(exits.x, exits.y), exits.z) && isNearer(entry, textureLoad(depths, pixel, 0).r)) {
      break;
    }
    pixel = select(vec2i(pixel.x + stride, pixel.y), vec2i(first.x, pixel.y + stride), pixel.x + stride > last.x);
  }
  return pixel.y > last.y;
}

// How many CSS pixels a part may shift against what hides it, as the eye drifts.
fn parallaxOf(center: vec3f) -> f32 {
  let clip = view.clipFromRelative * vec4f(center, 1.0);
  let pixel = clamp((vec2f(clip.x, -clip.y) / clip.w * 0.5 + 0.5) * test.size, vec2f(0.0), test.size - 1.0);
  let occluder = linearDepth(tileDepth(f32(HI_Z_STEP), vec2i(pixel) / i32(HI_Z_STEP)));
  return test.drift * max(depthOf(center) - occluder, 0.0) / (pixelSizeAt(center) * mix(1.0, occluder, view.perspective));
}

fn isCutAwayWhole(slot: Slot) -> bool {
  var isCut = false;
  for (var i = 0u; CLIPPING > 0u && i < view.clipCount; i++) {
    isCut = isCut || dot(view.clips[i], vec4f(slot.center, 1.0)) > dot(abs(view.clips[i].xyz * slot.arms), vec3f(1.0));
  }
  return isCut && (slot.word & IS_CLIPPABLE) != 0u;
}

// Marks the hidden parts, and leaves the others' pixels as they are.
@fragment
fn markHidden(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let slot = readSlot(u32(pixel.y) * ROWS_PER_LINE + u32(pixel.x));
  let isTested = slot.isBounded && (slot.word & test.flags) != 0u;
  let pixelSize = view.pixelSize.x + view.pixelSize.y * max(depthOf(slot.center) + dot(slot.reach, abs(view.forward)), 0.0);
  let pixelsAcross = 2.0 * length(slot.reach) / pixelSize;
  var margin = test.margin;
  if (FOR_LATER && pixelsAcross > UNNOTICED_PIXELS) {
    margin += clamp(parallaxOf(slot.center) - UNNOTICED_PIXELS, 0.0, view.size.y);
  }
  // More than the rounding of its own vertices, so that nothing ever hides itself.
  let slack = 2e-5 * length(abs(slot.center) + slot.reach) + 2e-7 * length(view.offset);
  let arms = grow(slot.arms, slack + margin * pixelSize);
  let print = footprintOf(slot.center, arms);
  let slabs = slabsOf(slot.center, arms);

  // What lies beyond the view may be in it by the time that the result is used.
  let leavesView = any(print.low < vec2f(0.0)) || any(print.high > test.size);
  let isGone = isCutAwayWhole(slot) || (print.isOutside && !FOR_LATER);
  let isAsked = isTested && !isGone && print.depth < 1.0 && !(FOR_LATER && leavesView);
  var isHidden = isBehindTiles(print, slabs, isAsked);
  if (PER_PIXEL) {
    let extent = min(print.high, test.size) - max(print.low, vec2f(0.0));
    let stride = ceil(sqrt(max(extent.x * extent.y, 1.0) / MOST_RAYS));
    isHidden = isBehindPixels(print, slabs, i32(stride), isAsked && !isHidden && stride <= WIDEST_STRIDE) || isHidden;
  }
  if (!(isTested && (isGone || isHidden))) {
    discard;
  }
  return vec4f(1.0);
}
