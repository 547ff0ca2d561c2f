// Runs a CustomShader's WGSL functions. What starts with `user_` is what the user's code knows without that prefix:
// it is public, and docs/custom-shaders.md describes it. Add members, but never change or remove one.
#include "stages.wgsl"

struct user_Vertex {
  position: vec3f,
  normal: vec3f,
  uv: vec2f,
  uv2: vec2f,
  color: vec4f,
  worldFromLocal: mat4x4f,
}

struct user_Surface {
  color: vec3f,
  alpha: f32,
  normal: vec3f,
  emissive: vec3f,
  roughness: f32,
  metallic: f32,
  specular: vec3f,
  ambient: vec3f,
  occlusion: f32,
  worldPosition: vec3f,
  localPosition: vec3f,
  toEye: vec3f,
  uv: vec2f,
  uv2: vec2f,
  isFront: bool,
}

var<private> carriedLocalPosition: vec3f;

fn customVertex(in: Attributes, part: Part) -> Rich {
  let given = user_Vertex(in.point, decodeOctahedral(in.normal), in.uvs.xy, in.uvs.zw, in.color, worldFromPart(part));
  let moved = user_vertex(given);
  carriedLocalPosition = moved.position;
  let plain = placeVertex(in.row, part, moved.position, moved.normal);
  let normal = outwardNormal(part, moved.normal);
  return Rich(plain.clip, plain.position, normal, plain.part, vec4f(moved.uv, moved.uv2), moved.color, turnTangent(part, in.tangent));
}

// The engine keeps a glossiness or a shininess in the roughness's place, where the material has one of those.
fn toRoughness(kept: f32) -> f32 {
  if (SHADING == SHADING_PHONG) {
    return pow(2.0 / (kept + 2.0), 0.25);
  }
  return select(kept, 1.0 - kept, SHADING == SHADING_SPECULAR);
}

fn fromRoughness(roughness: f32) -> f32 {
  if (SHADING == SHADING_PHONG) {
    return max(2.0 / pow(max(roughness, 0.01), 4.0) - 2.0, 0.0);
  }
  return toRoughness(roughness);
}

fn customSurface(in: Rich, isFront: bool) -> Surface {
  var s = readRichSurface(in, isFront);
  let changed = user_surface(user_Surface(
    s.color, s.alpha, s.normal, s.emissive, toRoughness(s.roughness), s.metallic, s.specular, s.ambient, s.occlusion,
    in.position + eyeInWorld(), carriedLocalPosition, towardEye(in.position), in.uvs.xy, in.uvs.zw, isFront,
  ));
  s.color = changed.color;
  s.alpha = changed.alpha;
  s.normal = normalize(changed.normal);
  s.emissive = changed.emissive;
  s.roughness = fromRoughness(changed.roughness);
  s.metallic = changed.metallic;
  s.specular = changed.specular;
  s.ambient = changed.ambient;
  s.occlusion = changed.occlusion;
  return s;
}

fn customShade(in: Rich, isFront: bool) -> vec4f {
  return shade(customSurface(in, isFront), in.part);
}

fn customDiscard(in: Rich, isFront: bool) {
  _ = customSurface(in, isFront);
}
