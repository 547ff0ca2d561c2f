// Lays what weighted blending has gathered over the picture.
// Parameters: 1 if the alpha is what the surfaces cover, 0 if it is what they let through.
#include "lib/screen.wgsl"

@group(1) @binding(1) var colors: texture_2d<f32>;
@group(1) @binding(2) var weights: texture_2d<f32>;

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let sum = textureLoad(colors, vec2i(pixel.xy), 0);
  let average = sum.rgb / max(textureLoad(weights, vec2i(pixel.xy), 0).r, 1e-6);
  return vec4f(saturate(average), 1.0) * mix(1.0 - sum.a, sum.a, parameters.a.x);
}
