#include "constants"

@group(0) @binding(3) var materialTable: texture_2d<f32>;

fn readMaterial(material: u32, texel: u32) -> vec4f {
  let at = vec2u(material % MATERIALS_PER_LINE * MATERIAL_TEXELS + texel, material / MATERIALS_PER_LINE);
  return textureLoad(materialTable, vec2i(at), 0);
}
