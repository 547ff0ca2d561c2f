// Draws the polygons that a clip's plane cuts from the parts, and their outlines, which lie in the same plane.
#include "lib/objects.wgsl"
#include "lib/output.wgsl"

// How much darker than its cap an outline is.
const OUTLINE_SHADE = 0.6;

struct Cap {
  // Where the vertices are measured from.
  origin: vec3f,
  // With an alpha of 0 for each part's own.
  color: vec4f,
}

@group(1) @binding(0) var<uniform> cap: Cap;

struct CapCorner {
  @builtin(position) @invariant clip: vec4f,
  @location(0) position: vec3f,
  @location(1) @interpolate(flat, either) color: vec4f,
}

// An outline's corner is moved by `widening` times a CSS pixel; its last number is the thickness of its cut.
@vertex
fn vertex(@location(0) point: vec3f, @location(1) widening: vec4f, @location(2) row: u32) -> CapCorner {
  let pixelSize = pixelSizeAt(cap.origin + point);
  let position = cap.origin + point + widening.xyz * pixelSize;
  let word = readPart(row).word;
  var color = emitNumber(row);
  if (MODE == MODE_SHADED) {
    let own = applyTint(readMaterial(word >> FLAG_BITS, COLOR_AND_ALPHA), readTint(row, word)).rgb;
    // A cut that is only a pixel or two thick keeps its colour.
    let outline = saturate((widening.w / pixelSize - EDGE_FADE_START) / (f32(EDGE_FADE_END) - EDGE_FADE_START));
    color = vec4f(encode(mix(own, cap.color.rgb, cap.color.a)) * (1.0 - OUTLINE_SHADE * outline), 1.0);
  }
  return CapCorner(select(NOWHERE, view.clipFromRelative * vec4f(position, 1.0), (word & ROW_FLAG) != 0u), position, color);
}

@fragment
fn fragment(in: CapCorner) -> @location(0) vec4f {
  if (CLIPPING > 0u) {
    if (isCutAway(in.position)) {
      discard;
    }
  }
  return in.color;
}
