import { describe, expect, test } from "vitest";
import { backends, eachBackend, openPage } from "../harness/index.js";
import { BLACK, BLUE, GREEN, near, onDevice, quarters, RED } from "./on-device.js";

eachBackend((backend) => {
  test("a pipeline that writes no colour still writes depth, and holds back no resolve or clear", async () => {
    const [resolved, cleared] = await onDevice(backend, async (rig) => {
      const { samples } = rig.device.features;
      const [resolveTarget, next] = [rig.texture(), rig.texture()];
      const state = { samples, depth: { compare: "less", write: true } };
      const masked = { ...state, writesColor: false };
      const depth = { texture: rig.texture({ format: "depth32float", samples }) };
      rig.pass([{ texture: rig.texture({ samples }), resolveTarget }], depth, (pass) => {
        rig.draw(pass, rig.quad(-1, -1, 0, 1, 0.2), rig.RED, masked);
        rig.draw(pass, rig.quad(), rig.GREEN, state);
        rig.draw(pass, rig.quad(-1, -1, 1, 1, 0.1), rig.RED, { ...masked, fragment: "nothing" });
      });
      rig.pass([{ texture: next, load: rig.BLUE }]);
      return [await rig.read(resolveTarget), await rig.read(next)];
    });
    expect(quarters(resolved)).toEqual([BLACK, GREEN, BLACK, GREEN]);
    expect(cleared.pixel(8, 8)).toEqual(BLUE);
  });

  test("an sRGB texture is read, and its levels are made, in linear light", async () => {
    const pictures = await onDevice(backend, async (rig) => {
      const bytes = Uint8ClampedArray.from([0, 255, 188, 188].flatMap((level) => [level, level, level, 255]));
      const [data, image] = [new Uint8Array(bytes), await createImageBitmap(new ImageData(bytes, 2))];
      const descriptor = { format: "rgba8unorm-srgb", width: 2, height: 2, mipLevels: 2 };
      const textures = [rig.texture(descriptor, data), rig.texture(descriptor)];
      rig.device.writeImage(textures[1], image);
      const shown = [];
      for (const texture of textures) {
        rig.device.generateMipmaps(texture);
        for (const level of [0, 1]) {
          const options = { probe: [1, 0, 0, level], sampler: { mipmapFilter: "nearest" } };
          shown.push(await rig.show("screen.level", texture, options));
        }
      }
      return shown;
    });
    // 188 encodes a half, which is also the mean of the four. The mean of their bytes would read as 87.
    expect(pictures.map((picture) => picture.pixel(4, 12))).toEqual(Array(4).fill(near([128, 128, 128, 255], 2)));
  });

  test("levels are made of what a pass has drawn or resolved, before that is submitted", async () => {
    const pictures = await onDevice(backend, async (rig) => {
      const shown = [];
      for (const samples of [1, rig.device.features.samples]) {
        const texture = rig.texture({ mipLevels: 5 });
        const color = samples > 1 ? { texture: rig.texture({ samples }), resolveTarget: texture } : texture;
        rig.pass([color], null, (pass) => rig.draw(pass, rig.quad(-1, -1, 0, 1), rig.RED, { samples }));
        rig.device.generateMipmaps(texture);
        shown.push(
          await rig.show("screen.level", texture, { probe: [1, 0, 0, 4], sampler: { mipmapFilter: "nearest" } }),
        );
      }
      return shown;
    });
    expect(pictures.map((picture) => picture.pixel(8, 8))).toEqual(Array(2).fill(near([128, 0, 0, 255], 2)));
  });
});

describe.runIf(backends.includes("webgpu"))("WebGPU", () => {
  test("the device has the adapter's limits", async () => {
    const { features, offered } = await onDevice("webgpu", async (rig) => {
      const { limits } = await navigator.gpu.requestAdapter({ powerPreference: "high-performance" });
      const offered = {
        maxTextureSize: limits.maxTextureDimension2D,
        maxBufferSize: limits.maxBufferSize,
        maxStorageSize: limits.maxStorageBufferBindingSize,
      };
      return { features: rig.device.features, offered };
    });
    expect(features).toMatchObject(offered);
  });

  test("a dispatch or a binding beyond the limits is refused by name, and the frame is kept", async () => {
    const action = async (rig) => {
      const { device } = rig;
      const { maxStorageSize, maxWorkgroups } = device.features;
      const layout = [{ type: "storage" }];
      const groupOf = (label, size) =>
        device.createBindGroup(layout, [device.createBuffer({ label, size, usage: ["storage"] })]);
      const pass = device.compute.beginPass("fill");
      const stage = { shader: rig.shaders.arguments, entry: "fill", constants: { INDEX_COUNT: 3 } };
      pass.setPipeline(device.compute.createPipeline({ label: "fill", ...stage, bindGroups: [layout] }));
      pass.setBindGroup(0, groupOf("small", 20));
      pass.dispatch(maxWorkgroups + 1);
      pass.setBindGroup(0, groupOf("table", maxStorageSize + 4));
      pass.dispatch(1);
      pass.end();
      return { picture: rig.present(), errors: await rig.takeErrors() };
    };
    const { picture, errors } = await onDevice("webgpu", action, null, { strict: true });
    expect(errors).toEqual(
      [/"fill" cannot run 65536 x 1 workgroups/, /"table" cannot be bound/].map((text) => expect.stringMatching(text)),
    );
    expect(picture.pixel(4, 4)).toEqual(RED);
  });

  test("waits end where, as in Firefox, only a submit brings news of finished work", async () => {
    const action = async (rig) => {
      const { queue } = rig.device.gpu;
      const { submit } = queue;
      const withheld = [];
      queue.submit = (buffers) => {
        submit.call(queue, buffers);
        for (const release of withheld.splice(0)) release();
      };
      for (const [owner, name] of [
        [queue, "onSubmittedWorkDone"],
        [GPUBuffer.prototype, "mapAsync"],
      ]) {
        const method = owner[name];
        owner[name] = function (...parameters) {
          return method.apply(this, parameters).then(() => new Promise((resolve) => withheld.push(resolve)));
        };
      }
      const picture = await rig.render((pass) => rig.draw(pass, rig.quad(), rig.RED));
      await rig.device.whenIdle();
      let idleSubmits = 0;
      const { submit: releasing } = queue;
      queue.submit = () => idleSubmits++;
      await new Promise((resolve) => setTimeout(resolve, 30));
      queue.submit = releasing;
      return { picture, idleSubmits };
    };
    const { picture, idleSubmits } = await onDevice("webgpu", action, null, { page: await openPage() });
    expect([picture.pixel(8, 8), idleSubmits]).toEqual([RED, 0]);
  });

  test("reads share their staging buffers, and never one that is in use", async () => {
    const { made, reds } = await onDevice("webgpu", async (rig) => {
      const { gpu } = rig.device;
      const { createBuffer } = gpu;
      let made = 0;
      gpu.createBuffer = (descriptor) => (made++, createBuffer.call(gpu, descriptor));
      const read = async (red) => (await rig.read(rig.texture({}, new Uint8Array(1024).fill(red)))).data[0];
      const reds = [];
      for (const first of [1, 3, 5]) reds.push(...(await Promise.all([read(first), read(first + 1)])));
      return { made, reds };
    });
    expect([made, reds]).toEqual([2, [1, 2, 3, 4, 5, 6]]);
  });
});

describe.runIf(backends.includes("webgl2"))("WebGL2", () => {
  test("errors are not asked for behind a newer frame, nor when nothing was made", async () => {
    const asked = await onDevice("webgl2", async (rig) => {
      const { device } = rig;
      const target = rig.texture();
      const frame = () => (rig.pass([target]), device.submit());
      const calls = rig.spyOnGl();
      const count = () => calls.splice(0).filter((name) => name === "getError").length;
      // A fence that is passed at once is still a task away, by when the next frame is out.
      device.gl.getSyncParameter = () => device.gl.SIGNALED;
      const { fenceSync } = device.gl;
      let fences = 0;
      await new Promise((resolve) => {
        device.gl.fenceSync = (...parameters) => {
          queueMicrotask(++fences < 4 ? frame : resolve);
          return fenceSync(...parameters);
        };
        frame();
      });
      const whileBusy = count();
      await device.whenIdle();
      const atRest = count();
      frame();
      await device.whenIdle();
      return [whileBusy, atRest, count()];
    });
    expect(asked).toEqual([0, 1, 0]);
  });

  test.each([
    ["ANGLE (Apple, ANGLE Metal Renderer: Apple M2, Unspecified Version)", true],
    ["Apple GPU", true],
    ["ANGLE (Intel, Intel(R) UHD Graphics 630 Direct3D11 vs_5_0 ps_5_0, D3D11)", false],
  ])("on %s, costlyRanges is %s", async (renderer, expected) => {
    const action = async (rig, name) => {
      const gl = rig.canvas.getContext("webgl2", { antialias: false });
      const { getParameter } = gl;
      gl.getParameter = (key) => (key === gl.RENDERER ? name : getParameter.call(gl, key));
      return (await rig.open()).device.features.costlyRanges;
    };
    expect(await onDevice("webgl2", action, renderer, { open: false })).toBe(expected);
  });
});
