import { expect, test } from "vitest";
import { allowProblem, failRequests, openPage, openStage, serve } from "../harness/index.js";
import { models } from "../package/models.js";

for (const [name, content] of Object.entries(models)) serve(`/${name}`, content);

/** Each needs code that is fetched late, and rejects without it. */
const USES = {
  adapter: async ({ cutaway, canvas }) => {
    const scene = new cutaway.Scene({ canvas, backend: "webgl2" });
    await scene.ready.finally(() => scene.destroy());
  },
  glTF: async ({ cutaway }) => void (await cutaway.loadModel(new cutaway.Scene(), "/draco.glb")),
  shader: async ({ cutaway, scene }) => {
    const fragment = "void main() { gl_FragColor = vec4(1.0); }";
    const shader = new cutaway.CustomShader(scene, { fragment });
    await scene.whenRendered();
    if (!shader.ready()) throw new Error("The shader is not ready");
  },
};

test.each([
  ["an adapter", USES.adapter, /chunks\/webgl2/],
  ["all that an adapter imports", USES.adapter, /chunks\/(?!webgl2|core|_shaders)/],
  ["a format, on which a decoder then builds", USES.glTF, /read-gltf/],
  ["a decoder", USES.glTF, /draco.*\.(js|wasm)$/],
  ["naga", USES.shader, /chunks\/naga/],
  ["naga's wasm", USES.shader, /naga.*wasm/],
])("%s is fetched again after a failure", async (_, use, paths) => {
  allowProblem(/./);
  const stage = await openStage("webgl2", { page: await openPage("/") });
  const restore = failRequests(paths);
  await expect(stage.run(use)).rejects.toThrow();
  restore();
  await stage.run(use);
});
