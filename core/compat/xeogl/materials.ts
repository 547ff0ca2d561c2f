import { EmphasisMaterial } from "../../materials/emphasis-material";
import { Fresnel } from "../../materials/fresnel";
import { PhongMaterial } from "../../materials/phong-material";
import { Texture } from "../../materials/texture";
import { addSpellings, afterInit, isSaved } from "./patch";

export function addOlderMaterials(): void {
  // xeogl decodes no texture that does not name an encoding, whatever the scene's `gammaInput`.
  afterInit(Texture, (texture, cfg) => {
    if (!cfg.encoding && !cfg.source && !isSaved(cfg)) texture.encoding = "linear";
  });
  afterInit(PhongMaterial, (material) => {
    if (material.isDefault && material.id === "default.material") material.emissive = [0.4, 0.4, 0.4];
  });
  addSpellings(EmphasisMaterial, { color: "fillColor", alpha: "fillAlpha" });
  addSpellings(Fresnel, {
    ...{ leftColor: "edgeColor", rightColor: "centerColor" },
    ...{ leftBias: "edgeBias", rightBias: "centerBias" },
  });
}
