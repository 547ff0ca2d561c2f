import { expect, test } from "vitest";
import { eachBackend } from "../harness/index.js";
import { BLACK, BLUE, GREEN, near, onDevice, quarters, RED } from "./on-device.js";

eachBackend((backend) => {
  test("clip space's top left is the top left of a texture and of the canvas", async () => {
    const pictures = await onDevice(backend, async (rig) => [
      await rig.render((pass) => rig.draw(pass, rig.quad(-1, 0, 0, 1), rig.RED)),
      rig.present(),
    ]);
    for (const picture of pictures) expect(quarters(picture)).toEqual([RED, BLACK, BLACK, BLACK]);
  });

  test("a fragment's position counts from the top left, with depth in 0..1", async () => {
    const picture = await onDevice(backend, (rig) =>
      rig.render((pass) => rig.draw(pass, rig.quad(-1, -1, 1, 1, 0.2), rig.RED, { fragment: "builtins" })),
    );
    expect(picture.pixel(3, 12)).toEqual(near([3, 12, 51, 255]));
  });

  test.each([
    [{}, true, true],
    [{ cullMode: "back" }, true, true],
    [{ cullMode: "front" }, false],
    [{ frontFace: "cw" }, true, false],
    [{ cullMode: "back", frontFace: "cw" }, false],
    [{ cullMode: "front", frontFace: "cw" }, true, false],
  ])("with %o, a counter-clockwise triangle is drawn: %s", async (state, drawn, front) => {
    const picture = await onDevice(
      backend,
      (rig, state) => rig.render((pass) => rig.draw(pass, rig.quad(), rig.RED, { fragment: "builtins", ...state })),
      state,
    );
    expect(picture.pixel(3, 2)).toEqual(drawn ? near([3, 2, 128, front ? 255 : 51]) : BLACK);
  });

  test("depth is clipped to 0..1", async () => {
    const picture = await onDevice(backend, (rig) =>
      rig.render((pass) => {
        const quads = [rig.quad(-1, 0, 0, 1, -0.1), rig.quad(0, 0, 1, 1, 0.01), rig.quad(-1, -1, 0, 0, 0.99)];
        rig.draw(pass, [...quads.flat(), ...rig.quad(0, -1, 1, 0, 1.1)], rig.RED);
      }),
    );
    expect(quarters(picture)).toEqual([BLACK, RED, RED, BLACK]);
  });

  test.each([
    [{ compare: "less", write: true }, 1, [GREEN, RED]],
    [{ compare: "greater", write: true }, 0, [RED, BLUE]],
    [{ compare: "less", write: false }, 1, [GREEN, BLUE]],
    [{ compare: "less", write: false }, 0.4, [GREEN, BLACK]],
  ])("depth state %o from %d picks the right surface", async (depth, load, expected) => {
    const picture = await onDevice(
      backend,
      (rig, { depth, load }) =>
        rig.render(
          (pass) => {
            rig.draw(pass, rig.quad(), rig.RED, { depth });
            rig.draw(pass, rig.quad(-1, -1, 0, 1, 0.25), rig.GREEN, { depth });
            rig.draw(pass, rig.quad(0, -1, 1, 1, 0.75), rig.BLUE, { depth });
          },
          { texture: rig.texture({ format: "depth32float" }), load },
        ),
      { depth, load },
    );
    expect(quarters(picture).slice(0, 2)).toEqual(expected);
  });

  test("depth is cleared after a pipeline that does not write it, and kept when it is loaded", async () => {
    const pictures = await onDevice(backend, async (rig) => {
      const texture = rig.texture({ format: "depth32float" });
      const draw = (pass) => rig.draw(pass, rig.quad(), rig.RED, { depth: { compare: "less", write: false } });
      return Promise.all([1, 0, "load"].map((load) => rig.render(draw, { texture, load })));
    });
    expect(pictures.map((picture) => picture.pixel(8, 8))).toEqual([RED, BLACK, BLACK]);
  });

  test("a slope bias pushes a slanted surface back, and only for its pipeline", async () => {
    const picture = await onDevice(backend, (rig) => {
      const slant = (positions) => positions.map((value, i) => (i % 3 === 2 ? 0.5 + positions[i - 2] / 4 : value));
      return rig.render(
        (pass) => {
          rig.draw(pass, slant(rig.quad()), rig.RED, { depth: { compare: "less", write: true, slopeBias: 2 } });
          rig.draw(pass, slant(rig.quad()), rig.GREEN, { depth: { compare: "less", write: true } });
        },
        { texture: rig.texture({ format: "depth32float" }) },
      );
    });
    expect(picture.count(([, green]) => green === 255)).toBe(256);
  });

  test.each([
    ["an entry with no output", { fragment: "nothing" }, 64],
    ["an output with no target", { fragment: "pair" }, 64],
    ["frag_depth", { fragment: "deep", constants: { DEPTH: 0.6 } }, 153],
  ])("a depth-only pass takes %s", async (_, stage, expected) => {
    const picture = await onDevice(
      backend,
      (rig, stage) => {
        const texture = rig.texture({ format: "depth32float" });
        const state = { ...stage, targets: [], depth: { compare: "always", write: true } };
        rig.pass([], { texture }, (pass) => rig.draw(pass, rig.quad(-1, 0, 0, 1, 0.25), rig.RED, state));
        return rig.show("screen.loaded", texture);
      },
      stage,
    );
    expect(quarters(picture).map(([red]) => red)).toEqual(near([expected, 255, 255, 255]));
  });

  test("colour and alpha blend by their own factors, and blending ends with its pipeline", async () => {
    const picture = await onDevice(backend, (rig) =>
      rig.render((pass) => {
        const over = { color: ["src-alpha", "one-minus-src-alpha"], alpha: ["zero", "src"] };
        rig.draw(pass, rig.quad(), rig.BLUE);
        rig.draw(pass, rig.quad(-1, 0, 0, 1), [1, 0, 0, 0.2], { blend: over });
        rig.draw(pass, rig.quad(0, 0, 1, 1), rig.GREEN, { blend: { color: ["one", "one"], alpha: ["one", "zero"] } });
        rig.draw(pass, rig.quad(-1, -1, 0, 0), rig.RED);
      }),
    );
    expect(quarters(picture)).toEqual([near([51, 0, 204, 51]), [0, 255, 255, 255], RED, BLUE]);
  });

  test("a viewport counts from the top left and lasts for its pass", async () => {
    const [confined, next] = await onDevice(backend, (rig) =>
      Promise.all([
        rig.render((pass) => {
          pass.setViewport({ x: 8, y: 2, width: 4, height: 6 });
          rig.draw(pass, rig.quad(-3, -3, 3, 3), rig.RED);
        }),
        rig.render((pass) => rig.draw(pass, rig.quad(-1, 0, 0, 1), rig.RED)),
      ]),
    );
    const inside = (x, y) => x >= 8 && x < 12 && y >= 2 && y < 8;
    expect(confined.count(([red], x, y) => red === (inside(x, y) ? 255 : 0))).toBe(256);
    expect(quarters(next)).toEqual([RED, BLACK, BLACK, BLACK]);
  });

  test("instances start at firstInstance, in every vertex format", async () => {
    const picture = await onDevice(backend, (rig) =>
      rig.render((pass) => {
        const instances = new DataView(new ArrayBuffer(48));
        for (let i = 0; i < 4; i++) {
          instances.setInt16(i * 12, i & 1 ? 32767 : 0, true);
          instances.setInt16(i * 12 + 2, i & 2 ? -32767 : 0, true);
          instances.setUint32(i * 12 + 4, 0xff000000 + 50 * (i + 1), true);
          instances.setUint32(i * 12 + 8, (200 + i) << 24, true);
        }
        const attributes = ["snorm16x2", "unorm8x4", "uint32"].map((format, i) => ({
          location: i + 1,
          format,
          offset: i * 4,
        }));
        const vertexBuffers = [rig.positions, { stride: 12, stepMode: "instance", attributes }];
        rig.use(pass, rig.quad(-1, 0, 0, 1), rig.RED, { vertex: "instanced", vertexBuffers });
        pass.setVertexBuffer(1, rig.buffer("vertex", instances));
        pass.setIndexBuffer(rig.buffer("index", new Uint16Array([0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4, 5])), "uint16");
        pass.drawIndexed(6, 6, 2, 2);
        pass.draw(6);
      }),
    );
    expect(quarters(picture)).toEqual([[50, 0, 200, 255], BLACK, [150, 0, 202, 255], [200, 0, 203, 255]]);
  });

  test.each(["uint16", "uint32"])("draws the chosen ranges of %s indices", async (format) => {
    const { picture, calls, multiDraw } = await onDevice(
      backend,
      async (rig, format) => ({
        picture: await rig.drawRanges(format),
        calls: rig.device.counters.drawCalls,
        multiDraw: rig.device.features.multiDraw,
      }),
      format,
    );
    expect(quarters(picture)).toEqual([BLACK, RED, BLACK, RED]);
    expect(calls).toBe(multiDraw ? 1 : 2);
  });

  test("a draw of nothing is not made", async () => {
    const calls = await onDevice(backend, async (rig) => {
      await rig.render((pass) => {
        rig.use(pass, rig.quad(), rig.RED);
        pass.setIndexBuffer(rig.buffer("index", new Uint16Array(6)), "uint16");
        pass.draw(0);
        pass.drawIndexed(0);
        pass.drawIndexed(6, 0, 0);
        pass.drawRanges(new Int32Array(1), new Int32Array([6]), 0, 0);
      });
      return rig.device.counters.drawCalls;
    });
    expect(calls).toBe(0);
  });

  test("bindings outlast setPipeline, and resources that are made in the pass", async () => {
    const picture = await onDevice(backend, (rig) =>
      rig.render((pass) => {
        rig.use(pass, [...rig.quad(-1, 0, 0, 1), ...rig.quad(0, 0, 1, 1), ...rig.quad(-1, -1, 0, 0)], rig.GREEN);
        pass.setIndexBuffer(
          rig.buffer(
            "index",
            Uint16Array.from({ length: 18 }, (_, i) => i),
          ),
          "uint16",
        );
        pass.drawIndexed(6);
        rig.buffer("index", new Uint16Array(18));
        void rig.device.readTexture(rig.texture(), { x: 0, y: 0, width: 1, height: 1 });
        pass.drawIndexed(6, 6);
        pass.setPipeline(rig.pipeline({ fragment: "pair" }));
        pass.drawIndexed(6, 12);
      }),
    );
    expect(quarters(picture)).toEqual([GREEN, GREEN, GREEN, BLACK]);
  });

  test("constants of every type make variants", async () => {
    const picture = await onDevice(backend, (rig) =>
      rig.render((pass) => {
        const constants = { INVERT: true, GREEN_STEPS: -2, BLUE2: 0xf0000000, DEPTH: 1e12 };
        rig.draw(pass, rig.quad(), rig.RED, { fragment: "variant" });
        rig.draw(pass, rig.quad(0, -1, 1, 1), rig.RED, { fragment: "variant", constants });
      }),
    );
    expect(quarters(picture).slice(0, 2)).toEqual([RED, near([0, 102, 240, 255])]);
  });

  test("a uniform holds an array of structs", async () => {
    const picture = await onDevice(backend, (rig) =>
      rig.render((pass) => {
        rig.use(pass, rig.quad(), rig.RED, { fragment: "fromPalette" });
        pass.setBindGroup(0, rig.uniforms(rig.RED, [2, 0, 0, 0, ...rig.RED, ...rig.GREEN, ...rig.BLUE]));
        pass.draw(6);
      }),
    );
    expect(picture.pixel(8, 8)).toEqual(BLUE);
  });

  test("multisampled targets resolve, each to its own texture, with smooth edges", async () => {
    const [first, second] = await onDevice(backend, (rig) => {
      const { samples } = rig.device.features;
      const resolved = [rig.texture(), rig.texture()];
      const colors = resolved.map((resolveTarget) => ({
        texture: rig.texture({ samples }),
        resolveTarget,
        store: false,
      }));
      rig.pass(colors, null, (pass) => {
        const state = { fragment: "pair", samples, targets: ["rgba8unorm", "rgba8unorm"] };
        rig.draw(pass, rig.quad(-1, 0, 1 / 16, 1), rig.RED, state);
        pass.setViewport({ x: 0, y: 0, width: 1, height: 1 });
      });
      return Promise.all(resolved.map((texture) => rig.read(texture)));
    });
    expect(quarters(first)).toEqual([RED, BLACK, BLACK, BLACK]);
    expect(quarters(second)).toEqual([BLUE, BLACK, BLACK, BLACK]);
    expect(first.pixel(8, 4)).toEqual(near([128, 0, 0, 255]));
  });

  test("multisampled depth reaches a shader", async () => {
    const picture = await onDevice(backend, (rig) => {
      const { samples, multisampledDepth } = rig.device.features;
      const texture = rig.texture({ format: "depth32float", samples });
      const resolveTarget = multisampledDepth === "resolve" ? rig.texture({ format: "depth32float" }) : undefined;
      rig.pass([rig.texture({ samples })], { texture, resolveTarget, store: !resolveTarget }, (pass) =>
        rig.draw(pass, rig.quad(-1, 0, 0, 1, 0.25), rig.RED, { samples, depth: { compare: "less", write: true } }),
      );
      if (resolveTarget) return rig.show("screen.loaded", resolveTarget);
      return rig.show("samples.loaded", texture, { multisampled: true });
    });
    expect(quarters(picture).map(([red]) => red)).toEqual(near([64, 255, 255, 255]));
  });

  test("float targets blend past 1 and resolve", async () => {
    const [wide, single] = await onDevice(backend, (rig) => rig.accumulate());
    expect(wide.pixel(8, 8)).toEqual(near([153, 102, 0, 51]));
    expect(single.pixel(8, 8)[0]).toBe(102);
  });

  test("the canvas keeps its contents between submits, follows its size, and takes a resolve", async () => {
    const [twice, resized] = await onDevice(backend, (rig) => {
      const { device, canvas } = rig;
      const targets = [device.canvasFormat];
      rig.present();
      rig.pass([{ texture: device.getCanvasTexture(), load: "load" }], null, (pass) =>
        rig.draw(pass, rig.quad(0, -1, 1, 0), rig.GREEN, { targets }),
      );
      device.submit();
      const twice = rig.readCanvas();

      Object.assign(canvas, { width: 40, height: 24 });
      const resolveTarget = device.getCanvasTexture();
      const { samples } = device.features;
      const texture = rig.texture({ ...rig.whole(resolveTarget), format: device.canvasFormat, samples });
      rig.pass([{ texture, resolveTarget, store: false }], null, (pass) =>
        rig.draw(pass, rig.quad(0, 0, 1, 1), rig.BLUE, { targets, samples }),
      );
      device.submit();
      return [twice, rig.readCanvas()];
    });
    expect(quarters(twice)).toEqual([RED, BLACK, BLACK, GREEN]);
    expect(quarters(resized)).toEqual([BLACK, BLUE, BLACK, BLACK]);
    expect(resized.count(([, , blue]) => blue === 255)).toBe(20 * 12);
  });

  test("an opaque canvas ignores alpha, and a transparent one is premultiplied", async () => {
    const [opaque, transparent] = await onDevice(backend, async (rig) => {
      const opaque = rig.present([0.2, 0, 0, 0.2], [0, 0, 0, 0]);
      rig.device.destroy();
      await rig.open({ transparent: true });
      return [opaque, rig.present([0.2, 0, 0, 0.2], [0, 0, 0, 0])];
    });
    expect(quarters(opaque).slice(0, 2)).toEqual([[51, 0, 0, 255], BLACK]);
    expect(quarters(transparent).slice(0, 2)).toEqual([near([255, 0, 0, 51]), [0, 0, 0, 0]]);
  });

  test("a canvas with no area draws nothing and is no error", async () => {
    const picture = await onDevice(backend, (rig) => {
      rig.canvas.width = 0;
      rig.pass([rig.device.getCanvasTexture()]);
      rig.device.submit();
      rig.canvas.width = 16;
      return rig.present();
    });
    expect(picture.pixel(4, 4)).toEqual(RED);
  });
});
