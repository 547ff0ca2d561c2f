import { DxfFile, type Groups } from "./dxf-file";
import { ROOM } from "./elements";
import { INK, isClosedRun, layOut } from "./sheet";
import type { DXFOptions, Drawing, DrawingUnit } from "./types";
import { METRES, checkUnit, isImperial } from "./units";

/** The values of $INSUNITS. */
const UNIT_CODES: Record<DrawingUnit, number> = { in: 1, ft: 2, mm: 4, cm: 5, m: 6 };

/** The only line weights that the format has, in hundredths of a millimetre. */
const WEIGHTS = [0, 5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211];

/** DXF measures text by its capitals. */
const CAP_HEIGHT = 0.716;

function weightOf(millimetres: number): number {
  const miss = (weight: number): number => Math.abs(weight - millimetres * 100);
  return WEIGHTS.reduce((best, weight) => (miss(weight) < miss(best) ? weight : best));
}

/** Ink is colour 7, which is black on paper and white on a dark screen. */
function colorOf(color: string): Groups {
  return color === INK ? [62, 7] : [62, 8, 420, parseInt(color.slice(1), 16)];
}

/** Keeps a CAD program from reading codes in a text: `%%d`, `^J`, `\U+00B0` and a field's `%<\`. */
function literal(text: string): string {
  return text
    .replace(/\\(?=[UM]\+)|(?<=%<)\\/gi, "\\U+005C")
    .replace(/%{2,}/g, (run) => "%%%".repeat(run.length))
    .replaceAll("^", "^ ");
}

export function writeDXF(drawing: Drawing, options: DXFOptions): string {
  const { layers, texts } = layOut("toDXF", drawing, options);
  const unit = checkUnit("toDXF", options.unit ?? drawing.unit);
  const factor = METRES[drawing.unit] / METRES[unit];
  const length = (value: number): number => Number((value * factor).toFixed(9));
  const vertices = (points: readonly number[]): Groups =>
    points.flatMap((value, i) => [i % 2 ? 20 : 10, length(value)]);
  const file = new DxfFile();
  const addPolyline = (common: Groups, points: readonly number[], isClosed: boolean): void =>
    file.addEntity("LWPOLYLINE", common, [
      100,
      "AcDbPolyline",
      90,
      points.length / 2,
      70,
      Number(isClosed),
      ...vertices(points),
    ]);
  const addHatch = (common: Groups, rings: number[][]): void => {
    // Each boundary is a closed polyline without arcs, and the first is the outer one.
    const paths = rings.flatMap((ring, i) => [
      92,
      i ? 2 : 3,
      72,
      0,
      73,
      1,
      93,
      ring.length / 2,
      ...vertices(ring),
      97,
      0,
    ]);
    const plane = [10, 0, 20, 0, 30, 0, 210, 0, 220, 0, 230, 1];
    const solid = [2, "SOLID", 70, 1, 71, 0, 91, rings.length];
    file.addEntity("HATCH", common, [100, "AcDbHatch", ...plane, ...solid, ...paths, 75, 0, 76, 1, 98, 0]);
  };

  for (const { name, style, polygons, lines } of layers) {
    // What lies beyond the plane takes the layer's look, and the cut has its own.
    const beyond = [8, file.addLayer(name, colorOf(style.lineColor), weightOf(style.lineWeight))];
    const cut = [...beyond, ...colorOf(style.cutColor), 370, weightOf(style.cutWeight)];
    // The colour of paper, and the tint of rooms, would glare on a dark screen.
    const fill = style.fill !== "#ffffff" && (name !== ROOM || options.styles?.[ROOM]?.fill) && style.fill;
    for (const { outline, holes } of polygons) {
      if (fill) addHatch([...beyond, ...colorOf(fill)], [outline, ...holes]);
      for (const ring of [outline, ...holes]) addPolyline(cut, ring, true);
    }
    for (const { points, isCut } of lines) {
      const isClosed = isClosedRun(points);
      addPolyline(isCut ? cut : beyond, isClosed ? points.slice(0, -2) : points, isClosed);
    }
  }

  const names = texts.length > 0 ? [8, file.addLayer("Room names", colorOf(INK), weightOf(0.18))] : [];
  for (const { text, x, y, size, angle } of texts) {
    const at = (code: number): Groups => [code, length(x), code + 10, length(y), code + 20, 0];
    const look = [40, length(size * CAP_HEIGHT), 1, literal(text), 50, angle];
    file.addEntity("TEXT", names, [100, "AcDbText", ...at(10), ...look, 72, 1, ...at(11), 100, "AcDbText"]);
  }
  const variables = [
    [9, "$INSUNITS", 70, UNIT_CODES[unit]],
    [9, "$MEASUREMENT", 70, isImperial(unit) ? 0 : 1],
    [9, "$LWDISPLAY", 290, 1],
  ];
  return file.write(variables.flat(), drawing.extent.map(length));
}
