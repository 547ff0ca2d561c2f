import { expect, test } from "vitest";
import { chromiumOnly, expectProblem, run } from "../harness/index.js";
import { onDevice } from "./on-device.js";

const strict = { strict: true };

chromiumOnly(() => {
  test.each([
    ["webgpu", { maxTextureSize: 8192, maxBufferSize: 2 ** 28, maxStorageSize: 2 ** 27, maxWorkgroups: 65535 }],
    ["webgl2", { maxTextureSize: 2048 }],
  ])("the strict device offers the least that %s promises", async (backend, limits) => {
    expect(await onDevice(backend, (rig) => rig.device.features, null, strict)).toMatchObject(limits);
  });

  test("each stage is given the constants that it uses, and no others", async () => {
    const draw = (rig) =>
      rig.render((pass) =>
        rig.draw(pass, rig.quad(), rig.RED, {
          fragment: "variant",
          constants: { INVERT: true, GREEN_STEPS: -5, DEPTH: 0 },
        }),
      );
    expect((await onDevice("webgpu", draw, null, strict)).pixel(8, 8)).toEqual([0, 255, 0, 255]);
  });

  test("it sees each of WebGPU's rules broken", async () => {
    for (const rule of ["constants", "invariant", "labels", "indirect", "reload", "memory"]) expectProblem(`(${rule})`);
    const breakRules = async () => {
      const gpu = await (await navigator.gpu.requestAdapter()).requestDevice();
      const code = "override UNUSED = 1; @vertex fn main() -> @builtin(position) vec4f { return vec4f(); }";
      const format = "depth32float";
      const pipeline = gpu.createRenderPipeline({
        layout: "auto",
        vertex: { module: gpu.createShaderModule({ code }), entryPoint: "main", constants: { UNUSED: 2 } },
        depthStencil: { format, depthCompare: "equal", depthWriteEnabled: false },
        multisample: { count: 4 },
      });
      const usage = GPUTextureUsage.RENDER_ATTACHMENT;
      const view = gpu.createTexture({ format, size: [1, 1], sampleCount: 4, usage }).createView();
      const depthStencilAttachment = { view, depthLoadOp: "load", depthStoreOp: "store" };
      const pass = gpu.createCommandEncoder().beginRenderPass({ colorAttachments: [], depthStencilAttachment });
      const buffer = gpu.createBuffer({ size: 32, usage: GPUBufferUsage.INDIRECT });
      pass.setPipeline(pipeline);
      for (const offset of [0, 16]) pass.drawIndirect(buffer, offset);
      // The browser refuses a buffer of this size, so no memory is taken.
      gpu.pushErrorScope("validation");
      gpu.createBuffer({ size: 1.6e9, usage: GPUBufferUsage.VERTEX });
      await gpu.popErrorScope();
      gpu.destroy();
    };
    await run("webgpu", breakRules, null, strict);
  });

  test("it sees each of WebGL2's rules broken", async () => {
    const breaches = [
      "texels on a side",
      "bytes in a uniform block",
      "(structs)",
      "(getError)",
      "(targets)",
      "(float samples)",
    ];
    breaches.forEach(expectProblem);
    const breakRules = ({ canvas }) => {
      const gl = canvas.getContext("webgl2");
      gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
      gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, 2049, 1);
      const program = gl.createProgram();
      for (const [type, source] of [
        [gl.VERTEX_SHADER, "uniform Large { vec4 a[1025]; }; void main() { gl_Position = a[gl_VertexID]; }"],
        [
          gl.FRAGMENT_SHADER,
          "struct S { highp float x; }; out highp vec4 c; void main() { S s = S(1.); c = vec4(s.x); }",
        ],
      ]) {
        const shader = gl.createShader(type);
        gl.shaderSource(shader, `#version 300 es\n${source}`);
        gl.compileShader(shader);
        gl.attachShader(program, shader);
      }
      gl.linkProgram(program);
      gl.useProgram(program);
      gl.getExtension("EXT_color_buffer_float");
      gl.bindRenderbuffer(gl.RENDERBUFFER, gl.createRenderbuffer());
      gl.renderbufferStorageMultisample(gl.RENDERBUFFER, 4, gl.RGBA16F, 1, 1);
      gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
      gl.drawBuffers([gl.COLOR_ATTACHMENT0, gl.COLOR_ATTACHMENT1]);
      gl.viewport(0, 0, 1, 1);
      gl.getError();
    };
    await run("webgl2", breakRules, null, strict);
  });
});
