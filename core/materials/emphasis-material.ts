import { boolean, fraction, positive, vec3 } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import type { Numbers } from "../math/types";
import type { StyleData } from "../store/types";
import type { EdgeMaterialConfig } from "./edge-material";
import { PresetMaterial, type Presets } from "./preset-material";

export interface EmphasisMaterialConfig extends EdgeMaterialConfig {
  fill?: boolean;
  fillColor?: Numbers;
  fillAlpha?: number;
  edges?: boolean;
  vertices?: boolean;
  vertexColor?: Numbers;
  vertexAlpha?: number;
  vertexSize?: number;
  backfaces?: boolean;
}

const PLAIN = {
  ...{ fill: true, fillColor: [0.4, 0.4, 0.4], fillAlpha: 0.2 },
  ...{ edges: true, edgeColor: [0.2, 0.2, 0.2], edgeAlpha: 0.5, edgeWidth: 1 },
  ...{ vertices: false, vertexColor: [0.4, 0.4, 0.4], vertexAlpha: 0.7, vertexSize: 4 },
};
const PALE = { ...PLAIN, edgeColor: [0.9, 0.9, 0.9], vertexSize: 1 };
const BOLD = { ...PLAIN, edgeAlpha: 1, vertexColor: [0.7, 1, 0.7], vertexAlpha: 0.9 };
const PHOSPHOR = { ...BOLD, fillColor: [0, 0, 0], edgeColor: [0.2, 1, 0.2], vertexSize: 8 };
const BROWN = [0.5294118, 0.4577855, 0.4100346];

/**
 * The look of a ghosted, highlighted or selected Mesh: a fill, its edges and its vertices, each of which can be off.
 *
 * ```ts
 * mesh.ghostMaterial = new EmphasisMaterial(scene, { preset: "sepia", fillAlpha: 0.1 });
 * ```
 */
@component("EmphasisMaterial")
export class EmphasisMaterial extends PresetMaterial<EmphasisMaterialConfig> {
  static presets: Presets<EmphasisMaterialConfig> = {
    default: PLAIN,
    defaultWhiteBG: { ...PLAIN, fillColor: [1, 1, 1], fillAlpha: 0.6, edgeAlpha: 1 },
    defaultLightBG: { ...PLAIN },
    defaultDarkBG: { ...PLAIN, edgeColor: [0.5, 0.5, 0.5] },
    phosphorous: { ...PALE, fillColor: [0, 0, 0], fillAlpha: 0.4, edgeWidth: 2 },
    sunset: { ...PALE, fillColor: [0.9, 0.9, 0.6] },
    vectorscope: { ...PHOSPHOR, fillAlpha: 0.7, edgeWidth: 2, vertices: true },
    battlezone: { ...PHOSPHOR, fillAlpha: 1, edgeWidth: 3, vertexColor: [0.8, 1, 0.8] },
    sepia: { ...BOLD, fillColor: [0.9705882, 0.7965893, 0.66609], fillAlpha: 0.4, edgeColor: BROWN },
    yellowHighlight: { ...BOLD, fillColor: [1, 1, 0], fillAlpha: 0.5, edgeColor: BROWN },
    greenSelected: { ...BOLD, fillColor: [0, 1, 0], fillAlpha: 0.5, edgeColor: [0.4577855, 0.5294118, 0.4100346] },
    gamegrid: {
      ...BOLD,
      ...{ fillColor: [0.2, 0.2, 0.7], fillAlpha: 0.9, edgeColor: [0.4, 0.4, 1.6], edgeAlpha: 0.8, edgeWidth: 3 },
    },
  };

  /** Whether the surface is filled. */
  @property(boolean, PLAIN.fill) declare fill: boolean;
  @property(vec3, PLAIN.fillColor) declare fillColor: Numbers;
  @property(fraction, PLAIN.fillAlpha) declare fillAlpha: number;
  /** Whether the backs of triangles are filled too. */
  @property(boolean, false) declare backfaces: boolean;

  /** Whether creases are drawn. */
  @property(boolean, PLAIN.edges) declare edges: boolean;
  @property(vec3, PLAIN.edgeColor) declare edgeColor: Numbers;
  @property(fraction, PLAIN.edgeAlpha) declare edgeAlpha: number;
  /** In CSS pixels. */
  @property(positive, PLAIN.edgeWidth) declare edgeWidth: number;

  /** Whether vertices are drawn. */
  @property(boolean, PLAIN.vertices) declare vertices: boolean;
  @property(vec3, PLAIN.vertexColor) declare vertexColor: Numbers;
  @property(fraction, PLAIN.vertexAlpha) declare vertexAlpha: number;
  /** In CSS pixels. */
  @property(positive, PLAIN.vertexSize) declare vertexSize: number;

  /** @internal */
  _describe(): StyleData {
    return {
      fill: { color: this.fillColor, alpha: this.fill ? this.fillAlpha : 0 },
      edges: { color: this.edgeColor, alpha: this.edges ? this.edgeAlpha : 0, width: this.edgeWidth },
      vertices: { color: this.vertexColor, alpha: this.vertices ? this.vertexAlpha : 0, width: this.vertexSize },
      backfaces: this.backfaces,
    };
  }
}
