/** The ways in which a room's name can be set, and the space that each takes. */
import type { DrawingRoom, DrawingUnit } from "./types";
import { formatArea } from "./units";

/** Both as shares of the font's size. */
export const LINE_HEIGHT = 1.25;
const FIGURES = 0.78;

/** Longer names are cut short. */
const MOST_CHARACTERS = 60;

export interface Lettering {
  lines: { text: string; size: number; isName: boolean }[];
  width: number;
  height: number;
  /** How much worse it is than the whole label at full size. */
  cost: number;
}

/** One line, without the characters that XML and DXF cannot hold. */
export function plainText(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}\s]+/gu, " ").trim();
}

/** In ems: a little more than in Helvetica or Arial, since a reader that lacks those has a wider font. */
export function widthOf(text: string): number {
  let width = 0;
  for (const letter of text) {
    if (/[ijlftrI .,:;'!|()/-]/.test(letter)) width += 0.37;
    else if (/[a-ln-vx-z\d²]/.test(letter)) width += 0.62;
    else width += /[A-LN-VX-Zß-ÿ]/.test(letter) ? 0.78 : 1.02;
  }
  return width;
}

function shortened(text: string): string {
  const letters = [...plainText(text)];
  return letters.length > MOST_CHARACTERS ? `${letters.slice(0, MOST_CHARACTERS - 1).join("")}…` : letters.join("");
}

/** In one line, and then in two and in three that are as even as the words allow. "Bedroom 2" stays together. */
function wrappings(name: string): string[][] {
  const words = name.split(/ (?!\S\S?(?: |$))/);
  const line = (from: number, to?: number): string => words.slice(from, to).join(" ");
  const widest = (lines: string[]): number => Math.max(...lines.map(widthOf));
  const [twos, threes]: string[][][] = [[], []];
  for (let i = 1; i < words.length; i++) {
    twos.push([line(0, i), line(i)]);
    for (let j = i + 1; j < words.length; j++) threes.push([line(0, i), line(i, j), line(j)]);
  }
  return [[name], ...[twos, threes].flatMap((ways) => ways.sort((a, b) => widest(a) - widest(b)).slice(0, 1))];
}

/** Best first. Where space is short, the text shrinks, then the figures go, and last the name gives way to the number. */
export function letteringsOf(room: DrawingRoom, size: number, unit: DrawingUnit): Lettering[] {
  const [name, number] = [shortened(room.name), shortened(room.number ?? "")];
  const area = room.floorArea === null ? "" : formatArea(room.floorArea, unit);
  const figures = [number, area].filter(Boolean);
  const wordings: [names: string[], figures: string[], cost: number][] = [];
  for (const [breaks, names] of (name ? wrappings(name) : []).entries()) {
    wordings.push(
      [names, figures.length > 0 ? [figures.join(" · ")] : [], breaks * 0.4],
      [names, [], breaks * 0.4 + 3],
    );
    if (figures.length > 1) wordings.push([names, figures, breaks * 0.4 + 0.3]);
  }
  if (number) wordings.push([[number], [], 8]);
  const letterings = wordings.flatMap(([names, below, cost]) =>
    [1, 0.85, 0.7].map((shrink, step) => {
      const lines = [
        ...names.map((text) => ({ text, size: size * shrink, isName: true })),
        ...below.map((text) => ({ text, size: size * shrink * FIGURES, isName: false })),
      ];
      const width = Math.max(...lines.map((line) => widthOf(line.text) * line.size));
      return { lines, width, height: lines.reduce((sum, line) => sum + line.size * LINE_HEIGHT, 0), cost: cost + step };
    }),
  );
  return letterings.sort((a, b) => a.cost - b.cost);
}
