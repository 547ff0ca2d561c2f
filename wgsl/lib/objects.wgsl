#include "view.wgsl"
#include "materials.wgsl"

// The flag of the rows that are drawn. A draw may span rows that lack it, and those collapse to a point.
override ROW_FLAG: u32 = 1u;
override MODE: u32 = 0u;
override STYLE_SLOT: u32 = 0u;
// The one class of fill that MODE_STYLED draws.
override FILL_CLASS: u32 = 0u;
override PLACEMENT: u32 = 0u;
// False when every row is only moved, and within the cell at the origin, so that its state says all.
override TURNED: bool = true;

@group(0) @binding(1) var matrixTable: texture_2d<u32>;
@group(0) @binding(2) var stateTable: texture_2d<u32>;
@group(0) @binding(4) var lookTable: texture_2d<u32>;

// Beyond the far plane, so that a triangle of three of these is dropped at once.
const NOWHERE = vec4f(0.0, 0.0, -2.0, 1.0);

struct Part {
  // Relative from shape: `p * axes + origin`.
  axes: mat3x3f,
  origin: vec3f,
  // Its flags, and above them its material.
  word: u32,
}

fn tableTexel(row: u32, texelsPerRow: u32, texel: u32) -> vec2i {
  return vec2i(i32((row % ROWS_PER_LINE) * texelsPerRow + texel), i32(row / ROWS_PER_LINE));
}

fn readLook(row: u32, texel: u32) -> vec4u {
  return textureLoad(lookTable, tableTexel(row, LOOK_TEXELS, texel), 0);
}

fn readPart(row: u32) -> Part {
  let state = textureLoad(stateTable, tableTexel(row, 1u, 0u), 0);
  let offset = bitcast<vec3f>(state.xyz);
  if (!TURNED) {
    return Part(mat3x3f(1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0), fromCell(vec3i(0), offset), state.w);
  }
  let first = tableTexel(row, MATRIX_TEXELS, 0u);
  let x = textureLoad(matrixTable, first, 0);
  let y = textureLoad(matrixTable, first + vec2i(1, 0), 0);
  let z = textureLoad(matrixTable, first + vec2i(2, 0), 0);
  let cell = bitcast<vec3i>(vec3u(x.w, y.w, z.w));
  var part = Part(mat3x3f(bitcast<vec3f>(x.xyz), bitcast<vec3f>(y.xyz), bitcast<vec3f>(z.xyz)), fromCell(cell, offset), state.w);
  if ((PLACEMENT & FACES_CAMERA) != 0u) {
    part.axes = transpose(view.facing);
  }
  if ((PLACEMENT & TURNS_TO_CAMERA) != 0u) {
    part.axes = transpose(view.upright);
  }
  if ((PLACEMENT & MOVES_WITH_CAMERA) != 0u) {
    part.origin = vec3f(cell) * f32(CELL_SIZE) + offset + view.camera;
  }
  return part;
}

fn placePoint(part: Part, point: vec3f) -> vec3f {
  return select(point, point * part.axes, TURNED) + part.origin;
}

// By the cofactors, which need no inverse. The result is not a unit vector, and points inwards on a mirrored part.
fn placeNormal(part: Part, normal: vec3f) -> vec3f {
  if (!TURNED) {
    return normal;
  }
  let a = part.axes;
  return normal * mat3x3f(cross(a[1], a[2]), cross(a[2], a[0]), cross(a[0], a[1]));
}

// A colour and an opacity as four half floats. The opacity's sign is set where the colour replaces the material's.
fn readTint(row: u32, word: u32) -> vec2u {
  if ((word & IS_TINTED) != 0u) {
    return readLook(row, 0u).xy;
  }
  return vec2u(0x3c003c00u);
}

fn unpackColor(halves: vec2u) -> vec4f {
  return vec4f(unpack2x16float(halves.x), unpack2x16float(halves.y));
}

fn isRecolored(tint: vec2u) -> bool {
  return tint.y >= 0x80000000u;
}

fn applyTint(color: vec4f, tint: vec2u) -> vec4f {
  return select(color, vec4f(1.0, 1.0, 1.0, color.a), isRecolored(tint)) * abs(unpackColor(tint));
}

fn packColor(color: vec4f) -> vec2u {
  return vec2u(pack2x16float(color.xy), pack2x16float(color.zw));
}

fn unpackBytes(bytes: u32) -> vec4f {
  return vec4f((vec4u(bytes) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u)) / 255.0;
}

// Cigolle et al., "A Survey of Efficient Representations for Independent Unit Vectors", 2014. It is not normalised.
fn decodeOctahedral(encoded: vec2f) -> vec3f {
  let z = 1.0 - abs(encoded.x) - abs(encoded.y);
  let fold = max(-z, 0.0);
  return vec3f(encoded + select(vec2f(fold), vec2f(-fold), encoded >= vec2f(0.0)), z);
}

fn readStyle(row: u32) -> u32 {
  let slot = STYLE_SLOT + 2u;
  return readLook(row, slot / 4u)[slot % 4u];
}
