/** Turns GLSL ES 1.00 into the GLSL 4.50 that naga reads, with every line where it was. naga runs the preprocessor. */
import { FUNCTIONS, MAPS, type Stage, VARIABLES, nameIn } from "./glsl-names";
import { type Source, SourceError, lineAt, lineBreaksOf } from "./sources";

export interface Lifted {
  /** The source starts after `LEADING_LINES` lines. */
  glsl: string;
  /** Uniforms and varyings are plain variables in `glsl`, whatever their types. This tells which they were. */
  spaces: Map<string, "uniform" | "varying">;
}

export const LEADING_LINES = 2;

/** Free for any use in ES 1.00, and taken in 4.50. naga drops the `_` that is put after them. */
const TAKEN =
  /\b(sample|patch|buffer|shared|smooth|flat|noperspective|centroid|layout|precise|subroutine|coherent|restrict|readonly|writeonly|sampler|texture(?!\s*\())\b/g;

const QUALIFIED = /\b(uniform|varying|attribute)\s+(struct\b[^}]*\}|\w+)([^;{}]*);/g;

/** A sampler is three things here: the image, the way it is read, and its Texture's transform. */
const samplerParts = (name: string): string[] => [name, `${name}_cutawaySampler`, `${name}_transform`];

const SAMPLER_TYPES = ["texture2D", "sampler", "mat3"];

/** Declares the texture functions, and those of ES 1.00 that naga lacks. */
function declareLibrary(stage: Stage): string[] {
  const head = (name: string, rest: string): string => `vec4 glsl_${name}(texture2D t, sampler s, mat3 m, ${rest})`;
  const read = (how: string, rest: string): string =>
    `{ return ${how}(sampler2D(t, s), (m * vec3(uv, 1)).xy${rest}); }`;
  return [
    head("texture2DLod", "vec2 uv, float level") + read("textureLod", ", level"),
    head("texture2D", "vec2 uv") + (stage === "vertex" ? read("textureLod", ", 0.0") : read("texture", "")),
    stage === "vertex" ? "" : head("texture2D", "vec2 uv, float bias") + read("texture", ", bias"),
    head("texture2DProj", "vec3 p") + "{ return glsl_texture2D(t, s, m, p.xy / p.z); }",
    head("texture2DProj", "vec4 p") + "{ return glsl_texture2D(t, s, m, p.xy / p.w); }",
    ...[2, 3, 4].map(
      (n) => `mat${n} matrixCompMult(mat${n} a, mat${n} b) { for (int i = 0; i < ${n}; i++) a[i] *= b[i]; return a; }`,
    ),
  ];
}

/** Variables and functions that only hold a place: the engine's replace them after translation. */
function declareProvided(stage: Stage): string[] {
  const bodyOf = (type: string): string => (type === "void" ? "{}" : `{ return ${type}(0); }`);
  return [
    ...VARIABLES[stage].map((variable) => `${variable};`),
    ...FUNCTIONS[stage].map((head) => head + bodyOf(head.split(" ")[0])),
  ];
}

export function liftGlsl(source: Source, stage: Stage): Lifted {
  const spaces: Lifted["spaces"] = new Map();
  const provided = new Set([...VARIABLES[stage].map(nameIn), ...(stage === "fragment" ? MAPS : [])]);
  const samplers = new Set<string>();
  let bindings = 0;

  const text = renameBuiltIns(source.text, stage);
  const declared = text.replace(QUALIFIED, (whole, qualifier: string, type: string, list: string, offset: number) => {
    const fail = (cause: string): Error => new SourceError(source, lineAt(text, offset), cause);
    const declarators = list.split(/,(?![^(]*\))/).map((declarator) => declarator.trim().replace(/\s+/g, " "));
    const own = declarators.filter((declarator) => !provided.has(declarator));
    if (own.length === 0) return lineBreaksOf(whole);
    if (qualifier === "attribute") {
      throw fail(`a Geometry has no "${own[0]}", only vertexPosition, vertexNormal, vertexTexCoord and vertexColor`);
    }
    if (list.includes("=")) throw fail(`a ${qualifier} takes no value where it is declared`);
    if (!type.includes("sampler")) {
      for (const declarator of own) spaces.set(stemOf(declarator), qualifier as "uniform" | "varying");
      return `${type} ${own.join(", ")};${lineBreaksOf(whole.replace(type, ""))}`;
    }
    if (type !== "sampler2D" || list.includes("[")) throw fail("a sampler must be a sampler2D that stands by itself");
    const parts = own.flatMap((name) => {
      samplers.add(name);
      spaces.set(stemOf(`${name}_transform`), "uniform");
      const layout = (part: number): string => (part < 2 ? `layout(binding = ${bindings++}) uniform ` : "");
      return samplerParts(name).map((part, i) => `${layout(i)}${SAMPLER_TYPES[i]} ${part};`);
    });
    return parts.join(" ") + lineBreaksOf(whole);
  });

  const body = passSamplers(nameParameters(inlineLocalSizes(declared)), samplers);
  return { glsl: `#version 450\n${[...declareProvided(stage), ...declareLibrary(stage)].join(" ")}\n${body}`, spaces };
}

/** The name in a declarator, as far as naga keeps it: it allows no `_` at the end, and no two in a row. */
function stemOf(declarator: string): string {
  return declarator.replace(/_*\b(?<=\w)[^]*/, "").replace(/__+/g, "_");
}

function renameBuiltIns(glsl: string, stage: Stage): string {
  return glsl
    .replace(/\r/g, "")
    .replace(/\/\/.*|\/\*[^]*?\*\//g, (comment) => ` ${lineBreaksOf(comment)}`)
    .replace(/^[ \t]*#[ \t]*(version|extension|pragma|line)\b.*/gm, "")
    .replace(/\bprecision\s+\w+\s+\w+\s*;|\binvariant\s+[\w\s,]*?gl_\w+\s*;/g, lineBreaksOf)
    .replace(/\b(lowp|mediump|highp|invariant)\b/g, "")
    .replace(/\bgl_FragData\[ *0 *\]/g, "gl_FragColor")
    .replace(/\bgl_(FragColor|FragCoord|FrontFacing|PointSize)\b/g, "glsl_$1")
    .replace(new RegExp(`\\btexture(?:2D)? *\\( *(${MAPS.join("|")}) *,`, "g"), (call, map: string) =>
      stage === "vertex" ? call : `${map}(`,
    )
    .replace(/\btexture(?:2D)?(Lod|Proj)?(?:EXT)?(?=\s*\()/g, "glsl_texture2D$1")
    .replace(TAKEN, "$1_");
}

/** naga knows only a global constant as an array's size. */
function inlineLocalSizes(glsl: string): string {
  const sizes = new Map<string, string>();
  let depth = 0;
  return glsl.replace(/[{}]|\bconst +int +(\w+) *=([^;,\n]*);|\[ *(\w+) *\]/g, (match, name, value, size) => {
    if (match === "{") depth++;
    else if (match === "}" && --depth === 0) sizes.clear();
    else if (name && depth > 0 && /^[\d\s+*/()-]+$/.test(value)) sizes.set(name, value);
    return sizes.has(size) ? `[${sizes.get(size)}]` : match;
  });
}

/** naga miscounts the parameters of a prototype that leaves out their names. */
function nameParameters(glsl: string): string {
  return glsl.replace(
    /\b(?!return|else|define)(\w+ +\w+ *\()([\w\s,]+)(?=\)\s*;)/g,
    (_, head: string, list: string) => {
      const isUnnamed = (parameter: string): boolean =>
        /^\s*((const|in|out|inout)\s+)*(?!void\b)\w+\s*$/.test(parameter);
      return head + list.split(",").map((parameter, i) => (isUnnamed(parameter) ? `${parameter} p${i}` : parameter));
    },
  );
}

/** Wherever a sampler is a parameter or an argument, puts its three parts. */
function passSamplers(glsl: string, globals: ReadonlySet<string>): string {
  const parameters = new Set<string>();
  let depth = 0;
  const tokens = /[{};]|\b(?:(?:const|in) +)*sampler2D +(\w+)|(?<=[(,]\s*)\w+(?=\s*[,)])/g;
  return glsl.replace(tokens, (token, parameter?: string) => {
    if (parameter) {
      parameters.add(parameter);
      return samplerParts(parameter)
        .map((part, i) => `${SAMPLER_TYPES[i]} ${part}`)
        .join(", ");
    }
    depth += Number(token === "{") - Number(token === "}");
    if (depth === 0 && /[};]/.test(token)) parameters.clear();
    return globals.has(token) || parameters.has(token) ? samplerParts(token).join(", ") : token;
  });
}
