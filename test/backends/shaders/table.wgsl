#include "lib/corners.wgsl"

@group(0) @binding(0) var<uniform> probe: vec4f;
@group(1) @binding(0) var table: texture_2d<u32>;

struct Varyings {
  @builtin(position) position: vec4f,
  @location(0) @interpolate(flat, either) halves: u32,
}

@vertex
fn fullscreen(@builtin(vertex_index) index: u32) -> Varyings {
  let halves = unpack2x16float(textureLoad(table, vec2u(probe.xy), 0).x);
  return Varyings(cornerPosition(index), pack2x16float(halves.yx));
}

@fragment
fn swapped(varyings: Varyings) -> @location(0) vec4f {
  return vec4f(unpack2x16float(varyings.halves), 0.0, 1.0);
}
