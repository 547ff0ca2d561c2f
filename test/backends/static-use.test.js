import { expect, test } from "vitest";
import { StaticUse } from "../../backends/webgpu/static-use";

const given = (wgsl, entry = "main") =>
  Object.keys(new StaticUse(`override A = 1; override B: i32 = 2; ${wgsl}`).select(entry, { A: 3, B: 4 })).join("");

test.each([
  ["none", "fn main() {}", ""],
  ["its own", "fn main() { let x = A; } fn other() { let x = B; }", "A"],
  ["a callee's", "fn main() { first(); } fn first() { second(); } fn second() { _ = B; }", "B"],
  ["one in dead code", "fn main() { if (false) { _ = A; } }", "A"],
  ["one in another's default", "override C = A * 2; fn main() { _ = C; }", "A"],
  ["one in a variable's initializer", "var<private> v: i32 = B; fn main() { _ = v; }", "B"],
  ["one in a type", "alias T = array<f32, A>; var<workgroup> w: T; fn main() { _ = w[0]; }", "A"],
  ["one in an attribute", "@compute @workgroup_size(B, 1) fn main() {}", "B"],
  ["one before a case's colon", "fn main() { switch (1) { case A: {} default: {} } }", "A"],
  ["none in comments", "fn main() { /* A /* nested */ B */ } // A", ""],
  ["no member", "struct S { A: f32, B: f32 } fn main(s: S) { _ = s.A + s . B; }", ""],
  ["no parameter", "fn main(@location(0) A: f32) { _ = A; }", ""],
  ["no local", "fn main() { let A = 1; var<function> B: i32; { _ = A + B; } }", ""],
  ["one in the initializer of a local of its name", "fn main() { let A = A + 1; }", "A"],
  ["one after a local's block", "fn main() { { let A = 1; } _ = A; }", "A"],
  ["no loop counter", "fn main() { for (var A = 0; A < 2; A++) { if (true) {} _ = A; } }", ""],
  ["one after a loop", "fn main() { for (var A = 0; A < 2; A++) {} _ = A; }", "A"],
  ["no part of a longer name or a number", "fn main() { let éA = 0xA; let B2 = éA; }", ""],
])("a stage is given %s", (_, wgsl, expected) => {
  expect(given(wgsl)).toBe(expected);
});

test("booleans become numbers, and a name that is not declared is left for the browser to refuse", () => {
  const use = new StaticUse("override ON = false; fn main() { _ = ON; }");
  expect(use.select("main", { ON: true, MISSPELT: 2 })).toEqual({ ON: 1, MISSPELT: 2 });
});
