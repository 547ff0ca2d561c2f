/** The sources that both the Node and the browser tests use. */

/** The two `main`s that CubicVR pages start from, with room for a test's edits. */
export function standardGlsl({ declarations = "", afterVertex = "", afterColor = "", depthPass = true } = {}) {
  const whenLit = (lit, otherwise = "") =>
    depthPass ? `#if !LIGHT_DEPTH_PASS\n${lit}\n#else\n${otherwise}\n#endif` : lit;
  return {
    vertex: `${declarations}
void main(void) {
  vertexTexCoordOut = cubicvr_texCoord();
  gl_Position = matrixProjection * matrixModelView * cubicvr_transform();
  ${afterVertex}
${whenLit("vertexNormalOut = matrixNormal * cubicvr_normal(); cubicvr_lighting();")}
}`,
    fragment: `${declarations}
void main(void) {
  vec2 texCoord = cubicvr_texCoord();
${whenLit(
  `vec4 color = cubicvr_color(texCoord);
  vec3 normal = cubicvr_normal(texCoord);
  ${afterColor}
  color = cubicvr_environment(color, normal, texCoord);
  color = cubicvr_lighting(color, normal, texCoord);
  gl_FragColor = clamp(color, 0.0, 1.0);`,
  "gl_FragColor = cubicvr_depthPack(texCoord);",
)}
}`,
  };
}

/** A `surface` function whose pixels are an expression, whatever the lights. */
export const glowing = (expression, statements = "") => `
fn surface(given: Surface) -> Surface {
  var s = given;
  ${statements}
  s.color = vec3f(0.0); s.specular = vec3f(0.0); s.ambient = vec3f(0.0);
  s.emissive = ${expression};
  return s;
}`;

/** Every kind of uniform, those whose layout differs between the languages too. Each adds to one channel. */
export const UNIFORMS = {
  wgsl: {
    wgsl: `
const somePointsSize = (4 + 2) / 2;
struct myType { a: vec3f, b: f32, c: mat4x4f }
alias Weights = array<f32, somePointsSize + 1>;
var<uniform> myTimer: f32;
var<uniform> myStruct: myType;
var<uniform> myStructArray: array<myType, 3>;
var<uniform> somePoints: array<vec3<f32>, somePointsSize>;
var<uniform> weights: Weights;
var<uniform> lit: bool;
var<uniform> chosen: vec2i;
var<uniform> turn: mat3x3f;
var<uniform> skew: mat2x2f;
fn blueOf(whole: myType) -> f32 { return whole.a.z + whole.c[3].y; }
${glowing(
  "vec3f(red, green, blueOf(myStruct) + turn[2].x + skew[1].x)",
  `var red = myTimer;
  for (var i = 0; i < 3; i++) { red += myStructArray[i].b + myStructArray[i].c[1][2]; }
  let green = select(0.0, somePoints[2].y + weights[chosen.y] + myStructArray[-chosen.x].a.x, lit);`,
)}`,
  },
  glsl: {
    fragment: `
#define somePointsSize 3
const int WEIGHTS = somePointsSize + 1;
struct myType { vec3 a; float b; mat4 c; };
uniform float myTimer;           // one number
uniform myType myStruct;
uniform myType myStructArray[3];
uniform vec3 somePoints[somePointsSize];
uniform mediump float weights[WEIGHTS];
uniform bool lit;
uniform ivec2 chosen;
uniform mat3 turn;
uniform mat2 skew;
float blueOf(myType whole) { return whole.a.z + whole.c[3].y; }
void main() {
  float red = myTimer;
  for (int i = 0; i < 3; i++) red += myStructArray[i].b + myStructArray[i].c[1][2];
  float green = lit ? somePoints[2].y + weights[chosen.y] + myStructArray[-chosen.x].a.x : 0.0;
  gl_FragColor = vec4(red, green, blueOf(myStruct) + turn[2].x + skew[1].x, 1.0);
}`,
  },
};

/** Uses the engine's own names, and hides a uniform behind locals. Its pixels are (0.25, 0.5, 0.75) with `time` 0.25. */
export const CLASHING_WGSL = `
var<uniform> time: f32;
const PASS = 0.5;
struct Light { time: f32, view: f32 }
var<private> view: Light;
fn shade(time: f32) -> f32 { return time; }
fn emit() -> f32 {
  var SHADOWS = 0.0;
  for (var time = 0; time < 2; time++) { SHADOWS += f32(time) * 0.25; }
  { let time = time + 0.0; SHADOWS += time; }
  return SHADOWS + time;
}
${glowing("vec3f(view.time, shade(PASS), emit())", "view = Light(time, 0.0);")}`;

/** What pages written for WebGL 1 do, and naga alone would refuse. Its pixels are the image's, from `texture`. */
export const OLD_STYLE_GLSL = {
  vertex: `#version 100
attribute vec3 vertexPosition;
uniform mat4 matrixProjection, matrixModelView;
invariant varying vec2 places[2];
varying mat3 basis;
uniform sampler2D texture;
void main() {
  places[1] = vertexTexCoord;
  basis = mat3(1.0);
  gl_PointSize = texture2D(texture, vec2(0.5)).r;
  gl_Position = matrixProjection * matrixModelView * matrixObject * vec4(vertexPosition, 1.0);
}`,
  fragment: `#extension GL_OES_standard_derivatives : enable
#ifdef GL_ES
precision highp float;
#endif
varying vec2 places[2];
varying mat3 basis;
uniform sampler2D texture, unused2;
uniform struct Pair { float x1; float ref; } pair;
/* A block comment, with uniform float nothing; in it. */
vec4 look(sampler2D, vec2);
float round(float x) { return floor(x + 0.5); }
mat3 transpose(mat3 m) { return m; }
float shade(float pair) { return pair; }
void main() {
  const int TAPS = 2;
  float view[TAPS];
  view[1] = round(0.7) + shade(pair.x1 + pair.ref);
  vec4 sample = vec4(0.0);
  if (gl_FragCoord.x > 0.0 && gl_FrontFacing) sample = look(texture, places[1]);
  gl_FragColor = vec4(transpose(matrixCompMult(basis, basis)) * sample.rgb * view[1], 1.0);
}
vec4 look(sampler2D image, vec2 uv) { return texture2DProj(image, vec3(uv, 1.0)) * texture2D(textureColor, uv); }`,
};
