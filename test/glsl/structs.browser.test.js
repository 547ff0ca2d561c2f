import * as naga from "naga-wasm";
import { expect, test } from "vitest";
import { reflectLayouts } from "../../glsl/layouts.mjs";
import { translate } from "../../glsl/translate";
import { run } from "../harness/index.js";

const DECLARATIONS = `
  struct Pair { first: u32, second: u32 }
  struct Row { cells: array<u32, 3>, pair: Pair }
  struct Lamp { tint: vec3f, kind: u32, shift: vec2i, gain: f32, turn: mat3x3f, cones: array<vec4f, 2> }
  struct Room { one: u32, walls: array<vec4u, 2>, sun: Lamp, lamps: array<Lamp, 2>, last: f32 }
  @group(0) @binding(0) var<uniform> room: Room;

  const BIG = Pair(0x100000u, 0x80000001u);
  const TABLE = array(Pair(1u, 2u), Pair(3u, 4u));
  var<private> kept: Pair = Pair(5u, 6u);

  fn swap(pair: Pair) -> Pair { return Pair(pair.second, pair.first); }
  fn sum(pair: Pair) -> u32 { return pair.first + pair.second; }
  fn larger(a: Pair, b: Pair) -> Pair { if (sum(a) > sum(b)) { return a; } return b; }
  fn bump(pair: ptr<function, Pair>) { (*pair).first += 1u; }
  fn both(pair: Pair) -> array<Pair, 2> { return array(pair, swap(pair)); }
  fn total(cells: array<u32, 3>) -> u32 { return cells[0] + cells[1] + cells[2]; }
  fn count() -> Pair { kept.first += 1u; return kept; }
  fn kindOf(lamp: Lamp) -> u32 { return lamp.kind; }

  @vertex fn cover(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
    return vec4f(f32(i & 1u) * 4.0 - 1.0, f32(i & 2u) * 2.0 - 1.0, 0.0, f32(room.one));
  }`;

/** Each gives a u32, with `one` as a 1 that no compiler can know. */
const CASES = [
  ["a constant", "return swap(BIG).first;", 0x80000001],
  ["a swap in place", "var p = Pair(one, 7u); p = Pair(p.second, p.first); return p.first * 10u + p.second;", 71],
  ["a copy", "var a = Pair(one, 2u); let b = a; a.first = 9u; return b.first;", 1],
  ["a result that is changed", "let a = swap(TABLE[1]); var b = a; b.first = 9u; return a.first * 10u + b.first;", 49],
  ["early returns", "return larger(TABLE[one], swap(TABLE[0])).second;", 4],
  ["a pointer", "var rows: array<Row, 2>; bump(&rows[one].pair); return rows[1].pair.first + rows[0].pair.first;", 1],
  ["a returned array", "return both(Pair(8u, 9u))[one].first;", 9],
  ["an array that is indexed at once", "return array(Pair(one, 2u), Pair(3u, one + 4u))[one].second;", 5],
  [
    "arrays in an array",
    `var rows: array<Row, 2>; rows[one].cells = array(1u, 2u, 4u); rows[0] = rows[one]; rows[0].cells[one] = 8u;
     return total(rows[0].cells) * 100u + total(rows[one].cells);`,
    1307,
  ],
  ["calls with effects", "let a = count(); count(); return a.first * 10u + count().first;", 68],
  [
    "a loop",
    "var p: Pair; for (var i = 0u; i < 3u * one; i++) { p = swap(Pair(p.first + i, p.second)); } return p.first * 10u + p.second;",
    12,
  ],
  ["names that would meet", "let a = Pair(one, 2u); let a_first = 3u * one; return a.first * 10u + a_first;", 13],
  ["modf", "return u32(modf(2.5 * f32(one)).whole + 10.0 * modf(2.5 * f32(one)).fract);", 7],
  ["a uniform's array", "return room.walls[one].z;", 21],
  ["a uniform's struct", "return kindOf(room.sun);", 0x12345678],
  ["a uniform's integers", "return u32(-room.lamps[one].shift.y);", 70000],
  [
    "a uniform's floats",
    "let lamp = room.lamps[one]; return u32(lamp.gain + lamp.turn[2].y + lamp.cones[one].w);",
    4321,
  ],
  ["a whole uniform", "var copy = room; return u32(copy.lamps[one].cones[one].w + copy.last);", 4050],
];

/** Places the values by WGSL's rules, as an independent library has them. */
function fillRoom() {
  const { size, members } = reflectLayouts(DECLARATIONS).Room;
  const { lamps, sun, walls, last } = members;
  const [lamp, { kind, shift, gain, turn, cones }] = [lamps.offset + lamps.stride, sun.members];
  const view = new DataView(new ArrayBuffer(size));
  view.setUint32(0, 1, true);
  view.setUint32(walls.offset + 24, 21, true);
  view.setUint32(sun.offset + kind.offset, 0x12345678, true);
  view.setInt32(lamp + shift.offset + 4, -70000, true);
  view.setFloat32(lamp + gain.offset, 21, true);
  view.setFloat32(lamp + turn.offset + 36, 300, true);
  view.setFloat32(lamp + cones.offset + 28, 4000, true);
  view.setFloat32(last.offset, 50, true);
  return [...new Uint32Array(view.buffer)];
}

function draw({ canvas }, { cover, shade, words, width }) {
  const gl = canvas.getContext("webgl2");
  const program = gl.createProgram();
  for (const [kind, source] of Object.entries({ VERTEX_SHADER: cover, FRAGMENT_SHADER: shade })) {
    const stage = gl.createShader(gl[kind]);
    gl.shaderSource(stage, source);
    gl.compileShader(stage);
    if (!gl.getShaderParameter(stage, gl.COMPILE_STATUS)) throw new Error(gl.getShaderInfoLog(stage));
    gl.attachShader(program, stage);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, gl.createBuffer());
  gl.bufferData(gl.UNIFORM_BUFFER, new Uint32Array(words), gl.STATIC_DRAW);
  const target = gl.createRenderbuffer();
  gl.bindRenderbuffer(gl.RENDERBUFFER, target);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA32UI, width, 1);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, target);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  const pixels = new Uint32Array(4 * width);
  gl.readPixels(0, 0, width, 1, gl.RGBA_INTEGER, gl.UNSIGNED_INT, pixels);
  return pixels.filter((_, i) => i % 4 === 0);
}

test("GLSL without its structs computes what the WGSL says", async () => {
  const { cover, shade } = translate(
    naga,
    `${DECLARATIONS}
    ${CASES.map(([, body], i) => `fn case${i}(one: u32) -> u32 { ${body} }`).join("\n")}
    struct Given { @builtin(position) position: vec4f }
    struct Made { @location(0) value: vec4u }
    @fragment fn shade(given: Given) -> Made {
      ${CASES.map((_, i) => `if (u32(given.position.x) == ${i}u) { return Made(vec4u(case${i}(room.one))); }`).join("\n")}
      return Made();
    }`,
  );
  expect(cover + shade).not.toMatch(/\bstruct\b/);
  const values = await run("webgl2", draw, { cover, shade, words: fillRoom(), width: CASES.length });
  expect(CASES.map(([name], i) => [name, values[i]])).toEqual(CASES.map(([name, , value]) => [name, value]));
});
