#include "view.wgsl"
#include "materials.wgsl"

@group(1) @binding(1) var chunkTable: texture_2d<u32>;
@group(1) @binding(2) var fineTiles: texture_2d<u32>;
@group(1) @binding(3) var middleTiles: texture_2d<u32>;
@group(1) @binding(4) var coarseTiles: texture_2d<u32>;

// A box is tested on the finest level at which it spans no more tiles than this.
const MOST_TILES = 24.0;

struct Chunk {
  low: vec3f,
  high: vec3f,
  // The size of its largest part, or less than 0 if it is never to be culled.
  partSize: f32,
  // Its range of its batch's indices or instances.
  first: u32,
  count: u32,
}

fn readChunk(index: u32) -> Chunk {
  let home = textureLoad(chunkTable, tableTexel(index, CHUNK_TEXELS, 0u), 0);
  let low = textureLoad(chunkTable, tableTexel(index, CHUNK_TEXELS, 1u), 0);
  let high = textureLoad(chunkTable, tableTexel(index, CHUNK_TEXELS, 2u), 0);
  let cell = bitcast<vec3i>(home.xyz);
  let a = fromCell(cell, bitcast<vec3f>(low.xyz));
  let b = fromCell(cell, bitcast<vec3f>(high.xyz));
  // More than the rounding of its own vertices, so that a chunk never hides itself.
  let slack = vec3f(1e-4 + 1e-5 * (length(a) + length(b)));
  return Chunk(a - slack, b + slack, bitcast<f32>(home.w), low.w, high.w);
}

// Where a box shows: from -1..1 across the view, and its nearest depth.
struct Footprint {
  low: vec2f,
  high: vec2f,
  depth: f32,
  isOutside: bool,
}

fn footprintOf(chunk: Chunk) -> Footprint {
  var print = Footprint(vec2f(1e9), vec2f(-1e9), 0.0, false);
  var beyond = vec4<bool>(true);
  var isBehind = true;
  for (var i = 0u; i < 8u; i++) {
    let corner = select(chunk.low, chunk.high, (vec3u(i) & vec3u(1u, 2u, 4u)) != vec3u(0u));
    let clip = view.clipFromRelative * vec4f(corner, 1.0);
    let outside = vec4f(clip.xy, -clip.xy) > vec4f(clip.w);
    beyond = vec4<bool>(beyond.x && outside.x, beyond.y && outside.y, beyond.z && outside.z, beyond.w && outside.w);
    isBehind = isBehind && clip.z > clip.w;
    print.low = min(print.low, clip.xy / clip.w);
    print.high = max(print.high, clip.xy / clip.w);
    print.depth = max(print.depth, select(clip.z / clip.w, 2.0, clip.z > clip.w));
  }
  print.isOutside = any(beyond) || isBehind;
  return print;
}

// The depth of whichever of a box's two faces across an axis looks at the eye, as `dot(result, (x, y, 1))`.
fn frontFaceDepth(chunk: Chunk, axis: vec3f) -> vec3f {
  let upper = vec4f(axis, -dot(axis, chunk.high)) * view.relativeFromClip;
  let lower = vec4f(-axis, dot(axis, chunk.low)) * view.relativeFromClip;
  let plane = select(lower, upper, upper.z > lower.z);
  // A face that is seen nearly edge on tells nothing that floats could be trusted with.
  return select(vec3f(0.0, 0.0, 1.0), -plane.xyw / plane.z, plane.z > 0.01 * length(plane.xyw));
}

fn tileDepth(level: u32, tile: vec2i) -> f32 {
  if (level == 0u) {
    return bitcast<f32>(textureLoad(fineTiles, tile, 0).r);
  }
  if (level == 1u) {
    return bitcast<f32>(textureLoad(middleTiles, tile, 0).r);
  }
  return bitcast<f32>(textureLoad(coarseTiles, tile, 0).r);
}

// Whether every tile that a box touches holds only nearer depths. In each tile the box is no nearer than any of its
// front faces' planes, which is a much tighter bound beside a slanting wall than its nearest corner is.
fn isHidden(chunk: Chunk, print: Footprint) -> bool {
  if (print.depth >= 1.0) {
    return false;
  }
  let size = view.size * view.pixelRatio;
  let low = clamp((vec2f(print.low.x, -print.high.y) * 0.5 + 0.5) * size - 0.5, vec2f(0.0), size - 1.0);
  let high = clamp((vec2f(print.high.x, -print.low.y) * 0.5 + 0.5) * size + 0.5, vec2f(0.0), size - 1.0);
  var level = 0u;
  var tileSize = f32(PYRAMID_STEP);
  for (; level < 2u && max(high.x - low.x, high.y - low.y) > tileSize * MOST_TILES; level++) {
    tileSize *= f32(PYRAMID_STEP);
  }
  let faces = mat3x3f(
    frontFaceDepth(chunk, vec3f(1.0, 0.0, 0.0)),
    frontFaceDepth(chunk, vec3f(0.0, 1.0, 0.0)),
    frontFaceDepth(chunk, vec3f(0.0, 0.0, 1.0)),
  );
  let halfTile = tileSize / size;
  let rise = vec3f(halfTile + 1.0 / size, 0.0) * mat3x3f(abs(faces[0]), abs(faces[1]), abs(faces[2]));
  let first = vec2i(low / tileSize);
  let last = vec2i(high / tileSize);
  for (var y = first.y; y <= last.y; y++) {
    for (var x = first.x; x <= last.x; x++) {
      let middle = (vec2f(f32(x), f32(y)) * 2.0 + 1.0) * halfTile - 1.0;
      let depths = vec3f(middle.x, -middle.y, 1.0) * faces + rise;
      let nearest = min(min(depths.x, depths.y), min(depths.z, print.depth));
      if (max(nearest, 0.0) * 1.0002 + 1e-6 >= tileDepth(level, vec2i(x, y))) {
        return false;
      }
    }
  }
  return true;
}
