// Tests chunks and their parts against the depth pyramid, for a device with no compute. A chunk has two pixels, whose
// 64 bits are set for its hidden parts. What is out of view is not hidden, so it shows at once when the camera turns.
// Parameters: the number of chunks.
#include "lib/screen.wgsl"
#include "lib/chunks.wgsl"

// The verdicts serve later frames, so a part that is about to come out from behind another counts as showing.
const MARGIN = 1.5;

fn isKnownHidden(box: Box) -> bool {
  let print = footprintOf(box);
  return !print.isOutside && isHidden(box, print, MARGIN);
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let index = u32(pixel.y) * ROWS_PER_LINE + u32(pixel.x) / 2u;
  let chunk = readChunk(index);
  if (index >= u32(parameters.a.x) || (chunk.flags & CHUNK_IS_BOUNDED) == 0u || footprintOf(chunk.box).isOutside) {
    return vec4f(0.0);
  }
  if (isKnownHidden(chunk.box)) {
    return vec4f(1.0);
  }
  let first = (u32(pixel.x) & 1u) * 32u;
  var hidden = 0u;
  for (var slot = first; slot < min(first + 32u, chunk.slotCount); slot++) {
    hidden |= u32(isKnownHidden(readSlot(chunk.firstSlot + slot).box)) << (slot - first);
  }
  return vec4f((vec4u(hidden) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u)) / 255.0;
}
