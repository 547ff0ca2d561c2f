// What a pass over the whole target is told. Each says what its numbers mean.
struct Parameters {
  a: vec4f,
  b: vec4f,
}

@group(1) @binding(0) var<uniform> parameters: Parameters;

// One triangle that covers the target.
@vertex
fn screenVertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return vec4f(f32(index & 1u) * 4.0 - 1.0, f32(index & 2u) * 2.0 - 1.0, 0.0, 1.0);
}
