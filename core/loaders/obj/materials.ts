import { MetallicMaterial } from "../../materials/metallic-material";
import { PhongMaterial } from "../../materials/phong-material";
import type { Model } from "../../objects/model";
import type { LoadContext } from "../load-context";
import { quote } from "../parts/scanner";
import { POINT_SIZE, UNPAINTED, toLinear } from "../parts/surfaces";
import { Maps } from "./maps";
import type { MaterialInfo } from "./parse-mtl";

export type ObjMaterial = PhongMaterial | MetallicMaterial;

const NO_STATEMENTS: MaterialInfo = { numbers: new Map(), maps: new Map() };

/** "d" is opacity and "Tr" its opposite. Old exporters mix them up, and write "Tr 1" for what is solid. */
function alphaOf({ numbers }: MaterialInfo): number {
  return numbers.get("d")?.[0] ?? (1 - (numbers.get("tr")?.[0] ?? 0) || 1);
}

/** Makes the materials that meshes ask for. */
export class Materials {
  readonly maps: Maps;
  private readonly made = new Map<string, ObjMaterial>();

  constructor(
    private readonly model: Model,
    private readonly context: LoadContext,
    private readonly library: Map<string, MaterialInfo>,
    private readonly idOf: (name: string) => string,
    private readonly backfaces: boolean,
  ) {
    this.maps = new Maps(model, context);
  }

  /** @param hasColors Whether the mesh's vertices have colours, which a stand-in material must not dim. */
  get(name: string | null, hasColors: boolean): ObjMaterial {
    const info = name === null ? undefined : this.library.get(name);
    // With no library at all, either none was meant or its absence has been reported.
    if (!info && name && name !== "(null)" && this.library.size > 0) {
      this.context.warn(`the material ${quote(name)} is not in its material library, and is shown grey`);
    }
    const key = info ? `material.${name}` : hasColors ? "whiteMaterial" : "greyMaterial";
    let material = this.made.get(key);
    if (!material || material.destroyed) {
      material = this.make(this.idOf(key), info ?? NO_STATEMENTS, hasColors);
      this.made.set(key, material);
    }
    return material;
  }

  private make(id: string, info: MaterialInfo, hasColors: boolean): ObjMaterial {
    const { numbers, maps } = info;
    const number = (keyword: string): number | undefined => numbers.get(keyword)?.[0];
    const color = (keyword: string, fallback: number): number[] => {
      const [red = fallback, green = red, blue = red] = numbers.get(keyword) ?? [];
      const scale = keyword !== "ke" && Math.max(red, green, blue) > 2 ? 255 : 1;
      // Above 1, where only emission goes, a value is an intensity and has no encoding.
      return [red / scale, green / scale, blue / scale].map((channel) => (channel > 1 ? channel : toLinear(channel)));
    };
    const alpha = alphaOf(info);
    const diffuse = color("kd", hasColors ? 1 : UNPAINTED[0]);
    const shared = {
      id,
      emissive: color("ke", 0),
      alpha,
      alphaMode: alpha < 1 ? ("blend" as const) : undefined,
      backfaces: this.backfaces,
      pointSize: POINT_SIZE,
    };

    let material: ObjMaterial;
    if (["pr", "pm"].some((keyword) => numbers.has(keyword) || maps.has(`map_${keyword}`))) {
      material = new MetallicMaterial(this.model, {
        ...shared,
        baseColor: diffuse,
        roughness: number("pr") ?? 1,
        metallic: number("pm") ?? 0,
        clearcoat: number("pc"),
        clearcoatRoughness: number("pcr"),
      });
    } else {
      const shininess = number("ns") ?? 30;
      // With an exponent of 0, the highlight would whiten the whole surface.
      const hasHighlight = (number("illum") ?? 2) >= 2 && shininess >= 1;
      material = new PhongMaterial(this.model, {
        ...shared,
        diffuse,
        // Taken by itself, the "Ka 1 1 1" that many exporters write would wash every colour out.
        ambient: color("ka", 1).map((share, i) => share * diffuse[i]),
        specular: hasHighlight ? color("ks", 0) : [0, 0, 0],
        shininess,
      });
    }
    this.maps.addTo(material, info);
    return material;
  }
}
