// Draws triangles, in every mode. The plain entry points serve parts that have no more than a colour; the rich ones
// add texture coordinates and vertex colours; the matt ones shade cheaply. The files in custom/ build their own entry
// points from these functions.
#include "lib/coplanar.wgsl"
#include "lib/depth-layers.wgsl"
#include "lib/matt.wgsl"
#include "lib/objects.wgsl"
#include "lib/output.wgsl"
#include "lib/maps.wgsl"
#include "lib/refraction.wgsl"

override NORMALS: bool = true;
override MIRRORED: bool = false;
override TWO_SIDED: bool = false;
override MASKED: bool = false;
// Whether the alpha of the material and its maps counts. A part's opacity always does.
override BLENDED: bool = false;

struct Plain {
  @builtin(position) @invariant clip: vec4f,
  @location(0) position: vec3f,
  @location(1) normal: vec3f,
  // The part's word, then what the mode needs: a colour as four half floats, or a number.
  @location(2) @interpolate(flat, either) part: vec3u,
}

struct Rich {
  @builtin(position) @invariant clip: vec4f,
  @location(0) position: vec3f,
  @location(1) normal: vec3f,
  @location(2) @interpolate(flat, either) part: vec3u,
  @location(3) uvs: vec4f,
  @location(4) color: vec4f,
  // Ends with its handedness, which is 0 where the geometry has none.
  @location(5) tangent: vec4f,
}

fn turnNormal(part: Part, normal: vec3f) -> vec3f {
  return normalize(placeNormal(part, normal)) * select(1.0, -1.0, MIRRORED);
}

// Its bytes stand for -1..1, and the last is 128 where there is none.
fn turnTangent(part: Part, bytes: vec4f) -> vec4f {
  let tangent = round(bytes * 255.0 - 128.0) / 127.0;
  return vec4f(normalize(tangent.xyz * part.axes + 1e-18), tangent.w * select(1.0, -1.0, MIRRORED));
}

// Where a mesh has no normals, `normal` is that of its shape's largest side.
fn placeVertex(row: u32, part: Part, point: vec3f, normal: vec3f) -> Plain {
  var isDrawn = (part.word & ROW_FLAG) != 0u;
  var payload = vec2u(select(row, 1u, MODE == MODE_COUNT), 0u);
  if (MODE == MODE_SHADED || MODE == MODE_CAP) {
    payload = readTint(row, part.word);
  } else if (MODE == MODE_STYLED) {
    let style = readStyle(row);
    payload = packColor(readMaterial(style, FILL_COLOR));
    isDrawn = isDrawn && payload.y >= 0x10000u && u32(readMaterial(style, STYLE_SIZES).x) == FILL_CLASS;
  } else if (MODE == MODE_STYLE_ID) {
    payload.x = readStyle(row);
  }
  let position = placePoint(part, point);
  let turned = turnNormal(part, normal);
  let clip = settleCoplanar(view.clipFromRelative * vec4f(position, 1.0), position, turned, row, part.word, select(5.0, 8.0, NORMALS));
  // A volume's thickness scales with its part. The normal's length carries that, to spare every other draw a varying.
  let scale = select(1.0, length(normalize(normal) * part.axes), VOLUME);
  return Plain(select(NOWHERE, clip, isDrawn), position, turned * scale, vec3u(part.word, payload));
}

@vertex
fn plainVertex(@location(0) point: vec3f, @location(1) normal: vec2f, @location(2) row: u32) -> Plain {
  return placeVertex(row, readPart(row), point, decodeOctahedral(normal));
}

@vertex
fn richVertex(
  @location(0) point: vec3f,
  @location(1) normal: vec2f,
  @location(2) row: u32,
  @location(3) uvs: vec4f,
  @location(4) color: vec4f,
  @location(5) tangent: vec4f,
) -> Rich {
  let part = readPart(row);
  let plain = placeVertex(row, part, point, decodeOctahedral(normal));
  return Rich(plain.clip, plain.position, plain.normal, plain.part, uvs, color, turnTangent(part, tangent));
}

// Of the side that shows.
fn normalOf(position: vec3f, normal: vec3f, isFront: bool) -> vec3f {
  if (NORMALS) {
    return normalize(normal) * select(1.0, -1.0, TWO_SIDED && !isFront);
  }
  // Measured in pixels, so that the product of two tiny steps does not underflow.
  let scale = 1.0 / pixelSizeAt(position);
  let across = normalize(cross(dpdx(position) * scale, dpdy(position) * scale));
  return faceForward(across, across, mix(view.forward, position, view.perspective));
}

fn clipFragment(position: vec3f, word: u32) {
  if (CLIPPING > 0u) {
    if ((word & IS_CLIPPABLE) != 0u && isCutAway(position)) {
      discard;
    }
  }
}

fn maskFragment(alpha: f32, word: u32) {
  if (MASKED) {
    if (alpha < readMaterial(word >> FLAG_BITS, SURFACE_SIZES).x) {
      discard;
    }
  }
}

fn tint(light: vec4f, part: vec3u) -> vec4f {
  let own = vec4f(light.rgb, select(1.0, light.a, BLENDED));
  if ((part.x & IS_TINTED) != 0u) {
    return own * abs(unpackColor(part.yz));
  }
  return own;
}

// A part whose colour replaces its material's is lit as a white dielectric, which the tint then colours.
fn whiten(given: Surface, part: vec3u) -> Surface {
  var surface = given;
  if (isRecolored(part.yz)) {
    surface.color = vec3f(1.0);
    surface.ambient = vec3f(1.0);
    surface.emissive = vec3f(0.0);
    surface.metallic = 0.0;
  }
  return surface;
}

fn shade(surface: Surface, part: vec3u) -> vec4f {
  clipFragment(surface.position, part.x);
  maskFragment(surface.alpha, part.x);
  if (MODE != MODE_SHADED) {
    return emitNumber(part.y);
  }
  let light = tint(illuminate(whiten(surface, part), (part.x & IS_SHADOWED) != 0u), part);
  return emit(toneMap(light.rgb), saturate(light.a));
}

// The same with refraction, which a custom shader has no binding for.
fn shadeBuiltIn(given: Surface, part: vec3u, normal: vec3f) -> vec4f {
  if (!TRANSMISSION) {
    return shade(given, part);
  }
  let surface = whiten(given, part);
  clipFragment(surface.position, part.x);
  maskFragment(surface.alpha, part.x);
  let factor = tint(vec4f(1.0, 1.0, 1.0, surface.alpha), part);
  let own = toneMap(radianceOf(surface, lobesOf(surface), (part.x & IS_SHADOWED) != 0u) * factor.rgb);
  return refractBackdrop(surface, part.x >> FLAG_BITS, length(normal), own, factor.rgb) * saturate(factor.a);
}

@fragment
fn plainFragment(in: Plain, @builtin(front_facing) isFront: bool) -> @location(0) vec4f {
  let surface = readSurface(in.part.x >> FLAG_BITS, in.position, normalOf(in.position, in.normal, isFront));
  keepDepthLayer(in.clip);
  return shadeBuiltIn(surface, in.part, in.normal);
}

// All of a matt material is read once for each vertex, so a fragment reads no table.
struct Matt {
  @builtin(position) @invariant clip: vec4f,
  @location(0) position: vec3f,
  @location(1) normal: vec3f,
  @location(2) @interpolate(flat, either) word: u32,
  @location(3) @interpolate(flat, either) albedo: vec4f,
  // Ends with the roughness.
  @location(4) @interpolate(flat, either) glow: vec4f,
}

@vertex
fn mattVertex(@location(0) point: vec3f, @location(1) normal: vec2f, @location(2) row: u32) -> Matt {
  let plain = placeVertex(row, readPart(row), point, decodeOctahedral(normal));
  let material = plain.part.x >> FLAG_BITS;
  let isWhite = isRecolored(plain.part.yz);
  let own = readMaterial(material, COLOR_AND_ALPHA);
  let base = select(own, vec4f(1.0, 1.0, 1.0, own.a), isWhite);
  let albedo = tint(base, plain.part);
  let glow = mattGlow(material, base.rgb, isWhite) * vec4f(tint(vec4f(1.0), plain.part).rgb, 1.0);
  return Matt(plain.clip, plain.position, plain.normal, plain.part.x, albedo, glow);
}

@fragment
fn mattFragment(in: Matt, @builtin(front_facing) isFront: bool) -> @location(0) vec4f {
  let normal = normalOf(in.position, in.normal, isFront);
  keepDepthLayer(in.clip);
  clipFragment(in.position, in.word);
  let light = illuminateMatt(MattPoint(in.albedo.rgb, in.glow.a, in.position, normal, (in.word & IS_SHADOWED) != 0u)) + in.glow.rgb;
  return emit(toneMap(light), saturate(in.albedo.a));
}

fn readRichSurface(in: Rich, isFront: bool) -> Surface {
  let material = in.part.x >> FLAG_BITS;
  let plain = readSurface(material, in.position, normalOf(in.position, in.normal, isFront));
  // Seen from behind, the whole frame turns over with the normal.
  var surface = applyMaps(plain, material, in.uvs, in.tangent * select(1.0, -1.0, TWO_SIDED && !isFront));
  surface.color *= in.color.rgb;
  surface.alpha *= in.color.a;
  return surface;
}

@fragment
fn richFragment(in: Rich, @builtin(front_facing) isFront: bool) -> @location(0) vec4f {
  let surface = readRichSurface(in, isFront);
  keepDepthLayer(in.clip);
  return shadeBuiltIn(surface, in.part, in.normal);
}

// Every mode that needs no material.
fn shadeFlat(in: Plain, isFront: bool) -> vec4f {
  if (MODE == MODE_STYLED) {
    // Lit from the eye, just enough to show the form.
    let facing = abs(dot(normalOf(in.position, in.normal, isFront), towardEye(in.position)));
    let fill = unpackColor(in.part.yz);
    clipFragment(in.position, in.part.x);
    return emit(encode(fill.rgb * mix(0.45, 1.0, facing)), fill.a);
  }
  clipFragment(in.position, in.part.x);
  if (MODE == MODE_CAP) {
    let own = readMaterial(in.part.x >> FLAG_BITS, COLOR_AND_ALPHA).rgb * unpackColor(in.part.yz).rgb;
    return vec4f(encode(mix(own, view.capColor.rgb, view.capColor.a)), 1.0);
  }
  return emitNumber(in.part.y);
}

@fragment
fn flatFragment(in: Plain, @builtin(front_facing) isFront: bool) -> @location(0) vec4f {
  return shadeFlat(in, isFront);
}

// For a draw that writes depth alone.
@fragment
fn depthFragment(in: Plain) -> @location(0) vec4f {
  clipFragment(in.position, in.part.x);
  return vec4f(0.0);
}

// For the depth of the layer behind one that is known.
@fragment
fn peelFragment(in: Plain) -> @location(0) vec4f {
  keepDepthLayer(in.clip);
  clipFragment(in.position, in.part.x);
  return vec4f(0.0);
}
