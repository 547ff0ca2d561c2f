import { plainText, widthOf } from "./lettering";
import { INK, type Layer, type Sheet, isClosedRun, layOut } from "./sheet";
import type { Drawing, DrawingUnit, SVGOptions } from "./types";
import { METRES, isImperial } from "./units";

/** In millimetres, as is everything on the sheet. */
const MARGIN = 10;
const CAPTION_HEIGHT = 12;
const TITLE_SIZE = 3.5;
const NOTE_SIZE = 2.2;
const LONGEST_BAR = 50;

const GREY = "#6d7580";

type Attributes = Record<string, string | number>;

const rounded = (value: number): number => Math.round(value * 1000) / 1000;
const escaped = (text: string): string => plainText(text).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** @param content Markup. */
function element(name: string, attributes: Attributes, content?: string): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === "number" ? rounded(value) : escaped(value)}"`,
  );
  return `<${name}${written.join("")}${content === undefined ? "/>" : `>${content}</${name}>`}`;
}

/** A group that Inkscape takes for a layer. */
function layer(name: string, children: string[], attributes: Attributes = {}): string {
  const naming = { "data-layer": name, "inkscape:groupmode": "layer", "inkscape:label": name };
  return element("g", { ...naming, ...attributes }, `\n${children.join("\n")}\n`);
}

/** The drawing as a sheet with one user unit to the millimetre. It starts at zero, as readers work in floats. */
export function writeSVG(drawing: Drawing, options: SVGOptions): string {
  const sheet = layOut("toSVG", drawing, options);
  const { title = "", caption = true } = options;
  const [left, bottom, right, top] = drawing.extent;
  const { magnification } = sheet;
  const [drawnWidth, drawnHeight] = [(right - left) * magnification, (top - bottom) * magnification];
  const captionWidth = Math.max(widthOf(title) * TITLE_SIZE * 1.1, 15) + LONGEST_BAR + MARGIN;
  const width = Math.max(drawnWidth, caption ? captionWidth : 0) + 2 * MARGIN;
  const height = drawnHeight + 2 * MARGIN + (caption ? CAPTION_HEIGHT : 0);
  const place = (x: number, y: number): number[] => [
    rounded((x - left) * magnification + (width - drawnWidth) / 2),
    rounded((top - y) * magnification + MARGIN),
  ];

  const names = sheet.texts.map(({ text, x, y, size, angle, isName }) => {
    const at = place(x, y);
    const turn: Attributes = angle ? { transform: `rotate(${-angle} ${at.join(" ")})` } : {};
    const look = { "font-size": size * magnification, fill: isName ? INK : GREY };
    return element("text", { x: at[0], y: at[1], ...look, ...turn }, escaped(text));
  });
  const children = [
    title && element("title", {}, escaped(title)),
    element("rect", { width, height, fill: "#ffffff" }),
    ...sheet.layers.map((each) => layer(each.name, shapesOf(each, place))),
    names.length > 0 && layer("Room names", names, { "text-anchor": "middle" }),
    caption && layer("Caption", captionOf(title, sheet, drawing.unit, width - MARGIN, height - MARGIN)),
  ];
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    "xmlns:inkscape": "http://www.inkscape.org/namespaces/inkscape",
    width: `${rounded(width)}mm`,
    height: `${rounded(height)}mm`,
    viewBox: `0 0 ${rounded(width)} ${rounded(height)}`,
    "font-family": "Helvetica, Arial, sans-serif",
    "fill-rule": "evenodd",
    "stroke-miterlimit": 2,
  };
  return `${element("svg", root, `\n${children.filter(Boolean).join("\n")}\n`)}\n`;
}

function shapesOf({ style, polygons, lines }: Layer, place: (x: number, y: number) => number[]): string[] {
  const pathOf = (points: readonly number[], isRing: boolean): string => {
    const corners: string[] = [];
    for (let i = 0; i < points.length; i += 2) corners.push(place(points[i], points[i + 1]).join(" "));
    return `M${corners.join("L")}${isRing ? "Z" : ""}`;
  };
  const runs = (isCut: boolean): string[] =>
    lines
      .filter((line) => line.isCut === isCut)
      .map(({ points }) => (isClosedRun(points) ? pathOf(points.slice(0, -2), true) : pathOf(points, false)));
  const group = (look: Attributes, paths: string[]): string[] =>
    paths.length > 0 ? [element("g", look, paths.map((d) => `<path d="${d}"/>`).join("\n"))] : [];
  const cutPen = { stroke: style.cutColor, "stroke-width": style.cutWeight };
  const open = { fill: "none", "stroke-linecap": "round", "stroke-linejoin": "round" };
  const cuts = polygons.map(({ outline, holes }) => [outline, ...holes].map((ring) => pathOf(ring, true)).join(""));
  return [
    ...group({ class: "beyond", ...open, stroke: style.lineColor, "stroke-width": style.lineWeight }, runs(false)),
    ...group({ class: "cut", fill: style.fill ?? "none", ...cutPen }, cuts),
    ...group({ class: "cut", ...open, ...cutPen }, runs(true)),
  ];
}

/** The title and the scale on the left, and on the right a bar of a round length. */
function captionOf(title: string, { scale }: Sheet, unit: DrawingUnit, right: number, baseline: number): string[] {
  const metres = (LONGEST_BAR * scale) / 1000;
  const [large, small]: DrawingUnit[] = isImperial(unit) ? ["ft", "in"] : ["m", "mm"];
  const shown = metres >= METRES[large] ? large : small;
  const most = metres / METRES[shown];
  const power = 10 ** Math.floor(Math.log10(most) + 1e-9);
  const steps = [5, 2].find((each) => each * power <= most * (1 + 1e-9)) ?? 1;
  const length = (LONGEST_BAR * steps * power) / most;
  const count = steps === 2 ? 4 : 5;
  const note = (text: string, x: number, anchor: string): string =>
    element("text", { x, y: baseline, "font-size": NOTE_SIZE, fill: GREY, "text-anchor": anchor }, text);
  const blocks = Array.from({ length: count }, (_, i) => {
    const box = { x: right - length + (i * length) / count, y: baseline - 4.4, width: length / count, height: 1 };
    return element("rect", { ...box, fill: i % 2 ? "#ffffff" : INK, stroke: INK, "stroke-width": 0.13 });
  });
  const heading = { x: MARGIN, y: baseline - 3.4, "font-size": TITLE_SIZE, "font-weight": "bold", fill: INK };
  return [
    ...(title ? [element("text", heading, escaped(title))] : []),
    note(scale >= 1 ? `1:${rounded(scale)}` : `${rounded(1 / scale)}:1`, MARGIN, "start"),
    ...blocks,
    note("0", right - length, "start"),
    note(`${Number((steps * power).toPrecision(1))} ${shown}`, right, "end"),
  ];
}
