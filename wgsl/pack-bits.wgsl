// Packs the marks of SLOTS_PER_WORD slots, which lie side by side, into the bits of one pixel.
#include "constants"
#include "lib/screen.wgsl"

@group(1) @binding(0) var marks: texture_2d<f32>;

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let first = vec2i(pixel.xy) * vec2i(i32(SLOTS_PER_WORD), 1);
  var bytes = vec4f(0.0);
  for (var bit = 7; bit >= 0; bit--) {
    bytes = bytes * 2.0 + vec4f(
      textureLoad(marks, first + vec2i(bit, 0), 0).r,
      textureLoad(marks, first + vec2i(bit + 8, 0), 0).r,
      textureLoad(marks, first + vec2i(bit + 16, 0), 0).r,
      textureLoad(marks, first + vec2i(bit + 24, 0), 0).r,
    );
  }
  return bytes / 255.0;
}
