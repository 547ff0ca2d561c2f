import { expect, test } from "vitest";
import { WgslReflect } from "wgsl_reflect/wgsl_reflect.module.js";
import { buildLibraries } from "../../glsl/library.mjs";
import { chromiumOnly, run } from "../harness/index.js";
import { onDevice } from "./on-device.js";

const { wgsl, glsl } = await buildLibraries();

const located = (variables) => variables.filter(({ locationType }) => locationType === "location");
const typeOf = ({ type }) => (type.format ? type.name + type.format.name[0] : type.name);

function feeds(vertex, fragment) {
  const written = new Map(located(vertex.outputs).map((output) => [Number(output.location), typeOf(output)]));
  return located(fragment.inputs).every((input) => written.get(Number(input.location)) === typeOf(input));
}

/** Pairs of entry points that between them hold every one, each with the first partner that fits it. */
function pairsOf({ vertex: vertices, fragment: fragments }) {
  const pairs = fragments.map((fragment) => [vertices.find((vertex) => feeds(vertex, fragment)), fragment]);
  for (const vertex of vertices) {
    if (!pairs.some(([used]) => used === vertex)) pairs.push([vertex, fragments.find((x) => feeds(vertex, x))]);
  }
  return pairs.map(([vertex, fragment]) => {
    if (!vertex || !fragment) throw new Error(`No entry point has varyings that fit ${(vertex ?? fragment).name}`);
    const attributes = located(vertex.inputs).map((input) => ({
      shaderLocation: Number(input.location),
      offset: 0,
      format: { f: "float32", u: "uint32", i: "sint32" }[typeOf(input).replace(/^vec\d/, "")[0]],
    }));
    return { vertex: vertex.name, fragment: fragment.name, attributes };
  });
}

const entriesOf = (name) => new WgslReflect(wgsl[name].code).entry;

test.each(Object.keys(glsl))("every entry point of %s links on WebGL2", async (name) => {
  const pairs = pairsOf(entriesOf(name));
  const link = (rig, { shader, pairs }) =>
    Promise.all(
      pairs.map(async ({ vertex, fragment }) => {
        const pipeline = rig.pipeline({ label: `${vertex} + ${fragment}`, shader, vertex, fragment });
        await pipeline.prepare();
        return pipeline.ready;
      }),
    );
  expect(pairs).not.toEqual([]);
  expect(await onDevice("webgl2", link, { shader: glsl[name], pairs })).toEqual(pairs.map(() => true));
});

chromiumOnly(() => {
  // Only the renderer knows a shader's layouts, so this lets WebGPU derive them.
  test.each(Object.keys(wgsl))("every entry point of %s compiles on WebGPU", async (name) => {
    const entries = entriesOf(name);
    const work = { code: wgsl[name].code, pairs: pairsOf(entries), kernels: entries.compute.map(({ name }) => name) };
    const compile = async (_, { code, pairs, kernels }) => {
      const gpu = await (await navigator.gpu.requestAdapter()).requestDevice();
      const module = gpu.createShaderModule({ code });
      const { messages } = await module.getCompilationInfo();
      if (messages.length > 0) throw new Error(messages.map(({ message }) => message).join("\n"));
      const pipelines = await Promise.all([
        ...kernels.map((entryPoint) =>
          gpu.createComputePipelineAsync({ layout: "auto", compute: { module, entryPoint } }),
        ),
        ...pairs.map(({ vertex, fragment, attributes }) =>
          gpu.createRenderPipelineAsync({
            layout: "auto",
            vertex: { module, entryPoint: vertex, buffers: [{ arrayStride: 4, attributes }] },
            fragment: { module, entryPoint: fragment, targets: [] },
            depthStencil: { format: "depth32float", depthCompare: "always", depthWriteEnabled: true },
          }),
        ),
      ]);
      gpu.destroy();
      return pipelines.length;
    };
    expect(await run("webgpu", compile, work)).toBeGreaterThan(0);
  });
});
