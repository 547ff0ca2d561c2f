// KHR_materials_transmission and KHR_materials_volume, in screen space: glass shows the picture as it was before the
// transparent pass, from where the refracted ray leaves it, and from a coarser mip level the rougher it is.
#include "output.wgsl"
#include "shading.wgsl"

override VOLUME: bool = false;

@group(1) @binding(9) var backdrop: texture_2d<f32>;
@group(1) @binding(10) var backdropSampler: sampler;

// From (0, 0) at the picture's top left to (1, 1).
fn placeInPicture(position: vec3f) -> vec2f {
  let clip = view.clipFromRelative * vec4f(position, 1.0);
  return clip.xy / max(clip.w, 1e-9) * vec2f(0.5, -0.5) + 0.5;
}

// Where the canvas is clear, the page is taken to be white.
fn backdropAt(place: vec2f, level: f32) -> vec4f {
  let texel = textureSampleLevel(backdrop, backdropSampler, place, level);
  return vec4f(texel.rgb + (1.0 - texel.a), texel.a);
}

fn decodeShown(color: vec3f) -> vec3f {
  return pow(max(color, vec3f(1e-9)), vec3f(1.0 / view.encoding));
}

// The share of the picture that a point is blurred over. It doubles for each tenth of roughness, and is 0 where the
// index of refraction is that of air.
fn blurOf(roughness: f32, ior: f32) -> f32 {
  return (exp2(10.0 * roughness * saturate(2.0 * (ior - 1.0))) - 1.0) / 1023.0;
}

// The premultiplied colour of glass that itself gives off `own`, as shown. `scale` takes its thickness to the world.
fn refractBackdrop(surface: Surface, material: u32, scale: f32, own: vec3f, filterColor: vec3f) -> vec4f {
  let lobes = lobesOf(surface);
  let ior = readMaterial(material, SURFACE_TRANSMISSION).x;
  var passed = filterColor * surface.color * transmittedShare(surface, lobes);
  var exit = surface.position;
  if (VOLUME) {
    let path = surface.thickness * scale;
    exit += refract(-lobes.toEye, surface.normal, 1.0 / ior) * path;
    // Beer and Lambert's law.
    passed *= exp(-readMaterial(material, SURFACE_ABSORPTION).rgb * path);
  }
  let size = vec2f(textureDimensions(backdrop));
  let blur = blurOf(lobes.roughness, ior) * size.y;
  let here = placeInPicture(surface.position);
  let there = placeInPicture(exit);
  let shown = encode(decodeShown(own) + passed * decodeShown(backdropAt(there, log2(max(blur, 1.0))).rgb));

  // The backdrop lacks other transparent parts, and the page. So that they show where the glass neither bends nor
  // blurs, as much as can be of what passes is taken out again, and left to blending.
  let straight = backdropAt(here, 0.0);
  let sharpness = 1.0 - straight.a * smoothstep(2.0, 8.0, (blur + length((there - here) * size)) / view.pixelRatio);
  let most = min(encode(passed), (shown + 1e-4) / (straight.rgb + 1e-4));
  let blended = min(most.r, min(most.g, most.b)) * sharpness;
  return vec4f(max(shown - blended * straight.rgb, vec3f(0.0)), 1.0 - blended);
}
