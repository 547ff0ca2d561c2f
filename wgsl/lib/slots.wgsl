// The boxes of the parts, in the order that their batches hold them.
#include "objects.wgsl"

@group(1) @binding(1) var slotTable: texture_2d<u32>;

struct Slot {
  row: u32,
  word: u32,
  // False for a part that may show outside its box.
  isBounded: bool,
  center: vec3f,
  // From the center to three faces of the box, as columns.
  arms: mat3x3f,
  // Half the sides of the box around that, along the world's axes.
  reach: vec3f,
}

fn readSlot(index: u32) -> Slot {
  let first = textureLoad(slotTable, tableTexel(index, SLOT_TEXELS, 0u), 0);
  let second = textureLoad(slotTable, tableTexel(index, SLOT_TEXELS, 1u), 0);
  let part = readPart(first.w);
  let halfSize = bitcast<vec3f>(second.xyz);
  let axes = transpose(part.axes);
  let arms = mat3x3f(axes[0] * halfSize.x, axes[1] * halfSize.y, axes[2] * halfSize.z);
  let center = placePoint(part, bitcast<vec3f>(first.xyz));
  return Slot(first.w, part.word, second.w != 0u, center, arms, abs(arms[0]) + abs(arms[1]) + abs(arms[2]));
}

// What one CSS pixel covers at the near end of a box.
fn finestPixelAt(slot: Slot) -> f32 {
  return view.pixelSize.x + view.pixelSize.y * max(depthOf(slot.center) - dot(slot.reach, abs(view.forward)), 0.0);
}
