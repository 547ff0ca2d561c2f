// The boxes of chunks and parts, and whether the depth pyramid hides them.
#include "objects.wgsl"

@group(1) @binding(1) var chunkTable: texture_2d<u32>;
@group(1) @binding(2) var slotTable: texture_2d<u32>;
@group(1) @binding(3) var fineTiles: texture_2d<u32>;
@group(1) @binding(4) var middleTiles: texture_2d<u32>;
@group(1) @binding(5) var coarseTiles: texture_2d<u32>;

// A box is tested on the finest level at which it spans no more tiles than this.
const MOST_TILES = 12.0;

struct Box {
  low: vec3f,
  high: vec3f,
}

// Grown by more than the rounding of its own vertices, so that nothing ever hides itself.
fn boxBetween(low: vec3f, high: vec3f) -> Box {
  let slack = vec3f(2e-5 * length(max(abs(low), abs(high))) + 2e-7 * length(view.offset));
  return Box(low - slack, high + slack);
}

// Grown by some CSS pixels, as large as they are at its far end.
fn widen(box: Box, pixels: f32) -> Box {
  let room = pixels * max(pixelSizeAt(select(box.low, box.high, view.forward > vec3f(0.0))), 0.0);
  return Box(box.low - room, box.high + room);
}

struct Chunk {
  box: Box,
  flags: u32,
  firstSlot: u32,
  slotCount: u32,
}

fn readChunk(index: u32) -> Chunk {
  let home = textureLoad(chunkTable, tableTexel(index, CHUNK_TEXELS, 0u), 0);
  let low = textureLoad(chunkTable, tableTexel(index, CHUNK_TEXELS, 1u), 0);
  let high = textureLoad(chunkTable, tableTexel(index, CHUNK_TEXELS, 2u), 0);
  let cell = bitcast<vec3i>(home.xyz);
  return Chunk(boxBetween(fromCell(cell, bitcast<vec3f>(low.xyz)), fromCell(cell, bitcast<vec3f>(high.xyz))), home.w, low.w, high.w);
}

// A part as its batch holds it.
struct Slot {
  box: Box,
  word: u32,
  // Its indices, or 1 for an instance.
  count: u32,
}

fn readSlot(index: u32) -> Slot {
  let middle = textureLoad(slotTable, tableTexel(index, SLOT_TEXELS, 0u), 0);
  let halfSize = textureLoad(slotTable, tableTexel(index, SLOT_TEXELS, 1u), 0);
  let part = readPart(middle.w);
  let center = placePoint(part, bitcast<vec3f>(middle.xyz));
  let reach = bitcast<vec3f>(halfSize.xyz) * mat3x3f(abs(part.axes[0]), abs(part.axes[1]), abs(part.axes[2]));
  return Slot(boxBetween(center - reach, center + reach), part.word, halfSize.w);
}

// Where a box shows: from -1..1 across the view, and its nearest depth, which is 1 if it reaches the near plane.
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

fn footprintOf(box: Box) -> Footprint {
  let m = view.clipFromRelative;
  let size = box.high - box.low;
  let first = m * vec4f(box.low, 1.0);
  // A column for each of x, y, z and w, of the four corners of the lower face and of the upper.
  let a = transpose(mat4x4f(first, first + m[0] * size.x, first + m[1] * size.y, first + m[0] * size.x + m[1] * size.y));
  let rise = m[2] * size.z;
  let b = mat4x4f(a[0] + rise.x, a[1] + rise.y, a[2] + rise.z, a[3] + rise.w);
  let beyond = vec4f(
    least(a[0] - a[3], b[0] - b[3]),
    least(a[1] - a[3], b[1] - b[3]),
    least(-a[0] - a[3], -b[0] - b[3]),
    least(-a[1] - a[3], -b[1] - b[3]),
  );
  let toA = 1.0 / a[3];
  let toB = 1.0 / b[3];
  return Footprint(
    vec2f(least(a[0] * toA, b[0] * toB), least(a[1] * toA, b[1] * toB)),
    -vec2f(least(-a[0] * toA, -b[0] * toB), least(-a[1] * toA, -b[1] * toB)),
    select(-least(-a[2] * toA, -b[2] * toB), 1.0, least(a[3] - a[2], b[3] - b[2]) <= 0.0),
    any(beyond > vec4f(0.0)) || least(a[2] - a[3], b[2] - b[3]) > 0.0,
  );
}

// The depth of whichever of a box's two faces across an axis looks at the eye, as `dot(result, (x, y, 1))`.
fn frontFaceDepth(box: Box, axis: vec3f) -> vec3f {
  let upper = vec4f(axis, -dot(axis, box.high)) * view.relativeFromClip;
  let lower = vec4f(-axis, dot(axis, box.low)) * view.relativeFromClip;
  let plane = select(lower, upper, upper.z > lower.z);
  // A face that is seen nearly edge on tells nothing that floats could be trusted with.
  return select(vec3f(0.0, 0.0, 1.0), -plane.xyw / plane.z, plane.z > 0.01 * length(plane.xyw));
}

fn tileDepth(tileSize: f32, tile: vec2i) -> f32 {
  if (tileSize == f32(PYRAMID_STEP)) {
    return bitcast<f32>(textureLoad(fineTiles, tile, 0).r);
  }
  if (tileSize == f32(PYRAMID_STEP * PYRAMID_STEP)) {
    return bitcast<f32>(textureLoad(middleTiles, tile, 0).r);
  }
  return bitcast<f32>(textureLoad(coarseTiles, tile, 0).r);
}

// Whether every tile within some pixels of a box holds only nearer depths. In each tile the box is no nearer than any
// of its front faces' planes, which is a much tighter bound beside a slanting wall than its nearest corner is.
fn isHidden(box: Box, print: Footprint, margin: f32) -> bool {
  if (print.depth >= 1.0) {
    return false;
  }
  let size = view.size * view.pixelRatio;
  let low = clamp((vec2f(print.low.x, -print.high.y) * 0.5 + 0.5) * size - margin, vec2f(0.0), size - 1.0);
  let high = clamp((vec2f(print.high.x, -print.low.y) * 0.5 + 0.5) * size + margin, vec2f(0.0), size - 1.0);
  let span = max(high.x - low.x, high.y - low.y) / MOST_TILES;
  let step = f32(PYRAMID_STEP);
  let tileSize = step * select(1.0, step, span > step) * select(1.0, step, span > step * step);
  let faces = mat3x3f(
    frontFaceDepth(box, vec3f(1.0, 0.0, 0.0)),
    frontFaceDepth(box, vec3f(0.0, 1.0, 0.0)),
    frontFaceDepth(box, vec3f(0.0, 0.0, 1.0)),
  );
  let halfTile = tileSize / size;
  let rise = vec3f(halfTile + 2.0 * margin / size, 0.0) * mat3x3f(abs(faces[0]), abs(faces[1]), abs(faces[2]));
  let first = vec2i(low / tileSize);
  let last = vec2i(high / tileSize);
  var tile = first;
  while (tile.y <= last.y) {
    let middle = (vec2f(tile) * 2.0 + 1.0) * halfTile - 1.0;
    let depths = vec3f(middle.x, -middle.y, 1.0) * faces + rise;
    let nearest = min(min(depths.x, depths.y), min(depths.z, print.depth));
    if (max(nearest, 0.0) * 1.0002 + 1e-6 >= tileDepth(tileSize, tile)) {
      break;
    }
    tile = select(vec2i(tile.x + 1, tile.y), vec2i(first.x, tile.y + 1), tile.x == last.x);
  }
  return tile.y > last.y;
}
