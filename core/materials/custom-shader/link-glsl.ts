import engine from "shaders:source/custom/cubicvr";
import { keepReachable } from "../../../glsl/declarations";
import { DEFINES, FUNCTIONS, type Stage, VARIABLES, nameIn } from "./glsl-names";
import { LEADING_LINES, liftGlsl } from "./lift-glsl";
import { type Linked, link } from "./link";
import type { Naga } from "./naga";
import { readReport } from "./reports";
import { type Source, SourceError, lineAt } from "./sources";
import { type Unit, declarationsIn } from "./unit";
import { ATTRIBUTES } from "./value-types";

/** What a stage does when the user gives none. */
const STANDARD = {
  vertex: "void main() { gl_Position = matrixProjection * matrixModelView * cubicvr_transform(); }",
  fragment: `void main() {
    vec2 uv = cubicvr_texCoord();
    gl_FragColor = cubicvr_lighting(cubicvr_color(uv), cubicvr_normal(uv), uv);
  }`,
};

/** Links a user's GLSL `main` functions into the standard shader. */
export function linkGlsl(naga: Naga, given: Partial<Record<Stage, Source>>): Linked {
  const units: Unit[] = [];
  const callers: string[] = [];
  for (const stage of ["vertex", "fragment"] as const) {
    const source = given[stage] ?? { name: stage, text: STANDARD[stage] };
    const passes = hasDepthPass(source) ? [false, true] : [false];
    const own = passes.map((isDepthPass) => translateStage(naga, source, stage, isDepthPass));
    const [main, depthMain] = own.map(({ prefix }) => `${stage === "vertex" ? "_ = " : ""}${prefix}main();`);
    const body = depthMain ? `if (ROW_FLAG == IN_SHADOW) { ${depthMain} } else { ${main} }` : main;
    callers.push(`fn ${stage === "vertex" ? "runVertexMain" : "runFragmentMain"}() { ${body} }`);
    units.push(...own);
  }
  const sources = Object.values(given);
  const carried = [0, 1, 2, 3].map((axis) => `glsl_vertexPositionOut[${axis}]`);
  const linked = link(units, [engine, ...callers].join("\n"), carried);
  return {
    ...linked,
    movesVertices: given.vertex !== undefined,
    castsOwnShadow: sources.some(hasDepthPass),
    explain(report) {
      // The lines are the translation's by now, so the nearest thing to a place is the function.
      const { line, cause } = readReport(report);
      const before = linked.wgsl.split("\n", line ?? 0).join("\n");
      const [, stage, name = ""] = [...before.matchAll(/\bfn (?:(vertex|fragment)(?:Depth)?_)?(\w+)/g)].at(-1) ?? [];
      const source = given[stage as Stage];
      if (!source) return new Error(`${sources.map((each) => each.name).join(" and ")}: ${cause}`);
      return new SourceError(source, firstLineWith(source, unmangle(name)), `in ${unmangle(name)}: ${cause}`);
    },
  };
}

function hasDepthPass({ text }: Source): boolean {
  return /^[ \t]*#.*\bLIGHT_DEPTH_PASS\b/m.test(text);
}

/** naga numbers a name that it has met before, and puts `_` after one that is reserved or ends in a digit. */
function unmangle(name: string): string {
  return name.replace(/_\d*$/, "");
}

function firstLineWith({ text }: Source, name: string): number | null {
  const offset = text.search(new RegExp(`\\b${name}\\b`));
  return offset < 0 ? null : lineAt(text, offset);
}

function translateStage(naga: Naga, source: Source, stage: Stage, isDepthPass: boolean): Unit {
  if (/^\s*fn\s+\w+\s*\(/m.test(source.text)) throw new SourceError(source, null, `this is WGSL; give it as "wgsl"`);
  const { glsl, spaces } = liftGlsl(source, stage);
  const defines = Object.fromEntries([...DEFINES.map((name) => [name, "1"]), ["LIGHT_DEPTH_PASS", `${+isDepthPass}`]]);
  let wgsl: string;
  try {
    wgsl = naga.translate({ from: "glsl", to: "wgsl", source: glsl, parse: { stage, defines } });
  } catch (error) {
    const { line, cause } = readReport((error as { formatted?: string }).formatted ?? (error as Error).message);
    const ownLine = line && line > LEADING_LINES ? line - LEADING_LINES : null;
    throw new SourceError(source, ownLine, cause.replace(/\bglsl_(?=[A-Z])/g, "gl_").replace(/\bglsl_/g, ""));
  }

  const provided = new Map([
    ...VARIABLES[stage].map(nameIn).map((name) => [name, name.replace(/^(glsl_)?/, "glsl_")] as const),
    ...FUNCTIONS[stage].map(nameIn).map((name) => [name, `glsl_${stage}_${name}`] as const),
    ["gl_Position", "glsl_Position"],
  ]);
  const shared = new Map<string, string>();
  const names = new Map<string, string | undefined>();
  const declarations = declarationsIn(wgsl).flatMap(({ name, text, type }) => {
    // A function's overloads are numbered, and the first is ours.
    const engineName = provided.get(type ? unmangle(name) : name);
    if (engineName) {
      shared.set(name, engineName);
      return [];
    }
    const space = type ? spaces.get(unmangle(name)) : undefined;
    const own = (space ? text.replace("<private>", `<${space}>`) : text)
      .replace(ATTRIBUTES, "")
      // Rows are counted from the bottom in OpenGL.
      .replace(/\bdpdy\(/g, "-dpdy(");
    names.set(own, type || name === "main" ? undefined : name);
    return { text: own, start: 0 };
  });

  return {
    text: keepReachable(declarations, (text) => names.get(text))
      .map(({ text }) => text)
      .join("\n"),
    prefix: `${stage}${isDepthPass ? "Depth" : ""}_`,
    shared,
    nameOf: unmangle,
    errorAt: (_, name, cause) => new SourceError(source, firstLineWith(source, unmangle(name)), cause),
  };
}
