import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { rollup } from "rollup";
import { afterEach, beforeEach, expect, test } from "vitest";
import { buildLibraries } from "../../glsl/library.mjs";
import { shaders } from "../../glsl/plugin.mjs";

let options;

beforeEach(() => {
  const directory = mkdtempSync(join(tmpdir(), "cutaway-shaders-"));
  const [constants, sets, cache] = ["layout.ts", "sets.json", "cache"].map((name) => join(directory, name));
  options = { directory, constants, sets, cache };
});

afterEach(() => rmSync(options.directory, { recursive: true }));

function write(files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(options.directory, name)), { recursive: true });
    writeFileSync(join(options.directory, name), text);
  }
}

async function bundle(input) {
  const { output } = await (await rollup({ input, plugins: [shaders(options)] })).generate({});
  const { code } = output[0];
  return { code, library: (await import(`data:text/javascript,${encodeURIComponent(code)}`)).default };
}

const PAINT = '#include "lib/tint.wgsl"\n@fragment fn paint() -> @location(0) vec4f { return tint(); }';
const TINT = "fn tint() -> vec4f { return vec4f(0.25); }";

test("serves both libraries, with shared code written once and WebGPU's own shaders left out of GLSL", async () => {
  write({
    "first.wgsl": PAINT,
    "second.wgsl": PAINT,
    "count.wgsl": "@compute @workgroup_size(1) fn count() {}",
    "lib/tint.wgsl": TINT,
  });
  const [wgsl, glsl] = [await bundle("shaders:wgsl"), await bundle("shaders:glsl")];
  expect({ wgsl: wgsl.library, glsl: glsl.library }).toEqual(await buildLibraries(options));
  expect(Object.keys(wgsl.library)).toEqual(["count", "first", "second"]);
  expect(Object.keys(glsl.library)).toEqual(["first", "second"]);
  expect(glsl.library.second).toEqual({ label: "second", code: { paint: expect.stringContaining("vec4(.25)") } });
  for (const { code } of [wgsl, glsl]) expect(code.match(/\.25/g)).toHaveLength(1);
});

test("refuses a set that names a missing shader", async () => {
  write({ "sets.json": '{ "fog": ["mist"] }' });
  await expect(bundle("shaders:sets")).rejects.toThrow("there is no mist.wgsl");
});

test("serves the shaders of a set apart", async () => {
  write({ "sets.json": '{ "culling": ["cull-report"] }' });
  write({ "paint.wgsl": PAINT, "cull-report.wgsl": PAINT, "lib/tint.wgsl": TINT });
  expect(Object.keys((await bundle("shaders:glsl")).library)).toEqual(["paint"]);
  expect(Object.keys((await bundle("shaders:glsl-culling")).library)).toEqual(["cull-report"]);
});

test("includes each file once, relative to the file that names it, and the constants that are used", async () => {
  write({
    "layout.ts": `export const FLAG: number = 1 << 3, OFFSET = -2, GAIN = 0.5, SPARE = 1, NAME = "text";`,
    "paint.wgsl": `#include "constants"\n#include "lib/gain.wgsl"\n${PAINT}`,
    "lib/tint.wgsl": '#include "gain.wgsl"\nfn tint() -> vec4f { return vec4f(gain()); }',
    "lib/gain.wgsl":
      '#include "constants"\n#include "tint.wgsl"\nfn gain() -> f32 { return f32(FLAG) * GAIN + OFFSET; }',
  });
  const { code } = (await buildLibraries(options)).wgsl.paint;
  expect(code.match(/^const.*|^fn \w+\(\)->f32.*/gm)).toEqual(["const A=-2;", "fn C()->f32{return f32(8u)*5e-1+A;}"]);
});

test.each([
  ["a type error", "\n\nfn tint() -> vec4f { return missing; }", /lib\/tint\.wgsl:3:29.*\n *3 │ fn tint/s],
  ["a missing include", '\n#include "gone.wgsl"', /lib\/tint\.wgsl:2: "gone.wgsl" not found/],
  ["a pitfall", "fn tint() -> vec4f {\n  return vec4f(ldexp(1.0, 2));\n}", /lib\/tint\.wgsl:2:16: "ldexp"/],
])("%s names its file and line", async (_, tint, message) => {
  write({ "paint.wgsl": `// Two lines\n// come first.\nconst ONE = 1;\n${PAINT}`, "lib/tint.wgsl": tint });
  await expect(bundle("shaders:glsl")).rejects.toThrow(message);
});

test("translates again only when a shader or an include has changed", async () => {
  write({ "paint.wgsl": PAINT, "lib/tint.wgsl": TINT });
  await buildLibraries(options);
  writeFileSync(join(options.cache, readdirSync(options.cache)[0]), '{ "wgsl": "from the cache" }');
  expect((await buildLibraries(options)).wgsl.paint.code).toBe("from the cache");
  write({ "lib/tint.wgsl": TINT.replace("0.25", "0.75") });
  expect((await buildLibraries(options)).glsl.paint.code.paint).toContain(".75");
});
