// Finds, for each pixel, the outlined pixel whose rim reaches farthest over it: first along rows, then along columns.
// A seed holds its style in three bytes, and in its alpha 1 less its distance in pixels / 255.
#include "lib/screen.wgsl"
#include "lib/materials.wgsl"
#include "lib/output.wgsl"

struct Outline {
  // The widest rim, in pixels.
  widest: i32,
}

@group(1) @binding(0) var<uniform> outline: Outline;
@group(1) @binding(1) var seeds: texture_2d<f32>;

struct Nearest {
  seed: vec4f,
  distance: f32,
  // How far the rim reaches beyond this pixel's middle.
  reach: f32,
}

fn search(pixel: vec2i, step: vec2i) -> Nearest {
  var nearest = Nearest(vec4f(0.0), 0.0, -1.0);
  let last = vec2i(textureDimensions(seeds)) - 1;
  for (var i = -outline.widest; i <= outline.widest; i++) {
    let seed = textureLoad(seeds, clamp(pixel + step * i, vec2i(0), last), 0);
    if (seed.a > 0.0) {
      let distance = length(vec2f(f32(i), round((1.0 - seed.a) * 255.0)));
      let reach = readMaterial(fromBytes(seed.rgb), STYLE_SIZES).y * view.pixelRatio - distance;
      if (reach > nearest.reach) {
        nearest = Nearest(seed, distance, reach);
      }
    }
  }
  return nearest;
}

@fragment
fn spread(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let own = textureLoad(seeds, vec2i(pixel.xy), 0);
  if (own.a > 0.0) {
    return own;
  }
  let nearest = search(vec2i(pixel.xy), vec2i(1, 0));
  return vec4f(nearest.seed.rgb, nearest.seed.a * (1.0 - nearest.distance / 255.0));
}

@fragment
fn rim(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  if (textureLoad(seeds, vec2i(pixel.xy), 0).a == 1.0) {
    return vec4f(0.0);
  }
  let nearest = search(vec2i(pixel.xy), vec2i(0, 1));
  let color = readMaterial(fromBytes(nearest.seed.rgb), EDGE_COLOR);
  return vec4f(encode(color.rgb), 1.0) * color.a * saturate(nearest.reach + 1.0);
}
