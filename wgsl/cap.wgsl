// Fills a clip's plane wherever more faces beyond it look away than towards the eye, which is within a solid.
// Parameters: the plane; then the cap's colour, with an alpha of 0 for each part's own.
#include "lib/screen.wgsl"
#include "lib/output.wgsl"

override ROWS: bool = false;

@group(1) @binding(1) var counts: texture_2d<f32>;

struct Cap {
  @location(0) color: vec4f,
  @builtin(frag_depth) depth: f32,
}

fn countAt(pixel: vec2i) -> vec4f {
  return textureLoad(counts, clamp(pixel, vec2i(0), vec2i(textureDimensions(counts)) - 1), 0);
}

fn neighbour(index: i32) -> vec2i {
  return vec2i(select(0, index * 2 - 1, index < 2), select(0, index * 2 - 5, index >= 2));
}

// A pixel that is only partly within a solid belongs to a cap's rim, unless it lies by itself on a crack.
fn isOnCap(pixel: vec2i, count: f32) -> bool {
  var most = count;
  for (var i = 0; i < 4 && count > 0.1 && most < 0.6; i++) {
    most = max(most, countAt(pixel + neighbour(i)).a);
  }
  return most >= 0.6;
}

// How much one count differs from another: by lying outside the cut, or in a part of another colour.
fn contrast(here: vec4f, other: vec4f) -> f32 {
  return max(1.0 - other.a, min(distance(other.rgb / max(other.a, 0.1), here.rgb / here.a) / 64.0, 0.5));
}

// How far a pixel lies on a border, where a draughtsman would draw a line. A difference must last for two pixels,
// since a crack between two triangles spoils the count of a single sample.
fn borderAt(pixel: vec2i, here: vec4f) -> f32 {
  var border = 0.0;
  for (var i = 0; i < 4; i++) {
    let step = neighbour(i);
    border = max(border, min(contrast(here, countAt(pixel + step)), contrast(here, countAt(pixel + step * 2))));
  }
  return saturate(border);
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> Cap {
  let count = countAt(vec2i(pixel.xy));
  let start = unproject(pixel.xy, 1.0);
  let along = unproject(pixel.xy, 0.25) - start;
  let height = dot(parameters.a, vec4f(start, 1.0));
  let descent = -dot(parameters.a.xyz, along);
  let position = start + along * (height / descent);
  if (!isOnCap(vec2i(pixel.xy), count.a) || height <= 0.0 || descent <= 0.0 || isCutAway(position)) {
    discard;
  }
  let clip = view.clipFromRelative * vec4f(position, 1.0);
  let own = count.rgb / (count.a * 255.0);
  if (ROWS) {
    return Cap(select(vec4f(own, 1.0), emitNumber(UNKNOWN_ROW).color, count.a > 1.5), saturate(clip.z / clip.w));
  }
  let color = mix(own, encode(parameters.b.rgb), parameters.b.a) * (1.0 - 0.6 * borderAt(vec2i(pixel.xy), count));
  // A pixel on the rim also shows the hollow behind the cap, so it is covered more than its share.
  return Cap(vec4f(color, 1.0) * min(count.a * 1.5, 1.0), saturate(clip.z / clip.w));
}
