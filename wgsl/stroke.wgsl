// Draws lines, edges and points as quads of a width in CSS pixels. A point is a stroke whose ends are the same.
#include "lib/objects.wgsl"
#include "lib/output.wgsl"

// The texel of a style that gives the colour. With the fill's, strokes keep their material's width.
override STYLE_COLOR: u32 = 0u;
override POINTS: bool = false;
override COLORS: bool = false;
override ROUND: bool = false;
// Which of the edges show.
override EDGES: u32 = 0u;
// 0 draws the whole width of each stroke. -1 and 1 draw one half each, so that an edge can fold over its two faces.
override HALF: f32 = 0.0;
// 1, or -1 where front faces wind clockwise, to leave out the edges between two back faces.
override SOLID_WINDING: f32 = 0.0;

// In half widths. The first is for lines and points. The others together, and one more, stay within STROKE_LIFT.
const LINE_LIFT = 3.0;
const STEEPEST_RISE = 3.2;
const STEEPEST_FALL = 1.2;
const LEAST_LIFT = 0.15;
// What a rasteriser's grid may add to a slope.
const ROUNDING_SHARE = 0.18;

@group(1) @binding(0) var strokes: texture_2d<u32>;

struct Corner {
  @builtin(position) @invariant clip: vec4f,
  @location(0) color: vec4f,
  // In half widths: along the stroke from its start, across it, and its length.
  @location(1) place: vec3f,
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
  if (CLIPPING == 1u && (word & IS_CLIPPABLE) != 0u) {
    span = keepBelow(span, dot(view.clips[0], vec4f(start, 1.0)), dot(view.clips[0], vec4f(end, 1.0)));
  }
  if (CLIPPING > 1u && (word & IS_CLIPPABLE) != 0u) {
    for (var i = 0u; i < view.clipCount; i++) {
      span = keepBelow(span, dot(view.clips[i], vec4f(start, 1.0)), dot(view.clips[i], vec4f(end, 1.0)));
    }
  }
  return span;
}

// How many half widths nearer than its middle the two sides of an edge lie, if each follows the face that shows there.
// The faces leave the edge along these tangents. Where there is none, beyond a silhouette, the other's plane goes on.
fn risesBeside(position: vec3f, along: vec3f, tangents: mat2x3f) -> vec2f {
  let toEye = towardEye(position);
  let across = cross(toEye, normalize(along));
  let runs = across * tangents;
  let rises = (toEye * tangents) / max(abs(runs) * length(across), vec2f(1e-30));
  let right = select(vec2f(-1e30), rises, runs < vec2f(0.0));
  let left = select(vec2f(-1e30), rises, runs >= vec2f(0.0));
  let sides = vec2f(max(right.x, right.y), max(left.x, left.y));
  return clamp(select(sides, -sides.yx, sides == vec2f(-1e30)), vec2f(-STEEPEST_FALL), vec2f(STEEPEST_RISE));
}

// How many half widths nearer a corner of an edge must be drawn for its own faces not to hide it. Lifting it no
// further keeps it from showing through whatever covers it.
fn liftOverFaces(rises: vec2f, side: f32) -> f32 {
  let own = select(rises.x, rises.y, HALF > 0.0);
  let folded = own * abs(side) + ROUNDING_SHARE * abs(own);
  return select(folded, max(max(rises.x, rises.y), 0.0), HALF == 0.0) + LEAST_LIFT;
}

// How much of an edge shows, by how many CSS pixels wide its faces are. Edges that lie closer than they are wide would
// paint a part over.
fn edgeFade(pixels: f32) -> f32 {
  let resolved = saturate((pixels - EDGE_FADE_START) / (f32(EDGE_FADE_END) - EDGE_FADE_START));
  let coarse = saturate(pixels / f32(GHOST_OUTLINE_SIZE) - 1.0);
  return vec4f(1.0, resolved, coarse, resolved - coarse)[EDGES];
}

// Nothing lights a stroke: it shows its emissive colour if it has one, and else its base colour.
fn ownColor(material: u32) -> vec4f {
  let base = readMaterial(material, COLOR_AND_ALPHA);
  let emissive = readMaterial(material, EMISSIVE_AND_ROUGHNESS).rgb;
  return vec4f(select(base.rgb, emissive, any(emissive > vec3f(0.0))), base.a);
}

struct Pen {
  color: vec4f,
  // In CSS pixels. 0 draws nothing.
  width: f32,
}

// `share` is how far along the stroke the corner lies.
fn penOf(stroke: u32, row: u32, word: u32, share: f32) -> Pen {
  let material = word >> FLAG_BITS;
  var pen = Pen(vec4f(1.0), 0.0);
  if (STYLE_COLOR == FILL_COLOR) {
    pen.width = readMaterial(material, SURFACE_SIZES)[select(1, 2, POINTS)];
  }
  if (MODE == MODE_SHADED) {
    var color = ownColor(material);
    if (COLORS) {
      let colors = readStroke(stroke, 2u);
      color *= mix(unpackBytes(colors.x), unpackBytes(colors.y), share);
    }
    color = applyTint(color, readTint(row, word));
    pen.color = vec4f(toneMap(color.rgb), color.a);
  } else if (MODE == MODE_STYLED) {
    let style = readStyle(row);
    let color = readMaterial(style, STYLE_COLOR);
    let sizes = readMaterial(style, STYLE_SIZES);
    let isDrawn = color.a > 0.0 && (STYLE_COLOR != FILL_COLOR || u32(sizes.x) == FILL_CLASS);
    pen = Pen(vec4f(encode(color.rgb), color.a), select(0.0, select(sizes[STYLE_COLOR], pen.width, STYLE_COLOR == FILL_COLOR), isDrawn));
  } else if (MODE == MODE_ROW_ID) {
    pen.width = max(pen.width, f32(PICK_REACH) * 2.0);
  }
  return pen;
}

fn placeCorner(index: u32, first: vec4u, row: u32) -> Corner {
  let second = readStroke(index / 4u, 1u);
  let part = readPart(row);
  let start = placePoint(part, bitcast<vec3f>(first.xyz));
  let end = placePoint(part, bitcast<vec3f>(second.xyz));
  let span = shownSpan(start, end, part.word);
  let isEnd = (index & 2u) != 0u;
  let side = vec2f(select(-1.0, 1.0, isEnd), select(-f32(HALF <= 0.0), f32(HALF >= 0.0), (index & 1u) != 0u));
  let share = select(span.x, span.y, isEnd);
  let position = mix(start, end, share);
  var pen = penOf(index / 4u, row, part.word, share);

  let hasFaces = STYLE_COLOR == EDGE_COLOR && second.w != 0u;
  var lift = LINE_LIFT;
  if (STYLE_COLOR == EDGE_COLOR) {
    let bytes = unpackBytes(second.w) * (255.0 / 127.0) - 1.0;
    let tangents = mat2x3f(normalize(decodeOctahedral(bytes.xy)) * part.axes, normalize(decodeOctahedral(bytes.zw)) * part.axes);
    let size = exp2((f32(first.w >> ROW_BITS) - 128.0) / f32(FEATURE_STEPS_PER_OCTAVE)) * max(length(tangents[0]), length(tangents[1]));
    pen.color.a *= edgeFade(size / max(pixelSizeAt(position), 1e-30));
    // From the start alone, so that all four corners agree.
    let facings = cross(towardEye(start), end - start) * tangents * vec2f(SOLID_WINDING, -SOLID_WINDING);
    let isBehindSolid = all(facings < vec2f(0.0)) && (part.word & IN_BLENDED) == 0u;
    pen.width *= f32(!isBehindSolid);
    lift = select(lift, liftOverFaces(risesBeside(position, end - start, tangents), side.y), hasFaces);
  }

  let a = view.clipFromRelative * vec4f(mix(start, end, span.x), 1.0);
  let b = view.clipFromRelative * vec4f(mix(start, end, span.y), 1.0);
  let run = (b.xy / b.w - a.xy / a.w) * view.size * 0.5;
  let extent = length(run);
  let along = select(vec2f(1.0, 0.0), run / extent, extent > 1e-4);
  let halfWidth = pen.width * 0.5;
  let liftPixels = lift * max(halfWidth, 0.5);
  // An edge that runs towards the eye stops short by its lift, or its tip would come through what covers it.
  let outward = (end - start) * side.x;
  let overshoot = liftPixels * pixelSizeAt(position) * dot(outward, towardEye(position)) / max(dot(outward, outward), 1e-30);
  let center = mix(select(a, b, isEnd), select(b, a, isEnd), select(0.0, clamp(overshoot, 0.0, 0.5), hasFaces));
  // A square end reaches beyond the stroke. An edge's reaches less, and keeps the edge's slope, so as to stay on its faces.
  let beyond = select(halfWidth, max(halfWidth - 0.5, 0.0), hasFaces);
  let slope = (b.z / b.w - a.z / a.w) * side.x * center.w / max(extent * view.depthStep.x, 1e-30);
  let climb = select(0.0, clamp(slope, -1.0, 1.0) * beyond, hasFaces);
  let offset = (along * side.x * beyond + vec2f(-along.y, along.x) * side.y * halfWidth) * 2.0 / view.size;
  let depth = min((center.z + (liftPixels + climb) * view.depthStep.x) / center.w, 1.0);

  let isDrawn = (part.word & ROW_FLAG) != 0u && span.x <= span.y && pen.width > 0.0;
  let halfWidths = extent / halfWidth;
  var number = row;
  if (MODE == MODE_STYLE_ID) {
    number = readStyle(row);
  }
  let clip = select(NOWHERE, vec4f(center.xy / center.w + offset, depth, 1.0), isDrawn);
  return Corner(clip, pen.color, vec3f(side.x + select(0.0, halfWidths, isEnd), side.y, halfWidths), number);
}

@vertex
fn pooledVertex(@builtin(vertex_index) index: u32) -> Corner {
  let first = readStroke(index / 4u, 0u);
  return placeCorner(index, first, first.w % (1u << ROW_BITS));
}

@vertex
fn instancedVertex(@builtin(vertex_index) index: u32, @location(2) row: u32) -> Corner {
  return placeCorner(index, readStroke(index / 4u, 0u), row);
}

@fragment
fn fragment(in: Corner) -> @location(0) vec4f {
  if (ROUND) {
    if (length(vec2f(in.place.x - clamp(in.place.x, 0.0, in.place.z), in.place.y)) > 1.0) {
      discard;
    }
  }
  if (MODE > MODE_STYLED) {
    return emitNumber(in.number);
  }
  return emit(in.color.rgb, saturate(in.color.a));
}
