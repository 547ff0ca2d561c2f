import { CustomShader, PhongMaterial, Texture } from "cutaway";
import { expect, test, vi } from "vitest";
import { quietScene } from "../quiet-scene.js";
import { UNIFORMS, glowing } from "./shaders.js";

/** With no device it never compiles, but its uniforms are bound once the source is read. */
async function bound(scene, config) {
  const shader = new CustomShader(scene, config);
  await vi.waitFor(() => expect(Object.keys(shader.uniforms)).not.toEqual([]), { timeout: 50_000 });
  return shader;
}

test.each(Object.keys(UNIFORMS))("uniforms in %s are bound by name, and keep their own copies", async (language) => {
  const { scene, errors } = quietScene();
  const shader = await bound(scene, UNIFORMS[language]);
  const point = [2, 3, 4];
  shader.myStructArray[0].a.value = point;
  shader.myStructArray[1].b.value = 20.6;
  shader.somePoints.value = [point, [4, 5, 6]];
  point[0] = 9;
  expect(shader.myStructArray[0].value).toEqual({ a: [2, 3, 4], b: 0, c: Array(16).fill(0) });
  expect(shader.uniforms.myStructArray[1].b.value).toBe(20.6);
  expect(shader.somePoints.map(({ value }) => value.join())).toEqual(["2,3,4", "4,5,6", "0,0,0"]);
  expect(shader.lit.value).toBe(false);
  expect(errors).toEqual([]);
});

test("a wrong value is reported, and the old one stays", async () => {
  const { scene, errors } = quietScene();
  const shader = await bound(scene, UNIFORMS.wgsl);
  shader.myStructArray[2].a.value = [1, 2, 3];
  shader.myStructArray[2].a.value = [1, NaN];
  shader.myTimer.value = "soon";
  shader.turn.value = Array(16).fill(1);
  shader.weights.value = [1, 2, 3, 4, 5];
  shader.myStruct.value = { d: 1 };
  expect(errors.map((message) => message.replace(/.*\]: /, "").replace(/, not .*/, ""))).toEqual([
    "myStructArray[2].a must be 3 finite numbers",
    "myTimer must be a finite number or a boolean",
    "turn must be 9 finite numbers",
    "weights must be a list of up to 4",
    "myStruct must be an object with some of a, b, c",
  ]);
  expect(shader.myStructArray[2].a.value).toEqual([1, 2, 3]);
  expect(() => (shader.myStruct.b = 1)).toThrow(TypeError);
});

test("a uniform that is named like a member is left to `uniforms`", async () => {
  const { scene, warnings } = quietScene();
  const shader = await bound(scene, { wgsl: `var<uniform> ready: vec3f; ${glowing("ready")}` });
  expect(shader.ready()).toBe(false);
  expect(shader.uniforms.ready.value).toEqual([0, 0, 0]);
  expect(warnings).toEqual([expect.stringContaining("uniforms.ready.value")]);
});

test("a texture uniform takes a Texture, and lets go of one that is destroyed", async () => {
  const { scene, errors } = quietScene();
  const shader = await bound(scene, { wgsl: `var image: texture_2d<f32>; ${glowing("vec3f()")}` });
  const texture = new Texture(scene, { id: "bricks" });
  shader.image.value = "bricks";
  shader.image.value = scene.camera;
  expect(shader.image.value).toBe(texture);
  expect(errors).toEqual([expect.stringContaining("image must be a xeogl.Texture")]);
  texture.destroy();
  expect(shader.image.value).toBeNull();
});

test.each([
  [{}, /needs either "wgsl", or GLSL/],
  [{ wgsl: "fn a() {}", fragment: "void main() {}" }, /needs either "wgsl", or GLSL/],
  [{ wgsl: 7 }, /wgsl must be a shader's text/],
  [{ wgsl: "fn a() {}", update: "often" }, /update must be a function/],
  [{ wgsl: "fn a() {}" }, /no function called "vertex" or "surface"/],
  [{ wgsl: "#absent" }, /wgsl: there is no element "#absent"/],
  [{ wgsl: "absent.wgsl" }, /wgsl: "absent.wgsl" could not be fetched/],
  [{ fragment: glowing("vec3f()") }, /this is WGSL; give it as "wgsl"/],
])("reports the config %j", async (config, message) => {
  const { scene, errors } = quietScene();
  const { shader } = new PhongMaterial(scene, { shader: config });
  await vi.waitFor(() => expect(errors).toEqual([expect.stringMatching(message)]), { timeout: 50_000 });
  expect(shader.ready()).toBe(false);
});
