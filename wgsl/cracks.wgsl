// Makes the first level of the depth pyramid hold for every sample, where a shader can read only one of each pixel.
#include "lib/tiles.wgsl"

@group(1) @binding(1) var tiles: texture_2d<u32>;
@group(1) @binding(2) var marks: texture_2d<f32>;

struct Mark {
  @location(0) color: vec4f,
  @builtin(frag_depth) depth: f32,
}

// Drawn at its tile's depth, so the depth test lets it through to just those samples that lie farther.
@fragment
fn mark(@builtin(position) pixel: vec4f) -> Mark {
  return Mark(vec4f(1.0), bitcast<f32>(textureLoad(tiles, vec2i(pixel.xy) / i32(PYRAMID_STEP), 0).r));
}

// A tile with a marked sample hides nothing.
@fragment
fn openMarked(@builtin(position) tile: vec4f) -> @location(0) vec4u {
  let size = textureDimensions(marks);
  var marked = 0.0;
  for (var i = 0u; i < TEXELS_PER_TILE; i++) {
    marked += textureLoad(marks, texelOf(tile, i, size), 0).r;
  }
  return vec4u(select(textureLoad(tiles, vec2i(tile.xy), 0).r, 0u, marked > 0.0));
}
