// Runs a CustomShader's GLSL, which naga has turned into WGSL, and gives it CubicVR's variables and functions. Those
// start with `glsl_` here, and core/materials/custom-shader/glsl-names.ts lists them for naga.
//
// The matrices are the camera's in every pass, and the point that `gl_Position` names is then projected for the pass.
// So whatever a shader does to it, in any space, its shadow, its cut and its pick agree with its picture.
// Colours are as the screen shows them, since CubicVR knows no others.
#include "stages.wgsl"

var<private> glsl_matrixProjection: mat4x4f;
var<private> glsl_matrixModelView: mat4x4f;
var<private> glsl_matrixObject: mat4x4f;
var<private> glsl_matrixNormal: mat3x3f;
var<private> glsl_materialColor: vec3f;
var<private> glsl_materialDiffuse: vec3f;
var<private> glsl_materialSpecular: vec3f;
var<private> glsl_materialAmbient: vec3f;
var<private> glsl_materialShininess: f32;
var<private> glsl_materialAlpha: f32;
var<private> glsl_materialTexOffset: vec2f;
var<private> glsl_lightAmbient: vec3f;

var<private> glsl_vertexPosition: vec3f;
var<private> glsl_vertexNormal: vec3f;
var<private> glsl_vertexTexCoord: vec2f;
var<private> glsl_vertexColor: vec3f;

var<private> glsl_vertexPositionOut: vec4f;
var<private> glsl_vertexNormalOut: vec3f;
var<private> glsl_vertexTexCoordOut: vec2f;
var<private> glsl_vertexColorOut: vec3f;

var<private> glsl_Position: vec4f;
var<private> glsl_PointSize: f32;
var<private> glsl_FragCoord: vec4f;
var<private> glsl_FrontFacing: bool;
var<private> glsl_FragColor: vec4f;

var<private> currentPart: Part;
var<private> currentFragment: Rich;
// Whether `cubicvr_lighting` has applied the mesh's colorize and opacity.
var<private> isTintApplied: bool;

fn toShown(color: vec3f) -> vec3f {
  return pow(max(color, vec3f(1e-20)), vec3f(view.encoding));
}

fn fromShown(color: vec3f) -> vec3f {
  return pow(max(color, vec3f(1e-20)), vec3f(1.0 / view.encoding));
}

fn readCameraMatrix(slot: i32) -> mat4x4f {
  return mat4x4f(
    bitcast<vec4f>(customUniforms[slot]),
    bitcast<vec4f>(customUniforms[slot + 1]),
    bitcast<vec4f>(customUniforms[slot + 2]),
    bitcast<vec4f>(customUniforms[slot + 3]),
  );
}

fn setUniforms(material: u32) {
  glsl_matrixProjection = readCameraMatrix(0);
  glsl_matrixNormal = transpose(view.facing);
  glsl_matrixModelView = affine(glsl_matrixNormal, -(glsl_matrixNormal * (eyeInWorld() + view.camera)));
  let base = readMaterial(material, COLOR_AND_ALPHA);
  glsl_materialColor = toShown(base.rgb);
  glsl_materialAlpha = base.a;
  glsl_materialDiffuse = vec3f(1.0);
  glsl_materialSpecular = toShown(readMaterial(material, SPECULAR_AND_METALLIC).rgb);
  glsl_materialAmbient = toShown(readMaterial(material, AMBIENT_AND_REFLECTIVITY).rgb);
  glsl_materialShininess = readMaterial(material, EMISSIVE_AND_ROUGHNESS).a;
  glsl_lightAmbient = toShown(lighting.ambient);
}

fn glsl_vertex_cubicvr_texCoord() -> vec2f {
  return glsl_vertexTexCoord;
}

fn glsl_vertex_cubicvr_transform() -> vec4f {
  let world = glsl_matrixObject * vec4f(glsl_vertexPosition, 1.0);
  glsl_vertexPositionOut = glsl_matrixModelView * world;
  return world;
}

fn glsl_vertex_cubicvr_normal() -> vec3f {
  return outwardNormal(currentPart, glsl_vertexNormal);
}

// Light is worked out for each pixel, so there is nothing to prepare.
fn glsl_vertex_cubicvr_lighting() {}

// The relative position that the camera projects to a point in clip space.
fn unprojectClip(clip: vec4f) -> vec3f {
  let viewFromClip = readCameraMatrix(4);
  let point = viewFromClip * clip;
  // Its w is the difference of two large numbers. Where that is 1 but for rounding, dividing would only add noise.
  let isRounding = abs(point.w - 1.0) <= 1e-6 * abs(viewFromClip[3].w * clip.w);
  return view.facing * (point.xyz / select(point.w, 1.0, isRounding)) + view.camera;
}

fn customVertex(in: Attributes, part: Part) -> Rich {
  currentPart = part;
  setUniforms(part.word >> FLAG_BITS);
  glsl_matrixObject = worldFromPart(part);
  glsl_vertexPosition = in.point;
  glsl_vertexNormal = decodeOctahedral(in.normal);
  glsl_vertexTexCoord = in.uvs.xy;
  glsl_vertexColor = toShown(in.color.rgb);
  // What the shader leaves unset is as the standard one sets it.
  _ = glsl_vertex_cubicvr_transform();
  glsl_vertexNormalOut = glsl_matrixNormal * glsl_vertex_cubicvr_normal();
  glsl_vertexTexCoordOut = glsl_vertexTexCoord;
  glsl_vertexColorOut = glsl_vertexColor;

  runVertexMain();

  let placed = Part(part.axes, unprojectClip(glsl_Position), part.word);
  let plain = placeVertex(in.row, placed, vec3f(0.0), glsl_vertexNormal);
  let uvs = vec4f(glsl_vertexTexCoordOut, in.uvs.zw);
  let color = vec4f(fromShown(glsl_vertexColorOut), in.color.a);
  return Rich(plain.clip, plain.position, view.facing * glsl_vertexNormalOut, plain.part, uvs, color, turnTangent(part, in.tangent));
}

fn surfaceAt(uv: vec2f) -> Surface {
  var moved = currentFragment;
  moved.uvs = vec4f(uv, moved.uvs.zw);
  return readRichSurface(moved, glsl_FrontFacing);
}

fn texelAt(map: i32, uv: vec2f, blank: vec4f) -> vec4f {
  sampleMaps(vec4f(uv, currentFragment.uvs.zw));
  return select(blank, storedTexel(map), map >= 0);
}

fn glsl_fragment_textureColor(uv: vec2f) -> vec4f {
  return texelAt(MAP_BASE, uv, vec4f(1.0));
}

fn glsl_fragment_textureAlpha(uv: vec2f) -> vec4f {
  return texelAt(MAP_ALPHA, uv, vec4f(1.0));
}

fn glsl_fragment_textureSpecular(uv: vec2f) -> vec4f {
  return texelAt(MAP_SPECULAR, uv, vec4f(1.0));
}

fn glsl_fragment_textureAmbient(uv: vec2f) -> vec4f {
  return texelAt(MAP_EMISSIVE, uv, vec4f(0.0, 0.0, 0.0, 1.0));
}

fn glsl_fragment_textureNormal(uv: vec2f) -> vec4f {
  return texelAt(MAP_NORMAL, uv, vec4f(0.5, 0.5, 1.0, 1.0));
}

fn glsl_fragment_cubicvr_texCoord() -> vec2f {
  return glsl_vertexTexCoordOut;
}

fn glsl_fragment_cubicvr_color(uv: vec2f) -> vec4f {
  let surface = surfaceAt(uv);
  return vec4f(toShown(surface.color), surface.alpha);
}

fn glsl_fragment_cubicvr_normal(uv: vec2f) -> vec3f {
  return glsl_matrixNormal * surfaceAt(uv).normal;
}

// The surroundings are reflected along with the lights.
fn glsl_fragment_cubicvr_environment(color: vec4f, normal: vec3f, uv: vec2f) -> vec4f {
  return color;
}

fn glsl_fragment_cubicvr_lighting(color: vec4f, normal: vec3f, uv: vec2f) -> vec4f {
  if (MODE != MODE_SHADED) {
    return color;
  }
  let part = currentFragment.part;
  var surface = surfaceAt(uv);
  surface.color = fromShown(color.rgb);
  surface.alpha = color.a;
  surface.normal = normalize(view.facing * normal);
  let light = illuminate(surface, (part.x & IS_SHADOWED) != 0u);
  isTintApplied = true;
  return vec4f(toneMap(light.rgb * unpackColor(part.yz).rgb), light.a);
}

// The depth buffer takes the depth. The alpha is there for a mask to cut by.
fn glsl_fragment_cubicvr_depthPack(uv: vec2f) -> vec4f {
  return vec4f(vec3f(1.0), surfaceAt(uv).alpha);
}

fn customDiscard(in: Rich, isFront: bool) {
  currentFragment = in;
  setUniforms(in.part.x >> FLAG_BITS);
  glsl_vertexNormalOut = glsl_matrixNormal * normalOf(in.position, in.normal, true);
  glsl_vertexTexCoordOut = in.uvs.xy;
  glsl_vertexColorOut = toShown(in.color.rgb);
  // OpenGL counts rows from the bottom, and depth from the near plane.
  glsl_FragCoord = vec4f(in.clip.x, view.size.y * view.pixelRatio - in.clip.y, 1.0 - in.clip.z, in.clip.w);
  glsl_FrontFacing = isFront;
  glsl_FragColor = vec4f(0.0, 0.0, 0.0, 1.0);
  runFragmentMain();
}

fn customShade(in: Rich, isFront: bool) -> vec4f {
  customDiscard(in, isFront);
  clipFragment(in.position, in.part.x);
  maskFragment(glsl_FragColor.a, in.part.x);
  if (MODE != MODE_SHADED) {
    return emitNumber(in.part.y);
  }
  let tint = abs(unpackColor(in.part.yz));
  let color = saturate(glsl_FragColor.rgb * select(toShown(tint.rgb), vec3f(1.0), isTintApplied));
  return emit(color, saturate(select(1.0, glsl_FragColor.a, BLENDED) * tint.a));
}
