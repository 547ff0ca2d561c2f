// Copies a picture to the target. Parameters: a scale and an offset from pixels to its coordinates; then 1 if its alpha
// is straight.
#include "lib/screen.wgsl"

@group(1) @binding(1) var picture: texture_2d<f32>;
@group(1) @binding(2) var pictureSampler: sampler;

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let color = textureSample(picture, pictureSampler, pixel.xy * parameters.a.xy + parameters.a.zw);
  return vec4f(color.rgb * mix(1.0, color.a, parameters.b.x), color.a);
}
