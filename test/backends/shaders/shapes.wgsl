// Draws clip-space triangles in the colour of a uniform.

override DEPTH: f32 = -1.0;
override INVERT: bool = false;
override GREEN_STEPS: i32 = 0;
override BLUE2: u32 = 0u;

struct Paint {
  color: vec4f,
}

struct Palette {
  chosen: vec4f,
  paints: array<Paint, 3>,
}

@group(0) @binding(0) var<uniform> paint: Paint;
@group(0) @binding(1) var<uniform> palette: Palette;

struct Varyings {
  @builtin(position) @invariant position: vec4f,
  @location(0) color: vec4f,
  @location(1) @interpolate(flat, either) id: u32,
}

@vertex
fn plain(@location(0) position: vec3f) -> Varyings {
  return Varyings(vec4f(position, 1.0), paint.color, 0u);
}

@vertex
fn instanced(
  @location(0) position: vec3f,
  @location(1) shift: vec2f,
  @location(2) color: vec4f,
  @location(3) id: u32,
) -> Varyings {
  return Varyings(vec4f(position.xy + shift, position.z, 1.0), color, id);
}

@fragment
fn colored(varyings: Varyings) -> @location(0) vec4f {
  return varyings.color + vec4f(0.0, 0.0, f32(varyings.id >> 24u) / 255.0, 0.0);
}

@fragment
fn variant() -> @location(0) vec4f {
  var color = vec4f(0.0, 0.0, f32(BLUE2 >> 24u) / 255.0, 1.0);
  if (!INVERT) { color.r = 1.0; }
  for (var i = 0; i > GREEN_STEPS; i--) { color.g += 0.2; }
  return color;
}

@fragment
fn fromPalette() -> @location(0) vec4f {
  return palette.paints[u32(palette.chosen.x)].color;
}

@fragment
fn builtins(@builtin(position) position: vec4f, @builtin(front_facing) front: bool) -> @location(0) vec4f {
  return vec4f(floor(position.xy) / 255.0, position.z, select(0.2, 1.0, front));
}

struct Deep {
  @location(0) color: vec4f,
  @builtin(frag_depth) depth: f32,
}

@fragment
fn deep() -> Deep {
  return Deep(paint.color, DEPTH);
}

struct Pair {
  @location(0) first: vec4f,
  @location(1) second: vec4f,
}

@fragment
fn pair() -> Pair {
  return Pair(paint.color, paint.color.gbra);
}

@fragment
fn nothing() {}
