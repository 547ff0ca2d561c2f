// Tests chunks and their parts against the depth pyramid, for a device with no compute. A chunk has two pixels, whose
// 64 bits are set for its hidden parts. What is out of view is not hidden, so it shows at once when the camera turns.
// Parameters: the number of chunks, and how many CSS pixels an edge may show beyond its part.
#include "lib/screen.wgsl"
#include "lib/chunks.wgsl"

// The verdicts serve later frames, so a part that is about to come out from behind another counts as showing.
const MARGIN = 1.5;

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let index = u32(pixel.y) * ROWS_PER_LINE + u32(pixel.x) / 2u;
  let chunk = readChunk(index);
  let first = (u32(pixel.x) & 1u) * 32u;
  var turns = 1u + clamp(chunk.slotCount, first, first + 32u) - first;
  if (index >= u32(parameters.a.x) || (chunk.flags & CHUNK_IS_BOUNDED) == 0u) {
    turns = 0u;
  }
  // The first turn tests the chunk itself. One loop serves both, since the test takes long to compile.
  var hidden = 0u;
  for (var turn = 0u; turn < turns; turn++) {
    var box = chunk.box;
    if (turn > 0u) {
      box = readSlot(chunk.firstSlot + first + turn - 1u).box;
    }
    box = widen(box, parameters.a.y);
    let print = footprintOf(box);
    let isKnownHidden = !print.isOutside && isHidden(box, print, MARGIN);
    hidden |= select(0u, select(0xffffffffu, 1u << ((turn - 1u) & 31u), turn > 0u), isKnownHidden);
    turns = select(turns, 0u, turn == 0u && (isKnownHidden || print.isOutside));
  }
  return vec4f((vec4u(hidden) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u)) / 255.0;
}
