import { keepReachable } from "../../../glsl/declarations";
import { ShaderInterface } from "./interface";
import { Readers } from "./readers";
import { Rewriter } from "./rewrite";
import { type NamedDeclaration, type Unit, declarationsIn } from "./unit";

/** One WGSL module with the surface shader's entry points. The first unit starts at its first line. */
export interface Linked {
  wgsl: string;
  interface: ShaderInterface;
  /** Whether it has a vertex stage of its own. */
  movesVertices: boolean;
  /** Whether shadow passes run it. */
  castsOwnShadow: boolean;
  /** Tells a compiler's report on `wgsl` in the terms of the user's source. */
  explain(report: string): Error;
}

/** A user's `if` around a texture read is fine in GLSL, so it is here too. */
const DIRECTIVES = "diagnostic(off, derivative_uniformity);";

/**
 * Joins a user's units to the engine's code.
 *
 * @param engine One of the files in wgsl/custom/. A declaration replaces an earlier one of its name.
 * @param carried The floats that the engine's code itself hands from vertex to fragment, as expressions.
 */
export function link(
  units: readonly Unit[],
  engine: string,
  carried: readonly string[],
): Pick<Linked, "wgsl" | "interface"> {
  const byName = new Map(declarationsIn(engine).map((declaration) => [declaration.name, declaration]));
  const generatedNames = ["customUniforms", "CUSTOM_DISCARDS", "Carried", "carry", "receive"];
  const engineNames = new Set([...byName.keys(), ...generatedNames]);
  const shaderInterface = new ShaderInterface();
  const readers = new Readers();
  const code = units.map((unit) => {
    const declarations = declarationsIn(unit.text);
    const links = shaderInterface.add(unit, declarations);
    return new Rewriter(unit, declarations, links, engineNames, readers).rewrite();
  });

  const { slots, textures, varyings, varyingFloats } = shaderInterface;
  const generated = [
    `const CUSTOM_DISCARDS = ${code.some((text) => /\bdiscard\b/.test(text))};`,
    `@group(3) @binding(0) var<uniform> customUniforms: array<vec4u, ${slots}>;`,
    ...textures.flatMap((_, i) => [
      `@group(3) @binding(${2 * i + 1}) var customTexture${i}: texture_2d<f32>;`,
      `@group(3) @binding(${2 * i + 2}) var customSampler${i}: sampler;`,
    ]),
    ...[...varyings].map(([name, type]) => `var<private> ${name}: ${type.wgsl};`),
    ...readers.declarations,
    ...declareCarrying((byName.get("Rich") as NamedDeclaration).text, [...carried, ...varyingFloats]),
  ].join("\n");

  const own = [DIRECTIVES + code.join("\n"), generated].join("\n");
  const isKept = (text: string): boolean => /^override|^@\w+ fn (rich|flat)/.test(text);
  const nameOf = new Map([...byName.values()].map(({ text, name }) => [text, isKept(text) ? undefined : name]));
  const used = keepReachable([{ text: own, start: 0 }, ...byName.values()], (text) => nameOf.get(text));
  return { wgsl: used.map(({ text }) => text).join("\n"), interface: shaderInterface };
}

/** Declares the struct that adds some floats to the engine's varyings, four to a location, and its two conversions. */
function declareCarrying(rich: string, floats: readonly string[]): string[] {
  const body = rich.slice(rich.indexOf("{") + 1, rich.lastIndexOf("}")).replace(/,$/, "");
  const members = [...body.matchAll(/(\w+):/g)].map(([, name]) => `given.${name}`);
  const firstLocation = body.split("@location").length - 1;
  const fours = Array.from({ length: Math.ceil(floats.length / 4) }, (_, i) =>
    [0, 1, 2, 3].map((component) => floats[4 * i + component] ?? "0.0"),
  );
  const unpacking = floats.map((float, i) => `${float} = given.extra${i >> 2}[${i % 4}];`);
  return [
    `struct Carried { ${[body, ...fours.map((_, i) => `@location(${firstLocation + i}) extra${i}: vec4f`)]} }`,
    `fn carry(given: Rich) -> Carried { return Carried(${[...members, ...fours.map((four) => `vec4f(${four})`)]}); }`,
    `fn receive(given: Carried) -> Rich { ${unpacking.join(" ")} return Rich(${members}); }`,
  ];
}
