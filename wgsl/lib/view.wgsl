#include "constants"

// 0 for no clip planes, 1 for at most one, 2 for any number.
override CLIPPING: u32 = 0u;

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
  // The depth layer of transparent surfaces that is being drawn.
  depthLayer: u32,
  // The change in a clip position's z for a step of one CSS pixel towards the eye, and for the least step that counts.
  depthStep: vec2f,
  // Of MODE_CAP, with an alpha of 0 for each part's own.
  capColor: vec4f,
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
  if (CLIPPING < 2u) {
    return CLIPPING == 1u && dot(view.clips[0], vec4f(position, 1.0)) > 0.0;
  }
  for (var i = 0u; i < view.clipCount; i++) {
    if (dot(view.clips[i], vec4f(position, 1.0)) > 0.0) {
      return true;
    }
  }
  return false;
}

// The point that shows at a depth and a place on the target, from (0, 0) at its top left to (1, 1).
fn unproject(place: vec2f, depth: f32) -> vec3f {
  let position = view.relativeFromClip * vec4f(place.x * 2.0 - 1.0, 1.0 - place.y * 2.0, depth, 1.0);
  return position.xyz / position.w;
}

// The distance along `forward` that a value in the depth buffer stands for.
fn linearDepth(depth: f32) -> f32 {
  let perspective = view.near / mix(view.near / view.far, 1.0, depth);
  return select(mix(view.far, view.near, depth), perspective, view.perspective > 0.0);
}
