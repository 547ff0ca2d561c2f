// Draws lines, edges and points as quads of a width in CSS pixels. A point is a stroke whose ends are the same.
#include "lib/objects.wgsl"
#include "lib/output.wgsl"

// The texel of a style that gives the colour. With the fill's, strokes keep their material's width.
override STYLE_COLOR: u32 = 0u;
override POINTS: bool = false;
override COLORS: bool = false;
override ROUND: bool = false;

@group(1) @binding(0) var strokes: texture_2d<u32>;

struct Corner {
  @builtin(position) clip: vec4f,
  @location(0) color: vec4f,
  // In half widths: along the stroke from its start, across it, and its length. Then its depth.
  @location(1) place: vec4f,
  @location(2) @interpolate(flat, either) number: u32,
}

fn readStroke(stroke: u32, texel: u32) -> vec4u {
  let at = stroke * select(2u, 3u, COLORS) + texel;
  return textureLoad(strokes, vec2i(i32(at % STROKE_TEXELS_PER_LINE), i32(at / STROKE_TEXELS_PER_LINE)), 0);
}

// Narrows a span of 0..1 along a stroke to where a value, given at both ends, is not above 0.
fn keepBelow(span: vec2f, start: f32, end: f32) -> vec2f {
  if (start > 0.0 && end > 0.0) {
    return vec2f(1.0, 0.0);
  }
  let crossing = start / (start - end);
  return vec2f(select(span.x, max(span.x, crossing), start > 0.0), select(span.y, min(span.y, crossing), end > 0.0));
}

// The part of a stroke that is neither cut away nor before the near plane.
fn shownSpan(start: vec3f, end: vec3f, word: u32) -> vec2f {
  let a = view.clipFromRelative * vec4f(start, 1.0);
  let b = view.clipFromRelative * vec4f(end, 1.0);
  var span = keepBelow(vec2f(0.0, 1.0), a.z - a.w, b.z - b.w);
  if (CLIPPING && (word & IS_CLIPPABLE) != 0u) {
    for (var i = 0u; i < view.clipCount; i++) {
      span = keepBelow(span, dot(view.clips[i], vec4f(start, 1.0)), dot(view.clips[i], vec4f(end, 1.0)));
    }
  }
  return span;
}

// CSS pixels from the middle of the view, and depth.
fn toScreen(position: vec3f, halfWidth: f32) -> vec3f {
  let lift = towardEye(position) * pixelSizeAt(position) * max(halfWidth, 0.5) * f32(STROKE_LIFT);
  let clip = view.clipFromRelative * vec4f(position, 1.0);
  let lifted = view.clipFromRelative * vec4f(position + lift, 1.0);
  return vec3f(clip.xy / clip.w * view.size * 0.5, select(1.0, min(lifted.z / lifted.w, 1.0), lifted.w > 0.0));
}

fn unpackBytes(bytes: u32) -> vec4f {
  return vec4f((vec4u(bytes) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u)) / 255.0;
}

// Nothing lights a stroke: it shows its emissive colour if it has one, and else its base colour.
fn ownColor(material: u32) -> vec4f {
  let base = readMaterial(material, COLOR_AND_ALPHA);
  let emissive = readMaterial(material, EMISSIVE_AND_ROUGHNESS).rgb;
  return vec4f(select(base.rgb, emissive, any(emissive > vec3f(0.0))), base.a);
}

fn placeCorner(index: u32, first: vec4u, row: u32) -> Corner {
  let stroke = index / 4u;
  let part = readPart(row);
  var out: Corner;
  out.clip = NOWHERE;
  if ((part.word & ROW_FLAG) == 0u) {
    return out;
  }
  let start = placePoint(part, bitcast<vec3f>(first.xyz));
  let end = placePoint(part, bitcast<vec3f>(readStroke(stroke, 1u).xyz));
  let span = shownSpan(start, end, part.word);
  let isEnd = (index & 2u) != 0u;
  let share = select(span.x, span.y, isEnd);

  let material = part.word >> FLAG_BITS;
  var width = 0.0;
  if (STYLE_COLOR == FILL_COLOR) {
    width = readMaterial(material, SURFACE_SIZES)[select(1, 2, POINTS)];
  }
  out.number = row;
  out.color = vec4f(1.0);
  if (MODE == MODE_SHADED) {
    out.color = ownColor(material) * unpackColor(readTint(row, part.word));
    if (COLORS) {
      let colors = readStroke(stroke, 2u);
      out.color *= mix(unpackBytes(colors.x), unpackBytes(colors.y), share);
    }
    out.color = vec4f(toneMap(out.color.rgb), out.color.a);
  } else if (MODE == MODE_STYLED) {
    let style = readStyle(row);
    let ink = readMaterial(style, STYLE_COLOR);
    let sizes = readMaterial(style, STYLE_SIZES);
    out.color = vec4f(encode(ink.rgb), select(ink.a, 0.0, STYLE_COLOR == FILL_COLOR && u32(sizes.x) != FILL_CLASS));
    width = select(sizes[STYLE_COLOR], width, STYLE_COLOR == FILL_COLOR);
  } else if (MODE == MODE_STYLE_ID) {
    out.number = readStyle(row);
  } else if (MODE == MODE_ROW_ID) {
    width = max(width, f32(PICK_REACH) * 2.0);
  }
  if (span.x > span.y || width <= 0.0 || (MODE == MODE_STYLED && out.color.a <= 0.0)) {
    return out;
  }

  let halfWidth = width * 0.5;
  let a = toScreen(mix(start, end, span.x), halfWidth);
  let b = toScreen(mix(start, end, span.y), halfWidth);
  let extent = length(b.xy - a.xy);
  let along = select(vec2f(1.0, 0.0), (b.xy - a.xy) / extent, extent > 1e-4);
  let side = vec2f(select(-1.0, 1.0, isEnd), select(-1.0, 1.0, (index & 1u) != 0u));
  let center = select(a, b, isEnd);
  let corner = center.xy + (along * side.x + vec2f(-along.y, along.x) * side.y) * halfWidth;
  out.clip = vec4f(corner / (view.size * 0.5), center.z, 1.0);
  let run = extent / halfWidth;
  out.place = vec4f(side.x + select(0.0, run, isEnd), side.y, run, depthOf(mix(start, end, share)));
  return out;
}

@vertex
fn pooledVertex(@builtin(vertex_index) index: u32) -> Corner {
  let first = readStroke(index / 4u, 0u);
  return placeCorner(index, first, first.w);
}

@vertex
fn instancedVertex(@builtin(vertex_index) index: u32, @location(2) row: u32) -> Corner {
  return placeCorner(index, readStroke(index / 4u, 0u), row);
}

@fragment
fn fragment(in: Corner) -> Output {
  if (ROUND) {
    if (length(vec2f(in.place.x - clamp(in.place.x, 0.0, in.place.z), in.place.y)) > 1.0) {
      discard;
    }
  }
  if (MODE > MODE_STYLED) {
    return emitNumber(in.number);
  }
  return emit(in.color.rgb, saturate(in.color.a), in.place.w);
}
