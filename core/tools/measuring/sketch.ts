/** A measurement as it lies on the canvas, and the two ways to draw that: as SVG over it, and into a picture. */
import type { Camera } from "../../camera/camera";
import { worldPosToCanvasPos } from "../../math/rays";
import type { Vector } from "../../math/types";
import { addShape, placeShape, projectLine, setAttributes } from "../overlay";
import type { Figure } from "./figures";

/** In CSS pixels. */
export interface Sketch {
  /** SVG path data. */
  paths: Record<"fill" | "guides" | "lines" | "dots", string>;
  label: Label | null;
}

export interface Label {
  text: string;
  /** Of its middle. */
  x: number;
  y: number;
  width: number;
}

const FONT = "600 12px system-ui, sans-serif";
const [LABEL_HEIGHT, PADDING, MARGIN, DOT] = [22, 8, 3, 4.5];

/** The strokes and fills of a sketch, from the bottom up. A `color` of null is the accent. */
const LAYERS: { path: keyof Sketch["paths"]; color: string | null; alpha: number; width?: number; dash?: number[] }[] =
  [
    { path: "fill", color: null, alpha: 0.22 },
    { path: "guides", color: "#fff", alpha: 0.6, width: 3 },
    { path: "guides", color: null, alpha: 1, width: 1.5, dash: [4, 4] },
    { path: "lines", color: "#fff", alpha: 0.8, width: 4 },
    { path: "lines", color: null, alpha: 1, width: 2 },
    { path: "dots", color: "#fff", alpha: 1, width: DOT * 2 + 2 },
    { path: "dots", color: null, alpha: 1, width: DOT * 2 - 2 },
  ];

let ruler: CanvasRenderingContext2D | null | undefined;

function widthOf(text: string): number {
  ruler ??= document.createElement("canvas").getContext("2d");
  if (ruler) ruler.font = FONT;
  return Math.ceil(ruler?.measureText(text).width ?? text.length * 7);
}

/** @param taken The labels that its own must not cover. */
export function sketchOf(camera: Camera, figure: Figure, text: string, taken: Label[]): Sketch {
  const { lines, guides = [], fill = [], dots } = figure;
  const place = (point: Vector): number[] | null => worldPosToCanvasPos(camera, point);
  const stroke = (polylines: Vector[][]): number[][][] =>
    polylines
      .flatMap((line) => line.slice(1).map((to, i) => projectLine(camera, line[i], to)))
      .filter((ends) => ends.length > 0);
  const toPath = (runs: unknown[][], end = ""): string => runs.map((run) => `M${run.join("L")}${end}`).join("");
  const rings = fill.map((ring) => ring.map(place));
  const segments = stroke(lines);
  const spots = dots.map(place).filter((spot) => spot !== null);
  const paths = {
    fill: rings.flat().includes(null) ? "" : toPath(rings, "Z"),
    guides: toPath(stroke(guides)),
    lines: toPath(segments),
    // With round caps a very short line is a dot. A canvas drops one of no length.
    dots: spots.map((spot) => `M${spot}h0.01`).join(""),
  };
  const label = text ? labelOf(camera, figure, text, [...segments.flat(), ...spots]) : null;
  return { paths, label: label && clearOf(taken, label, camera.scene.canvas.boundary[3]) };
}

/** Moves a label up or down by a few rows, to the nearest one that is free. */
function clearOf(taken: Label[], label: Label, height: number): Label {
  const beside = taken.filter(({ x, width }) => Math.abs(x - label.x) < (width + label.width) / 2);
  const rows = beside.flatMap(({ y }) => [y - LABEL_HEIGHT - 1, y + LABEL_HEIGHT + 1]);
  const isFree = (y: number): boolean =>
    y >= LABEL_HEIGHT / 2 &&
    y <= height - LABEL_HEIGHT / 2 &&
    beside.every((other) => Math.abs(other.y - y) >= LABEL_HEIGHT);
  const near = [label.y, ...rows].filter((y) => Math.abs(y - label.y) <= 3 * LABEL_HEIGHT);
  return { ...label, y: near.sort((a, b) => Math.abs(a - label.y) - Math.abs(b - label.y)).find(isFree) ?? label.y };
}

/** The label stays whole within the canvas for as long as any of its figure may show there. */
function labelOf(camera: Camera, { labelOn, quantity, dots }: Figure, text: string, points: number[][]): Label | null {
  const size = [...camera.scene.canvas.boundary].slice(2);
  const ends = projectLine(camera, ...labelOn);
  const isBeyond = (i: number): boolean => points.every((at) => at[i] < 0) || points.every((at) => at[i] > size[i]);
  if (ends.length === 0 || isBeyond(0) || isBeyond(1)) return null;
  const [[x0, y0], [x1, y1]] = ends;
  const width = widthOf(text) + 2 * PADDING;
  // On a short line the label would cover both ends.
  const isClear = Math.hypot(x1 - x0, y1 - y0) >= width + 24 || (quantity === "area" && dots.length > 1);
  const lift = isClear ? 0 : 20 + Math.abs(y1 - y0) / 2;
  const within = (value: number, half: number, side: number): number =>
    Math.max(half + MARGIN, Math.min(side - half - MARGIN, value));
  const x = within((x0 + x1) / 2, width / 2, size[0]);
  return { text, width, x, y: within((y0 + y1) / 2 - lift, LABEL_HEIGHT / 2, size[1]) };
}

/** Adds a sketch's shapes to an SVG element, and returns the function that brings them up to date. */
export function addSketchShapes(root: SVGElement): (sketch: Sketch) => void {
  const shapes = LAYERS.map(({ color, alpha, width, dash = [] }) => {
    const paint = color ?? "currentColor";
    const line = { stroke: paint, "stroke-width": width ?? 0, "stroke-dasharray": dash.join() || "none" };
    const look = width ? { fill: "none", "stroke-linecap": "round", ...line } : { fill: paint, "fill-rule": "evenodd" };
    return addShape(root, "path", { ...look, opacity: alpha } as Record<string, string | number>);
  });
  const tag = addShape(root, "g");
  const round = { y: -LABEL_HEIGHT / 2, height: LABEL_HEIGHT, rx: LABEL_HEIGHT / 2 };
  const pill = addShape(tag, "rect", { ...round, fill: "currentColor", stroke: "#fff" });
  const caption = addShape(tag, "text", { y: 4, fill: "#fff", "text-anchor": "middle" });
  caption.style.cssText = `font:${FONT};letter-spacing:normal`;
  return ({ paths, label }) => {
    shapes.forEach((shape, i) => shape.setAttribute("d", paths[LAYERS[i].path]));
    placeShape(tag, label && [label.x, label.y]);
    caption.textContent = label?.text ?? "";
    if (label) setAttributes(pill, { x: -label.width / 2, width: label.width });
  };
}

/** Labels go over all lines. */
export function paintSketches(context: CanvasRenderingContext2D, sketches: Sketch[], accent: string): void {
  Object.assign(context, { lineCap: "round", font: FONT, textAlign: "center", textBaseline: "alphabetic" });
  for (const { paths } of sketches) {
    for (const { path, color, alpha, width, dash = [] } of LAYERS) {
      context.fillStyle = context.strokeStyle = color ?? accent;
      Object.assign(context, { globalAlpha: alpha, lineWidth: width ?? 1 }).setLineDash(dash);
      if (width) context.stroke(new Path2D(paths[path]));
      else context.fill(new Path2D(paths[path]), "evenodd");
    }
  }
  for (const { text, x, y, width } of sketches.flatMap(({ label }) => label ?? [])) {
    const pill = new Path2D();
    pill.roundRect(x - width / 2, y - LABEL_HEIGHT / 2, width, LABEL_HEIGHT, LABEL_HEIGHT / 2);
    Object.assign(context, { fillStyle: accent, strokeStyle: "#fff", lineWidth: 1 }).fill(pill);
    context.stroke(pill);
    Object.assign(context, { fillStyle: "#fff" }).fillText(text, x, y + 4);
  }
}
