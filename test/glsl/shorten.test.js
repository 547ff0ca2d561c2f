import * as naga from "naga-wasm";
import { expect, test } from "vitest";
import { shortener } from "../../glsl/shorten.mjs";
import { minifyWgsl, translate, validateWgsl } from "../../glsl/translate";

const SHADER = `
  override LEVEL_1: f32 = 1.0;
  const DOUBLE = 2.0;
  struct Corner { @builtin(position) position: vec4f, @location(0) @interpolate(flat, either) flat: u32 }
  struct Lens { x: f32, length: f32 }
  @group(0) @binding(1) var<uniform> lens: Lens;
  fn magnify(amount: vec2f) -> f32 { let length = length(amount.xy); return length * lens.length * lens.x * DOUBLE; }
  @fragment fn paint(corner: Corner) -> @location(0) vec4f {
    let magnify = magnify(corner.position.xy);
    return vec4f(magnify * LEVEL_1 * f32(corner.flat));
  }`;
const overrides = new Set(["LEVEL_1"]);
const shorten = (language, code) => shortener(language, [code])(code, overrides);

test("shortens WGSL, also where a name is a built-in's or hides another", () => {
  const short = shorten("wgsl", minifyWgsl(SHADER));
  validateWgsl(naga, short);
  expect(short).not.toMatch(/corner|lens|magnify|amount|double/i);
  for (const kept of ["override LEVEL_1:", "fn paint(", "*2.0"]) expect(short).toContain(kept);
});

test("leaves in GLSL the names that the adapter looks for", () => {
  const short = shorten("glsl", translate(naga, SHADER).paint);
  expect(short).not.toMatch(/corner|lens|magnify|amount|double/i);
  expect(short).toMatch(/^const float LEVEL_1_=1.0;$/m);
  expect(short).toMatch(/uniform _block0_1\{\w+ _bind0_1;\}/);
  expect(short).toContain("void main()");
});

test("gives a declaration the same text in every shader", () => {
  const shorten = shortener("wgsl", []);
  const shared = "fn twice(value:f32)->f32{return value*2.0;}";
  expect(shorten(`fn other(first:f32){}\n${shared}`, overrides).split("\n")[1]).toBe(shorten(shared, overrides));
});
