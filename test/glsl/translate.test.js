import * as naga from "naga-wasm";
import { expect, test } from "vitest";
import { pruneWgsl, needsWebGpu, translate } from "../../glsl/translate";

const shade = (body, declarations = "") => `${declarations}\n@fragment fn shade() -> @location(0) vec4f { ${body} }`;
const linesOf = (wgsl) => translate(naga, wgsl).shade.split("\n");

test("gives each entry point what it uses and no more, under WGSL's names", () => {
  const { place, shade } = translate(
    naga,
    `struct Spare { value: f32 }
    const TABLE = array(1f, 2f);
    fn lift(index: u32) -> array<f32, 1> { return array(TABLE[index]); }
    fn tint() -> vec4f { return vec4f(0.5); }
    // @vertex fn retired() {}
    @vertex fn place(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f { return vec4f(lift(index)[0]); }
    @fragment fn shade() -> @location(0) vec4f { return tint(); }`,
  );
  expect(place).toMatch(/^#version 300 es\n.*TABLE.*\nfloat\[1\] lift\(/s);
  expect(place).not.toMatch(/tint|Spare/);
  expect(shade).toMatch(/^vec4 tint\(\) \{$/m);
  expect(shade).not.toMatch(/lift|TABLE|Spare|_clipControl/);
});

test("an override is one constant line, whatever expression it is in", () => {
  const body = "if (!FLAG && COUNT * 2 > 1) { return vec4f(SCALE2); } return vec4f(f32(MASK >> 1u));";
  const variant = (flag, count) =>
    linesOf(
      shade(
        body,
        `override FLAG: bool = ${flag}; override COUNT: i32 = ${count};
        override SCALE2: f32 = 1.5; override MASK: u32 = 0x10u; override UNUSED: f32 = 0;`,
      ),
    );
  const [first, second] = [variant(false, -3), variant(true, 7)];
  expect(first.filter((line) => line.startsWith("const"))).toEqual([
    "const bool FLAG=false;",
    "const int COUNT=-3;",
    "const float SCALE2_=1.5;",
    "const uint MASK=16u;",
  ]);
  expect(second.filter((line) => !first.includes(line))).toEqual(["const bool FLAG=true;", "const int COUNT=7;"]);
});

test("a branch on an override is a branch on a constant", () => {
  const wgsl = shade("if (FLAG) { return vec4f(1.0); } return vec4f(0.0);", "override FLAG: bool = false;");
  expect(translate(naga, wgsl).shade).toMatch(/const bool (\w+) = FLAG;\s*if \(\1\)/);
});

test.each([
  ["override A = 1.0;", /wgsl:1:1: override A needs a type and a literal/],
  ["override A: f32 = 1.0;\noverride B: f32 = A * 2.0;", /wgsl:2:1: override B needs a type and a literal/],
  ["override gain: f32 = 1.0; fn twice(gain: f32) -> f32 { return gain * 2.0; }", /override gain loses its name/],
])("refuses %j", (declarations, message) => {
  expect(() => translate(naga, shade("return vec4f(0.0);", declarations))).toThrow(message);
});

test.each([
  ["return vec4f(f32(extractBits(u32(data.x), 1u, 2u)));", "var<private> data: vec4f;", /wgsl:2:\d+: "extractBits"/],
  ["return data.a;", "struct Data { @align(32) a: vec4f } var<private> data: Data;", /wgsl:1:15: "@align"/],
  ["return data[0].xyxy;", "@group(0) @binding(0) var<uniform> data: mat2x2f;", /"mat2x2f" does not work/],
  ["return data;", "@group(0) @binding(0) var<storage> data: vec4f;", /"var<storage" does not work/],
  [
    "return vec4f(textureLoad(depths, vec2i(0), 0));",
    "@group(0) @binding(0) var depths: texture_depth_2d;",
    /wgsl:2:\d+: shade cannot be translated/,
  ],
])("says what WebGL2 cannot do in %j", (body, declarations, message) => {
  expect(() => translate(naga, shade(body, declarations))).toThrow(message);
});

test("what is never used need not be portable", () => {
  const unused = `fn bits(word: u32) -> u32 { return countOneBits(word); }
    @group(0) @binding(0) var samples: texture_multisampled_2d<f32>;`;
  expect(needsWebGpu(shade("return vec4f(1.0);", unused))).toBe(false);
  expect(linesOf(shade("return vec4f(1.0);", unused)).join()).not.toContain("bits");
  expect(needsWebGpu(shade("return textureLoad(samples, vec2i(0), 0);", unused))).toBe(true);
  expect(needsWebGpu("@compute @workgroup_size(1) fn work() {}")).toBe(true);
});

test("pruned WGSL has no comments or dead code, and means the same", () => {
  const wgsl = shade(
    `var v: vec2<f32> = vec2f(half(3.0), 1.0); /* a /* nested */ comment // with slashes */
    let p = &v; // a /* in a line comment
    return vec4f(v.x - -v.y, 1.0 / *(&level), f32((2u >> 1u) & 1u), (*p).x,);`,
    `override KEPT: bool = true;
    var<private> level: f32 = 2.0;
    const HALF = 0.5;
    fn dead() {}
    fn half(x: f32) -> f32 { return x * HALF; }`,
  );
  const pruned = pruneWgsl(wgsl);
  expect(pruned).not.toMatch(/comment|dead/);
  expect(pruned.split("\n\n")).toHaveLength(5);
  expect(translate(naga, pruned)).toEqual(translate(naga, wgsl));
});
