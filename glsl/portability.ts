import { errorAt, usedDeclarations } from "./wgsl-source";

/** What naga turns, without complaint, into GLSL that WebGL2 rejects or reads differently; each with its way out. */
const PITFALLS: readonly [RegExp, string][] = [
  [
    /\b(extractBits|insertBits|reverseBits|count(One|Leading|Trailing)\w+|first(Leading|Trailing)Bit)(?=\s*\()/,
    "use shifts and masks",
  ],
  [/\bpack4x8[su]norm\b/, "use shifts and masks"],
  [/\b(ldexp|frexp)(?=\s*\()/, "use exp2 and log2"],
  [/\btexture(Gather\w*|NumLevels)\b/, "read each texel by itself, and pass the level count in a uniform"],
  [/@(align|size)\b/, "pad the struct with members"],
  [/(?<=^(struct\b|@group|@binding)[^]*)\bmat[234]x2f?\b/, "use vec4f members, since GLSL pads each column to four"],
  [/\binstance_index(?=\s*\))/, "use a per-instance attribute"],
  [/@interpolate\(\s*(linear|flat\s*(,\s*first\s*)?(?=\)))/, "use the default, or @interpolate(flat, either)"],
  [/\bvar\s*<\s*storage\b/, "use a uniform buffer or a texture"],
];

/** Throws at the first thing in a shader that WebGL2 cannot do. */
export function checkPortability(wgsl: string): void {
  for (const { text, start } of usedDeclarations(wgsl)) {
    for (const [pattern, advice] of PITFALLS) {
      const match = pattern.exec(text);
      if (match) throw errorAt(wgsl, start + match.index, `"${match[0]}" does not work on WebGL2; ${advice}`);
    }
  }
}
