/**
 * The assemblies of IGES: subfigures and their instances. The decoder would flatten them, and lose the colours of
 * their faces. So the instances are taken out of the file, which leaves each subfigure to be meshed once where it is.
 */
import { identityMat4, mulMat4 } from "../../math/matrix";
import type { LoadContext } from "../load-context";
import type { Srgba } from "../parts/surfaces";
import type { IgesDirectory } from "./iges-directory";
import { type Occurrence, type Product, SUBFIGURE_TAG } from "./types";

const [NULL, TRANSFORMATION, SUBFIGURE, COLOR, GROUP, INSTANCE] = [0, 124, 308, 314, 402, 408];

/** By colour number, from 1. */
const COLORS = ["000", "100", "010", "001", "110", "101", "011", "111"];

/** A transformation may have one of its own. A longer chain is a loop. */
const LONGEST_CHAIN = 32;

export interface Subfigures {
  /** By the name that the decoder will give each one's shapes. */
  products: Map<string, Product>;
  /** The instances that are in no subfigure. */
  top: Occurrence[];
}

/** Doubles are written with a D. */
function realsOf(parameters: string[]): number[] {
  return parameters.map((text) => Number(text.replace(/D/i, "E"))).map((x) => (Number.isFinite(x) ? x : 0));
}

function matrixOf(file: IgesDirectory, instance: number): Float64Array {
  const [, x = 0, y = 0, z = 0, scale] = realsOf(file.parameters(instance));
  const matrix = identityMat4().map((value, i) => (i < 12 ? value * (scale || 1) : value));
  matrix.set(
    [x, y, z].map((length) => length * file.unit),
    12,
  );
  let link = file.number(instance, "matrix");
  for (let count = 0; count < LONGEST_CHAIN && file.number(link, "type") === TRANSFORMATION; count++) {
    const rows = realsOf(file.parameters(link));
    const step = identityMat4().map((value, i) => (rows[(i % 4) * 4 + (i >> 2)] ?? value) * (i >= 12 ? file.unit : 1));
    [step[3], step[7], step[11], step[15]] = [0, 0, 0, 1];
    mulMat4(step, matrix, matrix);
    link = file.number(link, "matrix");
  }
  return matrix;
}

function colorOf(file: IgesDirectory, pointer: number): Srgba | undefined {
  const number = file.number(pointer, "color");
  const percentages = file.number(-number, "type") === COLOR ? realsOf(file.parameters(-number)) : undefined;
  const [r, g, b] = percentages?.map((x) => Math.min(1, Math.max(0, x / 100))) ?? [...(COLORS[number - 1] ?? "")];
  return b === undefined ? undefined : [Number(r), Number(g), Number(b), 1];
}

/** The instances among some entities, and within their groups. */
function instancesAmong(file: IgesDirectory, members: number[]): number[] {
  const reached = new Set(members);
  for (const pointer of reached) {
    if (file.number(pointer, "type") !== GROUP) continue;
    const [count, ...rest] = realsOf(file.parameters(pointer));
    for (const member of rest.slice(0, count)) reached.add(member);
  }
  return [...reached].filter((pointer) => file.number(pointer, "type") === INSTANCE);
}

/** Names are bytes, which are UTF-8 if they are valid as that. */
function decodeName(name: string): string {
  const text = new TextDecoder().decode(Uint8Array.from(name, (character) => character.charCodeAt(0)));
  return text.includes("\ufffd") ? name : text;
}

/** Reads a file's subfigures, and rewrites it without their instances. */
export async function takeSubfigures(context: LoadContext, file: IgesDirectory): Promise<Subfigures> {
  const products = new Map<string, Product>();
  const parents = new Map<number, Product[]>();
  for (const pointer of file.pointersTo(SUBFIGURE)) {
    const [, name = "", count, ...rest] = file.parameters(pointer);
    const members = realsOf(rest.slice(0, Number(count)));
    const product = { name: decodeName(name), bodies: [], children: [] };
    const tag = `${SUBFIGURE_TAG}${pointer}`;
    products.set(tag, product);
    for (const instance of instancesAmong(file, members)) {
      if (!parents.get(instance)?.push(product)) parents.set(instance, [product]);
    }
    const shapes = members.filter((member) => file.number(member, "type") !== INSTANCE);
    if (shapes.length === 0) file.replace(pointer, NULL, []);
    else file.replace(pointer, SUBFIGURE, [0, `${tag.length}H${tag}`, shapes.length, ...shapes]);
    await context.pace();
  }

  const top: Occurrence[] = [];
  const instances = file.pointersTo(INSTANCE);
  for (const pointer of instances) {
    const product = products.get(`${SUBFIGURE_TAG}${Number(file.parameters(pointer)[0])}`);
    const color = colorOf(file, pointer);
    if (product) {
      const occurrence = { product, matrix: matrixOf(file, pointer), paints: color && [{ color, occurrenceCount: 1 }] };
      for (const list of parents.get(pointer)?.map(({ children }) => children) ?? [top]) list.push(occurrence);
    }
    file.replace(pointer, NULL, []);
    await context.pace();
  }
  if (instances.length === 0) for (const product of products.values()) top.push({ product, matrix: identityMat4() });
  return { products, top };
}
