import { describe, expect, test } from "vitest";
import { linkSources, toGlsl } from "../../../core/materials/custom-shader/compile";
import { CLASHING_WGSL, OLD_STYLE_GLSL, UNIFORMS, glowing, standardGlsl } from "./shaders.js";

/** All that WebGL2 does before the driver's turn. naga checks the whole linked module on the way. */
async function build(sources) {
  const linked = await linkSources(sources);
  return { ...linked, glsl: await toGlsl(linked) };
}

const inMain = (statements, declarations = "") => `${declarations}\nvoid main() {\n${statements}\n}`;

describe("links and translates", () => {
  test.each(Object.keys(UNIFORMS))("every kind of uniform in %s", async (language) => {
    const { interface: found, glsl } = await build(UNIFORMS[language]);
    expect(Object.fromEntries([...found.uniforms].map(([name, { type }]) => [name, type.slots]))).toEqual({
      ...{ myTimer: 1, myStruct: 6, myStructArray: 18, somePoints: 3, weights: 4 },
      ...{ lit: 1, chosen: 1, turn: 3, skew: 2 },
    });
    expect(Object.keys(glsl)).toEqual(expect.arrayContaining(["richVertex", "richFragment", "flatFragment"]));
    expect(Object.values(glsl).join()).not.toMatch(/\bstruct\b/);
  });

  test("WGSL that uses the engine's names", async () => {
    expect([...(await build({ wgsl: CLASHING_WGSL })).interface.uniforms.keys()]).toEqual(["time"]);
  });

  test("GLSL in the style of WebGL 1", async () => {
    const { interface: found } = await build(OLD_STYLE_GLSL);
    expect(found.textures).toEqual(["texture", "unused2"]);
    expect(found.uniforms.get("pair").type.members.map(({ name }) => name)).toEqual(["x1", "ref"]);
    expect(found.uniforms.has("matrixProjection")).toBe(false);
    expect(found.varyingFloats).toHaveLength(13);
  });

  test("only the declarations that the preprocessor keeps", async () => {
    const declarations = "#define FOG 0\n#if FOG\nuniform float density;\n#else\nuniform float clarity;\n#endif";
    const linked = await linkSources({ fragment: inMain("gl_FragColor = vec4(1.0);", declarations) });
    expect([...linked.interface.uniforms.keys()]).toEqual(["clarity"]);
  });

  test("GLSL for the shadow pass only when it tests LIGHT_DEPTH_PASS", async () => {
    expect((await build(standardGlsl())).castsOwnShadow).toBe(true);
    expect((await linkSources(standardGlsl({ depthPass: false }))).castsOwnShadow).toBe(false);
  });
});

describe("names the line and the cause", () => {
  const vertex = (statement) => `fn vertex(given: Vertex) -> Vertex {\n  ${statement}\n  return given;\n}`;
  const textures = [1, 2, 3, 4, 5].map((i) => `var image${i}: texture_2d<f32>;\n`).join("");

  test.each([
    ["an unknown name", `/* two\nlines */ var<uniform>\n a: f32;\n${vertex("let b = a + nothing;")}`, 5, /nothing/],
    ["a name of the engine's", vertex("let b = view.near;"), 2, /`view`/],
    ["a wrong type", vertex("let b = given.position + given.uv;"), 2, /vec3.*vec2/],
    ["an unknown member", `struct S { a: f32 }\nvar<uniform> s: S;\n${vertex("let b = s.b;")}`, 4, /no member "b"/],
    ["a uniform that is set", `var<uniform> a: vec2f;\n${vertex("a.x += 1.0;")}`, 3, /only a script can set/],
    ["an open brace", "\nfn vertex(given: Vertex) -> Vertex {\n return given;", 2, /never closed/],
    ["a wrong signature", "\nfn surface() -> vec4f { return vec4f(); }", 2, /must be declared as "fn surface\(/],
    ["an entry point", "\n@fragment fn main() {}", 2, /plain functions/],
    ["a size that is not known", `\nvar<uniform> a: array<f32, N>;${vertex("")}`, 2, /a: the size of/],
    ["a struct within itself", `struct S { s: S }\nvar<uniform> a: S;${vertex("")}`, 2, /"S" is not/],
    ["too many uniforms", `\nvar<uniform> a: array<mat4x4f, 300>;${vertex("")}`, 2, /may hold 1016/],
    ["too many textures", textures + vertex(""), 5, /image5: .* 4 textures/],
    ["a sampler by itself", `\nvar lone: sampler;${vertex("")}`, 2, /texture before it/],
    ["an integer varying", `\nvar<varying> a: i32;${vertex("")}`, 2, /must be a float/],
    ["too many varyings", `\nvar<varying> a: array<vec4f, 9>;${vertex("")}`, 2, /32 floats/],
    ["what WebGL2 lacks", glowing("vec3f(f32(countOneBits(u32(s.alpha))))"), 6, /does not work on WebGL2/],
  ])("of %s in WGSL", async (_, wgsl, line, cause) => {
    const { message } = await build({ wgsl }).catch((error) => error);
    expect(message).toMatch(new RegExp(`^wgsl, line ${line}: `));
    expect(message.split("\n")[0]).toMatch(cause);
    expect(message.split("\n")[1].trim()).toBe(wgsl.split("\n")[line - 1].trim());
  });

  test.each([
    ["an unknown name", inMain("gl_FragColor = nothing;", "/* two\nlines */ uniform\n float a;"), 5, /nothing/],
    ["a missing semicolon", inMain("float a = 1.0 float b;"), 3, /Expected/],
    ["a wrong type", inMain("\ngl_FragColor = vec3(1.0);"), 4, /not of the variable's type/],
    ["a wrong operand", inMain("vec3 a = vec3(1.0);\na = a + a.xy;"), 4, /vec3.*vec2/],
    ["the depth pass alone", inMain("#if LIGHT_DEPTH_PASS\nnothing();\n#endif"), 4, /nothing/],
    ["an attribute that no Geometry has", inMain("", "\nattribute vec3 tangent;"), 2, /no "tangent"/],
    ["a cube", inMain("", "\nuniform samplerCube sky;"), 2, /must be a sampler2D/],
    ["a uniform that is set", inMain("a = 1.0;", "\nuniform float a;"), 2, /a is a uniform/],
  ])("of %s in GLSL", async (_, fragment, line, cause) => {
    const { message } = await build({ fragment }).catch((error) => error);
    expect(message).toMatch(new RegExp(`^fragment, line ${line}: `));
    expect(message.split("\n")[0]).toMatch(cause);
  });

  test("of a uniform on whose type the stages disagree", async () => {
    const sources = {
      vertex: inMain("gl_Position = vec4(a);", "uniform float a;"),
      fragment: inMain("gl_FragColor = a;", "\nuniform vec4 a;"),
    };
    await expect(build(sources)).rejects.toThrow(/^fragment, line 2: a: .*another type/);
  });
});
