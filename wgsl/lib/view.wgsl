#include "constants"

// Positions are relative: along the world's axes, from the view's eye. Depth is reversed, 1 at the near plane.
struct View {
  clipFromRelative: mat4x4f,
  relativeFromClip: mat4x4f,
  // The rotations of a billboard that faces the camera, and of one that turns about Y.
  facing: mat3x3f,
  upright: mat3x3f,
  // The eye, as a cell and an offset within it.
  cell: vec3i,
  clipCount: u32,
  offset: vec3f,
  pixelRatio: f32,
  // The camera's eye, which is not the view's own when that is a light.
  camera: vec3f,
  // 1 in perspective, 0 in parallel projection.
  perspective: f32,
  forward: vec3f,
  exposure: f32,
  // In CSS pixels.
  size: vec2f,
  // What one CSS pixel covers at the eye, and how much more for each unit of depth.
  pixelSize: vec2f,
  near: f32,
  far: f32,
  // The exponent that encodes a colour for the screen.
  encoding: f32,
  // Parts of fewer CSS pixels than this are left out.
  smallestPart: f32,
  // Each is positive on the side that it cuts away.
  clips: array<vec4f, MAX_CLIPS>,
}

@group(0) @binding(0) var<uniform> view: View;

fn depthOf(position: vec3f) -> f32 {
  return dot(position, view.forward);
}

fn pixelSizeAt(position: vec3f) -> f32 {
  return view.pixelSize.x + view.pixelSize.y * depthOf(position);
}

fn towardEye(position: vec3f) -> vec3f {
  return normalize(mix(-view.forward, -position, view.perspective));
}

fn fromCell(cell: vec3i, offset: vec3f) -> vec3f {
  return vec3f(cell - view.cell) * f32(CELL_SIZE) + (offset - view.offset);
}

fn isCutAway(position: vec3f) -> bool {
  for (var i = 0u; i < view.clipCount; i++) {
    if (dot(view.clips[i], vec4f(position, 1.0)) > 0.0) {
      return true;
    }
  }
  return false;
}

// The point that shows at a pixel, counted in the target's own pixels, and a depth.
fn unproject(pixel: vec2f, depth: f32) -> vec3f {
  let ndc = pixel / (view.size * view.pixelRatio) * 2.0 - 1.0;
  let position = view.relativeFromClip * vec4f(ndc.x, -ndc.y, depth, 1.0);
  return position.xyz / position.w;
}
