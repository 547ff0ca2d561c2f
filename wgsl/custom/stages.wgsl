// The entry points of a CustomShader, in either language. They replace those of surface.wgsl.
//
// core/materials/custom-shader/link.ts adds the user's code and declares `customUniforms`, the struct `Carried`, and
// `carry` and `receive`, which pack and unpack the user's varyings. The language's own file has `customVertex`,
// `customShade` and `customDiscard`.
#include "../surface.wgsl"

struct Attributes {
  @location(0) point: vec3f,
  @location(1) normal: vec2f,
  @location(2) row: u32,
  @location(3) uvs: vec4f,
  @location(4) color: vec4f,
  @location(5) tangent: vec4f,
}

// Where the relative coordinates start, in the world.
fn eyeInWorld() -> vec3f {
  return vec3f(view.cell) * f32(CELL_SIZE) + view.offset;
}

fn affine(axes: mat3x3f, origin: vec3f) -> mat4x4f {
  return mat4x4f(vec4f(axes[0], 0.0), vec4f(axes[1], 0.0), vec4f(axes[2], 0.0), vec4f(origin, 1.0));
}

fn worldFromPart(part: Part) -> mat4x4f {
  return affine(transpose(part.axes), part.origin + eyeInWorld());
}

fn outwardNormal(part: Part, normal: vec3f) -> vec3f {
  return normalize(placeNormal(part, normal)) * select(1.0, -1.0, MIRRORED);
}

@vertex
fn richVertex(in: Attributes) -> Carried {
  return carry(customVertex(in, readPart(in.row)));
}

@fragment
fn richFragment(carried: Carried, @builtin(front_facing) isFront: bool) -> @location(0) vec4f {
  return customShade(receive(carried), isFront);
}

@fragment
fn flatFragment(carried: Carried, @builtin(front_facing) isFront: bool) -> @location(0) vec4f {
  let in = receive(carried);
  // Holes are holes for picks and emphasis too.
  if (CUSTOM_DISCARDS) {
    customDiscard(in, isFront);
  }
  return shadeFlat(Plain(in.clip, in.position, in.normal, in.part), isFront);
}
