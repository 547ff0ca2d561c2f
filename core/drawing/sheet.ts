/** What SVG and DXF share: the scale, and the layers with their styles. */
import { ROOM, UNCLASSED } from "./elements";
import type { Drawing, DrawingLine, DrawingPolygon, DrawingText, LayerStyle, SheetOptions } from "./types";
import { METRES, checkPositive } from "./units";

/** The recommended scales of ISO 5455. */
const SCALES = [0.01, 0.1, 1, 10, 100, 1000, 10_000].flatMap((power) => [power, 2 * power, 5 * power]);

/** What A3 leaves for the drawing, in millimetres: its long side, and its short. */
const A3 = [390, 255];

export const INK = "#20242b";

const LIGHT: LayerStyle = { fill: "#ffffff", cutColor: INK, cutWeight: 0.18, lineColor: "#4b525c", lineWeight: 0.13 };
const SOLID: LayerStyle = { ...LIGHT, fill: INK, cutWeight: 0.35 };
const MACHINED: LayerStyle = { fill: "#cfd4db", cutColor: INK, cutWeight: 0.35, lineColor: INK, lineWeight: 0.18 };
const LOOSE: LayerStyle = { ...LIGHT, cutColor: "#6d7580", cutWeight: 0.13, lineColor: "#6d7580" };

/** The first that matches counts. Later layers are drawn over earlier ones, and all over those that match none. */
const STYLES: [layers: RegExp, style: LayerStyle][] = [
  [/^IfcFurni|^IfcSystemFurniture/, LOOSE],
  [/^IfcCovering$/, { ...LIGHT, lineColor: "#b4b9c0", lineWeight: 0.09 }],
  [/^Ifc(Window|Plate|CurtainWall)/, { ...LIGHT, fill: "#cfe4f2", cutWeight: 0.13 }],
  [new RegExp(`^${UNCLASSED}$`), MACHINED],
  [/^Ifc(Wall|Column|Slab|Beam|Roof|Footing|Pile|Chimney)/, SOLID],
];
const ROOMS: LayerStyle = { ...LIGHT, fill: "#f6f3ec", cutColor: "#d8d2c4", cutWeight: 0.09 };

export interface Layer {
  name: string;
  style: LayerStyle;
  polygons: DrawingPolygon[];
  lines: DrawingLine[];
}

export interface Sheet {
  scale: number;
  /** Millimetres on paper for one unit of the scene. */
  magnification: number;
  /** From the bottom up. The rooms come first. */
  layers: Layer[];
  /** Of the rooms' labels. */
  texts: DrawingText[];
}

function fittingScale({ extent: [left, bottom, right, top], unit }: Drawing): number {
  const sides = [right - left, top - bottom].sort((a, b) => b - a);
  const least = Math.max(...sides.map((side, i) => (side * METRES[unit] * 1000) / A3[i]));
  return least > 0 ? (SCALES.find((scale) => scale >= least) ?? Math.ceil(least)) : 1;
}

function checkStyle(caller: string, layer: string, style: LayerStyle): LayerStyle {
  const refuse = (key: keyof LayerStyle, wanted: string): never => {
    throw new RangeError(`${caller}: the ${key} of ${layer} must be ${wanted}, not ${JSON.stringify(style[key])}`);
  };
  for (const key of ["fill", "cutColor", "lineColor"] as const) {
    if (!/^#[\da-f]{6}$/i.test(style[key] ?? "") && (key !== "fill" || style.fill !== null)) refuse(key, '"#rrggbb"');
  }
  for (const key of ["cutWeight", "lineWeight"] as const) {
    if (!Number.isFinite(style[key]) || style[key] < 0) refuse(key, "a width in millimetres");
  }
  return style;
}

export function layOut(caller: string, drawing: Drawing, options: SheetOptions): Sheet {
  const scale = checkPositive(caller, "scale", options.scale ?? fittingScale(drawing));
  const textSize = checkPositive(caller, "textSize", options.textSize ?? 2.5);
  const magnification = (METRES[drawing.unit] * 1000) / scale;
  const rankOf = (name: string): number => (name === ROOM ? -2 : STYLES.findIndex(([layers]) => layers.test(name)));
  const layers = new Map<string, Layer>();
  const layerOf = (name: string): Layer => {
    if (!layers.has(name)) {
      const usual = name === ROOM ? ROOMS : (STYLES[rankOf(name)]?.[1] ?? LIGHT);
      const style = checkStyle(caller, name, { ...usual, ...options.styles?.[name] });
      layers.set(name, { name, style, polygons: [], lines: [] });
    }
    return layers.get(name) as Layer;
  };
  for (const { polygons } of drawing.rooms) layerOf(ROOM).polygons.push(...polygons);
  for (const region of drawing.regions) layerOf(region.layer).polygons.push(region);
  for (const line of drawing.lines) layerOf(line.layer).lines.push(line);
  return {
    scale,
    magnification,
    layers: [...layers.values()].sort((a, b) => rankOf(a.name) - rankOf(b.name) || (a.name < b.name ? -1 : 1)),
    texts: drawing.placeLabels(textSize / magnification).flatMap((label) => label.texts),
  };
}

export function isClosedRun(points: readonly number[]): boolean {
  return points.length > 6 && points[0] === points.at(-2) && points[1] === points.at(-1);
}
