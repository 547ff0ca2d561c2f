// Runs an application's `shade` for each pixel. What does not start with `cutaway` is public, and
// docs/custom-passes.md describes it: add members, but never change or remove one.

struct Pixel {
  coordinates: vec2i,
  color: vec4f,
  depth: f32,
  position: vec3f,
  eye: vec3f,
  part: u32,
}

struct CutawayPass {
  relativeFromClip: mat4x4f,
  eye: vec3f,
  forward: vec3f,
}

@group(0) @binding(0) var<uniform> cutawayPass: CutawayPass;
@group(0) @binding(2) var cutawayColors: texture_2d<f32>;
@group(0) @binding(3) var cutawayDepths: texture_2d<f32>;
@group(0) @binding(4) var cutawayParts: texture_2d<f32>;

fn pixelAt(coordinates: vec2i) -> Pixel {
  let size = vec2i(textureDimensions(cutawayColors));
  let texel = clamp(coordinates, vec2i(0), size - 1);
  let place = (vec2f(texel) + 0.5) / vec2f(size) * 2.0 - 1.0;
  let point = cutawayPass.relativeFromClip * vec4f(place.x, -place.y, max(textureLoad(cutawayDepths, texel, 0).r, 1e-7), 1.0);
  let relative = point.xyz / point.w;
  let bytes = vec3u(round(textureLoad(cutawayParts, texel, 0).rgb * 255.0));
  let part = bytes.x | (bytes.y << 8u) | (bytes.z << 16u);
  return Pixel(texel, textureLoad(cutawayColors, texel, 0), dot(relative, cutawayPass.forward), cutawayPass.eye + relative, cutawayPass.eye, part);
}

@vertex
fn cutawayVertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return vec4f(f32(index & 1u) * 4.0 - 1.0, f32(index & 2u) * 2.0 - 1.0, 0.0, 1.0);
}

@fragment
fn cutawayFragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  return shade(pixelAt(vec2i(pixel.xy)));
}
