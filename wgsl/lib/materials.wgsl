#include "constants"

@group(0) @binding(3) var materialTable: texture_2d<f32>;

fn tableTexel(row: u32, texelsPerRow: u32, texel: u32) -> vec2i {
  return vec2i(i32((row % ROWS_PER_LINE) * texelsPerRow + texel), i32(row / ROWS_PER_LINE));
}

fn readMaterial(material: u32, texel: u32) -> vec4f {
  return textureLoad(materialTable, tableTexel(material, MATERIAL_TEXELS, texel), 0);
}
