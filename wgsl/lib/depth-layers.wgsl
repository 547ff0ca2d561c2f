// Depth peeling (Everitt, "Interactive Order-Independent Transparency", 2001), used only to sort: the peeled depths
// put each fragment in exactly one layer, and the layers are then drawn from back to front, with every sample.
#include "view.wgsl"

override LAYERED: bool = false;

// The depths of the second and the third surface at each pixel.
@group(1) @binding(7) var secondDepths: texture_2d<f32>;
@group(1) @binding(8) var thirdDepths: texture_2d<f32>;

// Discards a fragment unless it belongs to the layer that is being drawn. Layer 0 is the nearest.
fn keepDepthLayer(fragment: vec4f) {
  if (LAYERED) {
    let tolerance = fragment.z * 1e-6 + fwidth(fragment.z) * 0.002;
    let second = textureLoad(secondDepths, vec2i(fragment.xy), 0).r;
    let third = textureLoad(thirdDepths, vec2i(fragment.xy), 0).r;
    let layer = u32(fragment.z <= second + tolerance) + u32(fragment.z < second - tolerance) + u32(fragment.z < third - tolerance);
    if (layer != view.depthLayer) {
      discard;
    }
  }
}
