import { IFCINDEXEDCOLOURMAP } from "web-ifc";
import type { ShapeData } from "../types";
import { linesIn, listOf, numberOf, numbersOf } from "./attributes";
import { type Face, FaceFinder } from "./geometry/face-finder";
import { type Point, add, toPoint } from "./geometry/frames";
import type { IfcFile } from "./ifc-file";

/** What an IfcIndexedColourMap says of its face set. */
export interface ColourMap {
  /** The red, green and blue of each face. There is at least one. */
  colors: number[][];
  isOneColor: boolean;
  opacity: number | undefined;
}

/** The colours that face sets give to each of their faces, which web-ifc does not read. */
export class ColourMaps {
  /** The line of each map, by that of its face set. */
  private readonly lines = new Map<number, number>();
  private readonly maps = new Map<number, ColourMap | null>();
  /** Revit has one list for all its maps. */
  private readonly palettes = new Map<number, number[][]>();

  constructor(private readonly file: IfcFile) {
    for (const line of file.linesOf(IFCINDEXEDCOLOURMAP)) this.lines.set(linesIn(file.rawAttributes(line)[0])[0], line);
  }

  /** Null for an item that has none. */
  of(item: number): ColourMap | null {
    const line = this.lines.get(item);
    if (line === undefined) return null;
    if (!this.maps.has(item)) this.maps.set(item, this.read(line));
    return this.maps.get(item) as ColourMap | null;
  }

  /**
   * Colours the vertices of a face set's shape, and splits those where colours meet. web-ifc has cut its faces up, and
   * perhaps cut openings in them, so each triangle takes the colour of the face that it lies on.
   *
   * @param toCentred Takes a point of the shape to the face set's own axes, about the centre of its box.
   */
  paint(item: number, { positions, indices }: ShapeData, toCentred: (point: Point) => Point): ShapeData {
    const { colors: faceColors } = this.of(item) as ColourMap;
    const finder = new FaceFinder(this.facesOf(item));
    const { centre } = finder;
    const vertices = new Map<number[], Map<number, number>>();
    const [points, colors]: number[][] = [[], []];
    const painted = new Uint32Array(indices.length);
    for (let at = 0; at < indices.length; at += 3) {
      const corners = [...indices.subarray(at, at + 3)];
      const middle = [0, 1, 2].map((axis) => corners.reduce((total, i) => total + positions[3 * i + axis], 0) / 3);
      const color = faceColors[finder.find(add(toCentred(middle), centre))] ?? faceColors[0];
      const known = vertices.get(color) ?? new Map<number, number>();
      vertices.set(color, known);
      for (const [i, corner] of corners.entries()) {
        if (!known.has(corner)) {
          known.set(corner, points.length / 3);
          points.push(...positions.subarray(3 * corner, 3 * corner + 3));
          colors.push(...color, 1);
        }
        painted[at + i] = known.get(corner) as number;
      }
    }
    return { positions: new Float32Array(points), indices: painted, colors: new Float32Array(colors) };
  }

  private read(line: number): ColourMap | null {
    const { file, palettes } = this;
    const [, opacity, list, indices] = file.rawAttributes(line);
    const [at] = linesIn(list);
    if (!palettes.has(at)) palettes.set(at, listOf(file.entity(at)?.ColourList).map(numbersOf));
    const palette = palettes.get(at) as number[][];
    const named = numbersOf(indices).map((index) => palette[index - 1]);
    const isSound = (color: number[] | undefined): boolean => color?.length === 3 && color.every(Number.isFinite);
    const first = named.find(isSound);
    if (!named.every(isSound))
      file.warnings.add("a colour map names colours that it lacks, so some faces have another");
    if (!first) return null;
    const colors = named.map((color) => (isSound(color) ? color : first));
    const isOneColor = colors.every((color) => color.every((channel, i) => channel === first[i]));
    return { colors: isOneColor ? [first] : colors, isOneColor, opacity: numberOf(opacity) };
  }

  private facesOf(item: number): Face[] {
    const { file } = this;
    const [coordinates, , polygons, triangles] = file.rawAttributes(item);
    const [list] = linesIn(coordinates);
    const points = listOf(file.rawAttributes(list)[0]).map((point) => toPoint(point, list));
    const loopOf = (indices: unknown): Point[] => numbersOf(indices).map((index) => points[index - 1] ?? points[0]);
    if (file.classAt(item) !== "IfcPolygonalFaceSet") return listOf(triangles).map((corners) => [loopOf(corners)]);
    return linesIn(polygons).map((line) => {
      const [outline, holes] = file.rawAttributes(line);
      return [outline, ...listOf(holes)].map(loopOf);
    });
  }
}
