import { expect, test } from "vitest";
import { BLACK, near, onDevice, quarters, RED } from "./on-device.js";

const OPTIONAL = {
  EXT_clip_control: { preciseDepth: false },
  WEBGL_multi_draw: { multiDraw: false },
  WEBGL_provoking_vertex: {},
  KHR_parallel_shader_compile: {},
  EXT_texture_filter_anisotropic: {},
  WEBGL_lose_context: {},
  EXT_color_buffer_float: {},
  EXT_color_buffer_half_float: {},
};

test.each([
  ...Object.entries(OPTIONAL).map(([name, features]) => [name, [name], features]),
  ["any extension", Object.keys(OPTIONAL), { preciseDepth: false, multiDraw: false }],
])("works without %s", async (_, hide, features) => {
  const result = await onDevice(
    "webgl2",
    async (rig) => {
      rig.present();
      rig.device.lose();
      await rig.lost;
      const { device } = await rig.open();
      await rig.pipeline().prepare();
      device.createSampler({ magFilter: "linear", minFilter: "linear", mipmapFilter: "linear", maxAnisotropy: 4 });
      const quads = [...rig.quad(-1, -1, 0, 1, 0.2), ...rig.quad(0, -1, 1, 1, -0.1)];
      return {
        features: device.features,
        ranges: await rig.drawRanges("uint16"),
        depths: await rig.render((pass) => rig.draw(pass, quads, rig.RED, { fragment: "builtins" })),
        canvas: rig.present(),
      };
    },
    null,
    { hide },
  );
  expect(result.features).toMatchObject(features);
  expect(quarters(result.ranges)).toEqual([BLACK, RED, BLACK, RED]);
  expect(quarters(result.depths).slice(0, 2)).toEqual([near([4, 4, 51, 255]), BLACK]);
  expect(quarters(result.canvas)).toEqual([RED, BLACK, BLACK, BLACK]);
});

test("deletes every GL object that it makes", async () => {
  const [afterFirst, afterFifth, afterDestroy] = await onDevice("webgl2", async (rig) => {
    const { device } = rig;
    // The fences of starting up must be gone before the count begins.
    await device.whenIdle();
    await new Promise((resolve) => setTimeout(resolve, 250));
    const calls = rig.spyOnGl();
    const balance = () => {
      const alive = {};
      for (const call of calls) {
        const [, verb, kind] = /^(create|fence|delete)(\w+)/.exec(call) ?? [];
        if (verb) alive[kind] = (alive[kind] ?? 0) + (verb === "delete" ? -1 : 1);
      }
      return Object.fromEntries(Object.entries(alive).filter(([, count]) => count));
    };
    const made = [];
    for (const method of ["createBuffer", "createTexture", "createRenderPipeline"]) {
      const create = device[method].bind(device);
      device[method] = (descriptor) => made[made.push(create(descriptor)) - 1];
    }
    const work = () => {
      rig.canvas.width++;
      rig.present();
      return Promise.all([
        rig.drawRanges("uint32"),
        rig.accumulate(),
        rig.show("screen.level", rig.texture(), { sampler: {} }),
      ]);
    };
    const balances = [];
    for (let round = 0; round < 5; round++) {
      await work();
      for (const resource of made.splice(0)) resource.destroy();
      await device.whenIdle();
      // A fence is deleted when it is next polled.
      for (let i = 0; i < 100 && balance().Sync; i++) await new Promise((resolve) => setTimeout(resolve, 10));
      balances.push(balance());
    }
    void work();
    device.destroy();
    return [balances[0], balances[4], balance()];
  });
  // The canvas's texture and the sampler belong to the device.
  expect(afterFirst).toEqual({ Texture: 1, Framebuffer: 1, Sampler: 1 });
  expect(afterFifth).toEqual(afterFirst);
  expect(afterDestroy).toEqual({});
});

test("pipelines that differ only in state share a program", async () => {
  const programs = await onDevice("webgl2", async (rig) => {
    const calls = rig.spyOnGl();
    const variants = [{}, { cullMode: "back" }, { constants: { INVERT: true } }, { fragment: "variant" }];
    await Promise.all(variants.map((variant) => rig.pipeline(variant).prepare()));
    return calls.filter((call) => call === "linkProgram").length;
  });
  expect(programs).toBe(2);
});

test("a repeated frame makes nothing, asks nothing, and sets nothing twice", async () => {
  const calls = await onDevice("webgl2", async (rig) => {
    const { device } = rig;
    const { samples } = device.features;
    const [pipeline, group] = [rig.pipeline({ samples }), rig.uniforms(rig.RED)];
    const [texture, vertices] = [rig.texture({ samples }), rig.buffer("vertex", new Float32Array(rig.quad()))];
    const frame = () => {
      rig.pass([{ texture, resolveTarget: device.getCanvasTexture(), store: false }], null, (pass) => {
        for (let i = 0; i < 3; i++) {
          pass.setPipeline(pipeline);
          pass.setBindGroup(0, group);
          pass.setVertexBuffer(0, vertices);
          pass.draw(6);
        }
      });
      device.submit();
    };
    frame();
    await device.whenIdle();
    const calls = rig.spyOnGl();
    frame();
    return [...calls];
  });
  expect(calls.filter((call) => /^(get|create|check|is|read(?!Buffer)|finish)/.test(call))).toEqual([]);
  expect(calls.join()).toContain("clearBufferfv,drawArrays,drawArrays,drawArrays");
  expect(calls).toContain("invalidateFramebuffer");
});

test("reports exhausted memory without being asked", async () => {
  const errors = await onDevice("webgl2", async (rig) => {
    const { gl } = rig.device;
    const codes = [gl.OUT_OF_MEMORY];
    await new Promise((resolve) => {
      gl.getError = () => codes.pop() ?? (resolve(), gl.NO_ERROR);
      rig.present();
    });
    return rig.errors.splice(0);
  });
  expect(errors).toEqual(["Out of GPU memory"]);
});

test("waits for a context that someone else lost and restores", async () => {
  const picture = await onDevice("webgl2", async (rig) => {
    const extension = rig.device.gl.getExtension("WEBGL_lose_context");
    extension.loseContext();
    await rig.lost;
    setTimeout(() => extension.restoreContext(), 50);
    return (await rig.open()).present();
  });
  expect(picture.pixel(4, 4)).toEqual(RED);
});

test("a context can be restored though its device was destroyed before it heard of the loss", async () => {
  const picture = await onDevice("webgl2", async (rig) => {
    const extension = rig.device.gl.getExtension("WEBGL_lose_context");
    rig.canvas.addEventListener("webglcontextlost", () => setTimeout(() => extension.restoreContext()), { once: true });
    extension.loseContext();
    rig.device.destroy();
    return (await rig.open()).present();
  });
  expect(picture.pixel(4, 4)).toEqual(RED);
});

test("with parallel compilation, the link status is asked for only once it is known", async () => {
  const questions = await onDevice(
    "webgl2",
    async (rig) => {
      const gl = rig.canvas.getContext("webgl2", { antialias: false });
      const { getExtension, getProgramParameter } = gl;
      const extension = { COMPLETION_STATUS_KHR: 0x91b1 };
      const questions = [];
      gl.getExtension = (name) => (name === "KHR_parallel_shader_compile" ? extension : getExtension.call(gl, name));
      gl.getProgramParameter = (program, name) => {
        if (name === extension.COMPLETION_STATUS_KHR) return questions.push("done?") === 3;
        questions.push("linked?");
        return getProgramParameter.call(gl, program, name);
      };
      await (await rig.open()).pipeline().prepare();
      return questions;
    },
    null,
    { open: false },
  );
  expect(questions).toEqual(["done?", "done?", "done?", "linked?"]);
});

test("gives up on a context that stays lost", async () => {
  const message = await onDevice("webgl2", async (rig) => {
    rig.device.gl.getExtension("WEBGL_lose_context").loseContext();
    await rig.lost;
    const { setTimeout } = globalThis;
    globalThis.setTimeout = (callback) => setTimeout(callback);
    return rig
      .open()
      .catch((error) => error.message)
      .finally(() => Object.assign(globalThis, { setTimeout }));
  });
  expect(message).toMatch(/the context is lost, and the browser has not restored it/);
});

test("refuses a canvas that is in use, and leaves its device alone", async () => {
  const [message, picture] = await onDevice("webgl2", async (rig) => [
    await rig.open().catch((error) => error.message),
    rig.present(),
  ]);
  expect(message).toMatch(/the canvas is in use/);
  expect(picture.pixel(4, 4)).toEqual(RED);
});

test.each([
  ["2d", /another kind|existing context/],
  ["webgl2", /anti-aliasing/],
])("refuses a canvas that already has a %s context", async (kind, expected) => {
  const open = (rig, kind) => rig.canvas.getContext(kind) && rig.open().catch((error) => error.message);
  expect(await onDevice("webgl2", open, kind, { open: false })).toMatch(expected);
});
