// Tests each chunk against the depth pyramid, a pixel each, for a device with no compute. Red means hidden.
// Parameters: the number of chunks.
#include "lib/screen.wgsl"
#include "lib/chunks.wgsl"

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let index = u32(pixel.y) * ROWS_PER_LINE + u32(pixel.x);
  if (index >= u32(parameters.a.x)) {
    return vec4f(0.0);
  }
  let chunk = readChunk(index);
  let print = footprintOf(chunk);
  // One that is out of view is not hidden, so it shows at once when the camera turns to it.
  return vec4f(f32(chunk.partSize >= 0.0 && !print.isOutside && isHidden(chunk, print)));
}
