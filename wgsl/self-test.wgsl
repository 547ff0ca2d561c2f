// Drawn once at start-up, with what every frame relies on: constants in each stage, a uniform, a table read by
// instance in the vertex stage, flat integers, and depth. Each instance fills one column of the picture.

override COLUMNS: u32 = 1u;
override GREEN: f32 = 0.0;

@group(0) @binding(0) var<uniform> tint: vec4f;
// A texel for each instance: its column, its depth in 255ths, and its red in the top byte of a word.
@group(0) @binding(1) var table: texture_2d<u32>;

struct Varyings {
  @builtin(position) @invariant position: vec4f,
  @location(0) @interpolate(flat, either) word: u32,
}

@vertex
fn vertex(@location(0) corner: vec2f, @location(1) row: u32) -> Varyings {
  let entry = textureLoad(table, vec2u(row, 0u), 0);
  let x = (f32(entry.x) + corner.x) / f32(COLUMNS);
  return Varyings(vec4f(x * 2.0 - 1.0, corner.y * 2.0 - 1.0, f32(entry.y) / 255.0, 1.0), entry.z);
}

@fragment
fn fragment(varyings: Varyings) -> @location(0) vec4f {
  return vec4f(f32(varyings.word >> 24u) / 255.0, GREEN, tint.b, 1.0);
}
