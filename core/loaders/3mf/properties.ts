/** The colours and textures of 3MF's core and of its materials extension, which it calls properties. */
import type { Wrap } from "../../materials/texture";
import { NumberList } from "../parts/number-list";
import { colorOf, indexOf, numberOf, numbersOf, textOf } from "./attributes";
import type { Attributes, Visitor } from "./xml";

export interface TextureInfo {
  /** In the package. */
  path: string;
  wrapS: Wrap;
  wrapT: Wrap;
  isNearest: boolean;
  /** What shows where the image is clear, as 0xRRGGBBAA. Without it, the image's alpha is not used. */
  backdrop?: number;
}

/** A list that triangles pick from by index. */
export interface PropertyGroup {
  /** In sRGB, as 0xRRGGBBAA. With a texture, they multiply it. */
  colors: NumberList<Uint32Array>;
  /** Whether alpha is how much shows through the object. Otherwise it only serves to blend layers. */
  hasOpacity: boolean;
  texture?: TextureInfo;
  /** Two for each colour, with a texture. */
  uv: NumberList<Float32Array>;
}

export const OPAQUE_WHITE = 0xffffffff;

const WRAPS = new Map<string | undefined, Wrap>([
  ["mirror", "mirroredRepeat"],
  ["clamp", "clampToEdge"],
  ["none", "clampToEdge"],
]);

/** Real files have two or three, and each entry of the group costs a step for each. */
const MOST_LAYERS = 64;

export function channelsOf(color: number): number[] {
  return [color >>> 24, (color >>> 16) & 255, (color >>> 8) & 255, color & 255];
}

function pack(channels: number[]): number {
  return channels.reduce((color, channel) => color * 256 + Math.round(channel), 0);
}

/** The property groups of one part of a package, by their IDs. A group comes before any that refers to it. */
export class Properties {
  readonly groups = new Map<number, PropertyGroup>();
  private readonly textures = new Map<number, TextureInfo>();

  constructor(private readonly warn: (message: string) => void) {}

  /** Takes a child of <resources>. */
  read(name: string, attributes: Attributes): Visitor | void {
    switch (name) {
      case "basematerials":
        return this.readColors(attributes, "base", "displaycolor");
      case "colorgroup":
        return this.readColors(attributes, "color", "color");
      case "texture2d":
        return void this.textures.set(indexOf(attributes, "id"), {
          path: textOf(attributes, "path") ?? "",
          wrapS: WRAPS.get(attributes.tilestyleu) ?? "repeat",
          wrapT: WRAPS.get(attributes.tilestylev) ?? "repeat",
          isNearest: attributes.filter === "nearest",
        });
      case "texture2dgroup":
        return this.readCoordinates(attributes);
      case "compositematerials":
        return this.readComposites(attributes);
      case "multiproperties":
        return this.readLayers(attributes);
    }
  }

  private add(attributes: Attributes, hasOpacity: boolean): PropertyGroup {
    const group = { colors: new NumberList(Uint32Array), uv: new NumberList(Float32Array), hasOpacity };
    this.groups.set(indexOf(attributes, "id"), group);
    return group;
  }

  private groupOf(id: number): PropertyGroup {
    const group = this.groups.get(id);
    if (!group) throw new Error(`there is no group of colours or materials with the id ${id} before this line`);
    return group;
  }

  private readColors(attributes: Attributes, child: string, attribute: string): Visitor {
    const { colors } = this.add(attributes, child === "base");
    return (name, values) => void (name === child && colors.push(colorOf(values, attribute)));
  }

  private readCoordinates(attributes: Attributes): Visitor {
    const group = this.add(attributes, false);
    const id = indexOf(attributes, "texid");
    group.texture = this.textures.get(id);
    if (!group.texture) this.warn(`there is no texture with the id ${id}; its triangles are shown white`);
    return (name, values) => {
      if (name !== "tex2coord") return;
      group.colors.push(OPAQUE_WHITE);
      group.uv.push(numberOf(values, "u"));
      group.uv.push(numberOf(values, "v"));
    };
  }

  /** Mixtures of base materials, each shown in the weighted mean of their colours. */
  private readComposites(attributes: Attributes): Visitor {
    const base = this.groupOf(indexOf(attributes, "matid"));
    const ingredients = numbersOf(attributes, "matindices").map((index) => channelsOf(colorAt(base, index)));
    if (!(ingredients.length > 0 && ingredients.length <= MOST_LAYERS)) {
      throw new Error(`matindices has ${ingredients.length} numbers, not 1 to ${MOST_LAYERS}`);
    }
    const { colors } = this.add(attributes, true);
    return (name, values) => {
      if (name !== "composite") return;
      const given = numbersOf(values, "values");
      const weights = ingredients.map((_, i) => Math.max(0, given[i] ?? 0));
      const total = weights.reduce((sum, weight) => sum + weight);
      const shareOf = (i: number): number => (total > 0 ? weights[i] / total : 1 / weights.length);
      colors.push(pack([0, 1, 2, 3].map((c) => ingredients.reduce((sum, color, i) => sum + color[c] * shareOf(i), 0))));
    };
  }

  /** Layers of colours and textures, from the bottom up. They are flattened to one colour and one texture at most. */
  private readLayers(attributes: Attributes): Visitor {
    const layers = numbersOf(attributes, "pids").map((id) => this.groupOf(id));
    if (!(layers.length > 0 && layers.length <= MOST_LAYERS)) {
      throw new Error(`pids has ${layers.length} numbers, not 1 to ${MOST_LAYERS}`);
    }
    const methods = ["", ...(attributes.blendmethods?.match(/\S+/g) ?? [])];
    const top = layers.map(({ texture }) => Boolean(texture)).lastIndexOf(true);
    const group = this.add(attributes, layers[0].hasOpacity && top < 0);
    const texture = (group.texture = layers[top]?.texture && { ...layers[top].texture });
    const simplify = (): void => this.warn("some of its layered colours and textures are shown simplified");
    if (layers.some((layer, i) => layer.texture && i !== top)) simplify();

    return (name, values) => {
      if (name !== "multi") return;
      const indices = numbersOf(values, "pindices");
      let color = colorAt(layers[0], indices[0] ?? 0);
      for (let i = 1; i < layers.length; i++) {
        const multiplies = methods[i] === "multiply";
        if (texture && i === top && !multiplies) {
          if ((texture.backdrop ??= color) !== color) simplify();
          color = OPAQUE_WHITE;
        }
        color = blend(color, colorAt(layers[i], indices[i] ?? 0), multiplies || i === top);
      }
      group.colors.push(color);
      if (texture) for (const axis of [0, 1]) group.uv.push(layers[top].uv.data[(indices[top] ?? 0) * 2 + axis]);
    };
  }
}

function colorAt({ colors }: PropertyGroup, index: number): number {
  if (index >>> 0 === index && index < colors.length) return colors.data[index];
  throw new Error(`the index ${index} is out of range: its group has ${colors.length}`);
}

function blend(under: number, over: number, multiplies: boolean): number {
  const [below, above] = [channelsOf(under), channelsOf(over)];
  if (multiplies) return pack(below.map((channel, i) => (channel * above[i]) / 255));
  const cover = above[3] / 255;
  return pack(below.map((channel, i) => channel + ((i < 3 ? above[i] : 255) - channel) * cover));
}
