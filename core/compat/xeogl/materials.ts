import { EmphasisMaterial } from "../../materials/emphasis-material";
import { Fresnel } from "../../materials/fresnel";
import { addSpellings } from "./patch";

export function addOlderMaterials(): void {
  addSpellings(EmphasisMaterial, { color: "fillColor", alpha: "fillAlpha" });
  addSpellings(Fresnel, {
    ...{ leftColor: "edgeColor", rightColor: "centerColor" },
    ...{ leftBias: "edgeBias", rightBias: "centerBias" },
  });
}
