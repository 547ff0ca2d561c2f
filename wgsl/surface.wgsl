// Draws triangles, in every pass. The plain entry points serve parts that have no more than a colour; the rich ones
// add texture coordinates and vertex colours. The files in custom/ build their own entry points from these functions.
#include "lib/objects.wgsl"
#include "lib/output.wgsl"
#include "lib/maps.wgsl"

override NORMALS: bool = true;
override MIRRORED: bool = false;
override TWO_SIDED: bool = false;
override MASKED: bool = false;
// Whether the alpha of the material and its maps counts. A part's opacity always does.
override BLENDED: bool = false;

struct Plain {
  @builtin(position) clip: vec4f,
  @location(0) position: vec3f,
  @location(1) normal: vec3f,
  // The part's word, then what its paint needs: a colour as four half floats, or a number.
  @location(2) @interpolate(flat, either) part: vec3u,
}

struct Rich {
  @builtin(position) clip: vec4f,
  @location(0) position: vec3f,
  @location(1) normal: vec3f,
  @location(2) @interpolate(flat, either) part: vec3u,
  @location(3) uvs: vec4f,
  @location(4) color: vec4f,
  // Ends with its handedness, which is 0 where the geometry has none.
  @location(5) tangent: vec4f,
}

// Cigolle et al., "A Survey of Efficient Representations for Independent Unit Vectors", 2014.
fn decodeOctahedral(encoded: vec2f) -> vec3f {
  let z = 1.0 - abs(encoded.x) - abs(encoded.y);
  let fold = max(-z, 0.0);
  return vec3f(encoded + select(vec2f(fold), vec2f(-fold), encoded >= vec2f(0.0)), z);
}

fn turnNormal(part: Part, normal: vec3f) -> vec3f {
  return normalize(placeNormal(part, normal)) * select(1.0, -1.0, MIRRORED);
}

// Its bytes stand for -1..1, and the last is 128 where there is none.
fn turnTangent(part: Part, bytes: vec4f) -> vec4f {
  let tangent = round(bytes * 255.0 - 128.0) / 127.0;
  return vec4f(normalize(tangent.xyz * part.axes + 1e-18), tangent.w * select(1.0, -1.0, MIRRORED));
}

fn placeVertex(row: u32, part: Part, point: vec3f, normal: vec3f) -> Plain {
  var out: Plain;
  var isDrawn = (part.word & ROW_FLAG) != 0u;
  var paint = vec2u(row, 0u);
  if (MODE == MODE_SHADED) {
    paint = readTint(row, part.word);
  } else if (MODE == MODE_STYLED) {
    let style = readStyle(row);
    paint = packColor(readMaterial(style, FILL_COLOR));
    isDrawn = isDrawn && paint.y >= 0x10000u && u32(readMaterial(style, STYLE_SIZES).x) == FILL_CLASS;
  } else if (MODE == MODE_STYLE_ID) {
    paint.x = readStyle(row);
  } else if (MODE == MODE_COUNT_COLOR) {
    paint = packColor(readMaterial(part.word >> FLAG_BITS, COLOR_AND_ALPHA) * unpackColor(readTint(row, part.word)));
  }
  out.part = vec3u(part.word, paint);
  out.position = placePoint(part, point);
  var clip = view.clipFromRelative * vec4f(out.position, 1.0);
  if (MODE >= MODE_COUNT_COLOR) {
    // Counting needs no depth, so the cap's plane takes the far plane's place, and cuts each sample exactly.
    let extent = mix(view.far - view.near + length(view.size) * view.pixelSize.x, 1.0, view.perspective);
    clip.z = -dot(view.clips[0], vec4f(out.position, 1.0)) * 0.1 / extent;
  }
  out.clip = select(NOWHERE, clip, isDrawn);
  if (NORMALS && MODE <= MODE_STYLED) {
    out.normal = turnNormal(part, normal);
  }
  return out;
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
  let across = normalize(cross(normalize(dpdx(position)), normalize(dpdy(position))));
  return faceForward(across, across, -towardEye(position));
}

fn clipFragment(position: vec3f, word: u32) {
  if (CLIPPING) {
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
    return own * unpackColor(part.yz);
  }
  return own;
}

fn shade(surface: Surface, part: vec3u) -> Output {
  clipFragment(surface.position, part.x);
  maskFragment(surface.alpha, part.x);
  if (MODE == MODE_DEPTH) {
    return emitNumber(0u);
  }
  let light = tint(illuminate(surface, (part.x & IS_SHADOWED) != 0u), part);
  return emit(toneMap(light.rgb), saturate(light.a), depthOf(surface.position));
}

@fragment
fn plainFragment(in: Plain, @builtin(front_facing) isFront: bool) -> Output {
  return shade(readSurface(in.part.x >> FLAG_BITS, in.position, normalOf(in.position, in.normal, isFront)), in.part);
}

// An opaque, matt surface under distant lights alone is lit at its vertices, as xeogl's is, which leaves its fragments
// next to nothing to do.
struct Lit {
  @builtin(position) clip: vec4f,
  @location(0) light: vec3f,
}

@vertex
fn litVertex(@location(0) point: vec3f, @location(1) normal: vec2f, @location(2) row: u32) -> Lit {
  let part = readPart(row);
  var light = illuminateMatt(part.word >> FLAG_BITS, turnNormal(part, decodeOctahedral(normal))) * view.exposure;
  if ((part.word & IS_TINTED) != 0u) {
    light *= unpackColor(readLook(row, 0u).xy).rgb;
  }
  return Lit(select(NOWHERE, view.clipFromRelative * vec4f(placePoint(part, point), 1.0), (part.word & ROW_FLAG) != 0u), light);
}

@fragment
fn litFragment(in: Lit) -> @location(0) vec4f {
  return vec4f(toneMapExposed(in.light), 1.0);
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
fn richFragment(in: Rich, @builtin(front_facing) isFront: bool) -> Output {
  return shade(readRichSurface(in, isFront), in.part);
}

// Every paint that needs no material.
fn shadeFlat(in: Plain, isFront: bool) -> Output {
  if (MODE == MODE_STYLED) {
    // Lit from the eye, just enough to show the form.
    let facing = abs(dot(normalOf(in.position, in.normal, isFront), towardEye(in.position)));
    let ink = unpackColor(in.part.yz);
    clipFragment(in.position, in.part.x);
    return emit(encode(ink.rgb * mix(0.45, 1.0, facing)), ink.a, depthOf(in.position));
  }
  if (MODE >= MODE_COUNT_COLOR) {
    // Whole numbers, which half floats add and take away again exactly.
    let bytes = select(toBytes(in.part.y), round(encode(unpackColor(in.part.yz).rgb) * 255.0), MODE == MODE_COUNT_COLOR);
    return Output(vec4f(bytes, 1.0) * select(1.0, -1.0, isFront), vec4f(0.0));
  }
  clipFragment(in.position, in.part.x);
  return emitNumber(in.part.y);
}

@fragment
fn flatFragment(in: Plain, @builtin(front_facing) isFront: bool) -> Output {
  return shadeFlat(in, isFront);
}
