import engine from "shaders:source/custom/functions";
import { blankComments } from "../../../glsl/declarations";
import { type Linked, link } from "./link";
import { readReport } from "./reports";
import { type Source, SourceError, lineAt } from "./sources";
import { type Unit, declarationsIn } from "./unit";

/** The functions that the engine calls, each with the struct that it takes and returns. */
const HOOKS = { vertex: "Vertex", surface: "Surface" };

const PREFIX = "user_";

/** Links a user's `vertex` and `surface` functions into the standard shader. */
export function linkWgsl(source: Source): Linked {
  const text = blankComments(source.text);
  const errorAt = (offset: number, cause: string): Error => new SourceError(source, lineAt(text, offset), cause);
  checkEnds(text, errorAt);

  const declarations = declarationsIn(text);
  for (const { name, text: declaration, start } of declarations) {
    if (Object.values(HOOKS).includes(name)) throw errorAt(start, `${name} is declared for you; leave this out`);
    if (/@(vertex|fragment|compute)\b/.test(declaration)) {
      throw errorAt(start, `the engine has the entry points; write plain functions called "vertex" and "surface"`);
    }
  }
  const missing = Object.entries(HOOKS).flatMap(([name, struct]) => {
    const found = declarations.find((declaration) => declaration.name === name);
    const signature = `fn ${name}(given: ${struct}) -> ${struct}`;
    if (!found) return `${signature} { return given; }`;
    if (new RegExp(`^fn\\w+\\(\\w+:${struct},?\\)->${struct}\\{`).test(found.text.replace(/\s/g, ""))) return [];
    throw errorAt(found.start, `${name} must be declared as "${signature}"`);
  });
  if (missing.length === 2) throw new SourceError(source, null, `it has no function called "vertex" or "surface"`);

  const unit: Unit = {
    text: [text, ...missing].join("\n"),
    prefix: PREFIX,
    shared: new Map(Object.values(HOOKS).map((struct) => [struct, PREFIX + struct])),
    nameOf: (name) => name,
    errorAt: (offset, _, cause) => errorAt(offset, cause),
  };
  const carried = [0, 1, 2].map((axis) => `carriedLocalPosition[${axis}]`);
  return {
    ...link([unit], engine, carried),
    movesVertices: declarations.some(({ name }) => name === "vertex"),
    castsOwnShadow: true,
    explain(report) {
      const { line, cause } = readReport(report);
      const isOwn = line !== null && line <= lineAt(text, text.length);
      return new SourceError(source, isOwn ? line : null, cause.replace(/\b(user|varying)_/g, ""));
    },
  };
}

/** What is left open would be blamed on the engine's code, which follows. */
function checkEnds(text: string, errorAt: (offset: number, cause: string) => Error): void {
  const open: number[] = [];
  for (const { 0: brace, index } of text.matchAll(/[{}]/g)) {
    if (brace === "{") open.push(index);
    else if (open.pop() === undefined) throw errorAt(index, `this "}" closes nothing`);
  }
  if (open.length > 0) throw errorAt(open[0], `this "{" is never closed`);
  if (/[^\s;}]\s*$/.test(text)) throw errorAt(text.trimEnd().length, `expected ";"`);
}
