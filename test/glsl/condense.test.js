import * as naga from "naga-wasm";
import { expect, test } from "vitest";
import { condense } from "../../glsl/condense.mjs";
import { translate } from "../../glsl/translate";

const DECLARATIONS = `
  var<private> count: f32;
  fn bump() -> f32 { count += 1.0; return 0.0; }
  fn slope(x: f32) -> f32 { return dpdx(x); }`;

/** The condensed body of `fn f(a: f32, b: f32) -> f32`. */
function condensed(body) {
  const wgsl = `${DECLARATIONS} fn f(a: f32, b: f32) -> f32 { ${body} }
    @fragment fn shade() -> @location(0) vec4f { return vec4f(f(1.0, 2.0)); }`;
  return /^float f\(.*?\)\{(.*)\}$/m.exec(condense(translate(naga, wgsl).shade))[1];
}

test.each([
  ["return a - (b - 1.0) * (a + b) / (a * b) + (a + 0.5);", "return a-(b-1.)*(a+b)/(a*b)+(a+.5);"],
  ["return a - -b * -(-a);", "return a- -b*-(-a);"],
  ["return select(a, b, (a > 0.0 || b > 0.0) && a < b) * 2.0;", "return((a>0.||b>0.)&&a<b?b:a)*2.;"],
  [
    "var sum = a; for (var i = 0; i < 3; i++) { sum += b; } return sum;",
    "float sum=a;for(int i=0;i<3;i+=1)sum+=b;return sum;",
  ],
])("%s keeps its meaning", (body, expected) => {
  expect(condensed(body)).toBe(expected);
});

test("an else stays with its if", () => {
  expect(condensed("if (a > 0.0) { if (b > 0.0) { return a; } } else { return b; } return 0.0;")).toBe(
    "if(a>0.){if(b>0.)return a;}else return b;return 0.;",
  );
});

test("a variable that carries a value round a loop stays outside it", () => {
  const body = "var last = 0.0; for (var i = 0; i < 3; i++) { if (last > b) { return a; } last += a; } return b;";
  expect(condensed(body)).toMatch(/^float last=0\.;for\(/);
});

test("a value stays in its variable if it could change, or its derivatives be lost", () => {
  expect(condensed("let before = count; return bump() + before;")).toMatch(/^float before=count;/);
  expect(condensed("let steep = slope(a); return select(0.0, steep, b > 0.0);")).toMatch(/=slope\(a\);return b>0\.\?/);
});
