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
  const [constants, cache] = ["layout.ts", "cache"].map((name) => join(directory, name));
  options = { directory, constants, cache };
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
  expect({ wgsl: wgsl.library, glsl: glsl.library, layouts: {} }).toEqual(await buildLibraries(options));
  expect(Object.keys(wgsl.library)).toEqual(["count", "first", "second"]);
  expect(Object.keys(glsl.library)).toEqual(["first", "second"]);
  expect(glsl.library.second).toEqual({ label: "second", code: { paint: expect.stringContaining("vec4(0.25)") } });
  for (const { code } of [wgsl, glsl]) expect(code.match(/\.25/g)).toHaveLength(1);
});

test("serves the layouts of uniform structs, with WGSL's padding", async () => {
  write({
    "layout.ts": "export const LAMPS = 3;",
    "paint.wgsl": `#include "constants"
      struct Lamp { position: vec3f, kind: u32, range: f32 }
      struct Room {
        turn: mat3x3f, size: vec2<i32>, flags: vec3u, lamps: array<Lamp, LAMPS>, sun: Lamp, planes: array<vec4f, 2 * LAMPS>,
      }
      @group(0) @binding(0) var<uniform> room: Room;
      @fragment fn paint() -> @location(0) vec4f { return room.planes[0]; }`,
  });
  const members = {
    position: { offset: 0, type: "f32", count: 3 },
    kind: { offset: 12, type: "u32", count: 1 },
    range: { offset: 16, type: "f32", count: 1 },
  };
  expect((await bundle("shaders:layouts")).library).toEqual({
    Room: {
      size: 304,
      members: {
        turn: { offset: 0, type: "f32", count: 12 },
        size: { offset: 48, type: "i32", count: 2 },
        flags: { offset: 64, type: "u32", count: 3 },
        lamps: { offset: 80, type: "f32", count: 8, stride: 32, length: 3, members },
        sun: { offset: 176, type: "f32", count: 8, members },
        planes: { offset: 208, type: "f32", count: 4, stride: 16, length: 6 },
      },
    },
  });
});

test("refuses two different uniform structs of one name", async () => {
  const shader = (member) => `struct Look { ${member}: vec4f } @group(0) @binding(0) var<uniform> look: Look;`;
  write({ "first.wgsl": shader("color"), "same.wgsl": shader("color"), "third.wgsl": shader("tint") });
  await expect(bundle("shaders:layouts")).rejects.toThrow(/first.wgsl and .*third.wgsl bind different .* Look/);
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
  expect(code.match(/^const.*/gm).sort()).toEqual(["const FLAG = 8u;", "const GAIN = 5e-1;", "const OFFSET = -2;"]);
  expect(code.match(/fn gain/g)).toHaveLength(1);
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
  writeFileSync(join(options.cache, readdirSync(options.cache)[0]), '{ "wgsl": "from the cache", "layouts": {} }');
  expect((await buildLibraries(options)).wgsl.paint.code).toBe("from the cache");
  write({ "lib/tint.wgsl": TINT.replace("0.25", "0.75") });
  expect((await buildLibraries(options)).glsl.paint.code.paint).toContain(".75");
});
