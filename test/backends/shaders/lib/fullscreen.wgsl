#include "corners.wgsl"

struct Varyings {
  @builtin(position) position: vec4f,
  @location(0) uv: vec2f,
}

@vertex
fn fullscreen(@builtin(vertex_index) index: u32) -> Varyings {
  let position = cornerPosition(index);
  return Varyings(position, position.xy * vec2f(0.5, -0.5) + 0.5);
}
