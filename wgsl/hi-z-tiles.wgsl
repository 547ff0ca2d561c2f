// What makes one level of the Hi-Z pyramid from another.
#include "lib/hi-z.wgsl"

@group(1) @binding(0) var tiles: texture_2d<u32>;
@group(1) @binding(1) var cracks: texture_2d<f32>;

@fragment
fn downsample(@builtin(position) tile: vec4f) -> @location(0) vec4u {
  let size = textureDimensions(tiles);
  var bits = 0xffffffffu;
  for (var i = 0u; i < TEXELS_PER_TILE; i++) {
    bits = min(bits, textureLoad(tiles, texelOf(tile, i, size), 0).r);
  }
  return vec4u(bits);
}

// The two below make the first level hold for every sample, where a shader can read only one of each pixel.

struct Crack {
  @location(0) color: vec4f,
  @builtin(frag_depth) depth: f32,
}

// Drawn at its tile's depth, so the depth test lets it through to just those samples that lie farther.
@fragment
fn markCracks(@builtin(position) pixel: vec4f) -> Crack {
  return Crack(vec4f(1.0), bitcast<f32>(textureLoad(tiles, vec2i(pixel.xy) / i32(HI_Z_STEP), 0).r));
}

// A tile with a marked sample hides nothing.
@fragment
fn openCracks(@builtin(position) tile: vec4f) -> @location(0) vec4u {
  let size = textureDimensions(cracks);
  var marked = 0.0;
  for (var i = 0u; i < TEXELS_PER_TILE; i++) {
    marked += textureLoad(cracks, texelOf(tile, i, size), 0).r;
  }
  return vec4u(select(textureLoad(tiles, vec2i(tile.xy), 0).r, 0u, marked > 0.0));
}
