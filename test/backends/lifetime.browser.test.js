import { expect, test } from "vitest";
import { allowProblem, eachBackend, openPage, Picture } from "../harness/index.js";
import { BLACK, GREEN, onDevice, quarters, RED } from "./on-device.js";

const PRESENTED = [RED, BLACK, BLACK, BLACK];

eachBackend((backend) => {
  test("counts draws, uploads, submits and what is alive", async () => {
    const [during, after] = await onDevice(backend, (rig) => {
      const { device } = rig;
      const resources = [
        rig.buffer("vertex", new Float32Array(4)),
        rig.texture({ width: 4, height: 2, mipLevels: 3 }, new Uint8Array(32)),
        rig.texture({ format: "rgba16float", dimension: "cube", width: 2, height: 2, renderable: false }),
      ];
      const during = { ...device.counters };
      for (const resource of [...resources, ...resources]) resource.destroy();
      rig.present();
      return [during, { ...device.counters }];
    });
    expect(during).toMatchObject({ uploadedBytes: 48, resources: 3, gpuBytes: 16 + 44 + 192, submits: 0 });
    // What is left is the quad and its two uniform buffers.
    expect(after).toEqual({
      drawCalls: 1,
      renderPasses: 1,
      uploadedBytes: 200,
      submits: 1,
      pipelines: 1,
      resources: 3,
      gpuBytes: 152,
    });
  });

  test("recorded commands still run when their resources are destroyed", async () => {
    const picture = await onDevice(backend, (rig) =>
      rig.render((pass) => {
        const resources = [rig.pipeline(), rig.buffer("vertex", new Float32Array(rig.quad()))];
        pass.setPipeline(resources[0]);
        pass.setVertexBuffer(0, resources[1]);
        pass.setBindGroup(0, rig.uniforms(rig.GREEN));
        for (const resource of resources) resource.destroy();
        pass.draw(6);
      }),
    );
    expect(picture.pixel(8, 8)).toEqual(GREEN);
  });

  test("refuses what is too large by its label, and skips the work that needs it", async () => {
    const { errors, picture, resources } = await onDevice(backend, async (rig) => {
      const { device } = rig;
      const { maxBufferSize, maxTextureSize } = device.features;
      const buffer = device.createBuffer({ label: "pool", size: maxBufferSize + 4, usage: ["vertex"] });
      const texture = rig.texture({ label: "atlas", width: maxTextureSize + 1 });
      const { resources } = device.counters;
      device.writeBuffer(buffer, 0, new Float32Array(18));
      device.generateMipmaps(texture);
      rig.pass([texture], null, (pass) => rig.draw(pass, rig.quad(), rig.RED));
      await rig.show("screen.loaded", texture);
      const picture = await rig.render((pass) => {
        rig.use(pass, rig.quad(), rig.RED);
        pass.setVertexBuffer(0, buffer);
        pass.draw(6);
        rig.draw(pass, rig.quad(-1, 0, 0, 1), rig.RED);
      });
      Object.assign(rig.canvas, { width: maxTextureSize + 1, height: 1 });
      rig.pass([device.getCanvasTexture()]);
      return { errors: await rig.takeErrors(), picture, resources };
    });
    expect(errors).toEqual(
      [/"pool".* bytes/, /"atlas".* on a side/, /"canvas".* side/].map((text) => expect.stringMatching(text)),
    );
    expect(resources).toBe(0);
    expect(quarters(picture)).toEqual(PRESENTED);
  });

  test("reports invalid calls, and the use of something destroyed", async () => {
    allowProblem(/WebGL|GL_INVALID|size|offset/i);
    const errors = await onDevice(backend, (rig) => {
      const buffer = rig.buffer("vertex", new Float32Array(4));
      rig.device.writeBuffer(buffer, 16, new Float32Array(4));
      buffer.destroy();
      rig.device.writeBuffer(buffer, 0, new Float32Array(4));
      return rig.takeErrors();
    });
    expect(errors).toEqual(['"vertex" is used after it was destroyed', expect.stringMatching(/^Web(GPU|GL2): /)]);
  });

  test("a pipeline is ready once it is prepared", async () => {
    const states = await onDevice(backend, async (rig) => {
      const pipeline = rig.pipeline();
      const preparing = pipeline.prepare();
      const before = pipeline.ready;
      await preparing;
      return [before, pipeline.ready];
    });
    expect(states).toEqual([false, true]);
  });

  test("a broken shader rejects prepare with the compiler's message, and is reported once when used", async () => {
    allowProblem(/missingName|WebGL/);
    const { rejection, ready, errors } = await onDevice(backend, async (rig) => {
      const { code } = rig.shaders.shapes;
      const spoil = (text) => text.replace(/255\.0?/, "missingName");
      const shader = { label: "spoilt", code: code.plain ? { ...code, colored: spoil(code.colored) } : spoil(code) };
      const pipeline = rig.pipeline({ label: "broken", shader });
      const rejection = await pipeline.prepare().catch((error) => error.message);
      for (let i = 0; i < 2; i++) {
        await rig.render((pass) => {
          pass.setPipeline(pipeline);
          pass.draw(3);
        });
      }
      return { rejection, ready: pipeline.ready, errors: await rig.takeErrors() };
    });
    expect(rejection).toMatch(/"broken".*missingName/s);
    expect(ready).toBe(false);
    expect(errors).toEqual([rejection]);
  });

  test("whenIdle waits for reads and for those who await them", async () => {
    const length = await onDevice(backend, async (rig) => {
      let pixels;
      const texture = rig.texture();
      void rig.device.readTexture(texture, rig.whole(texture)).then((result) => (pixels = result));
      await rig.device.whenIdle();
      return pixels?.length;
    });
    expect(length).toBe(16 * 16 * 4);
  });

  test.each(["lose", "destroy"])("%s settles every promise, and the canvas can be opened again", async (end) => {
    const result = await onDevice(
      backend,
      async (rig, end) => {
        const { device } = rig;
        rig.present();
        const texture = rig.texture();
        const pending = [device.readTexture(texture, rig.whole(texture)), rig.pipeline().prepare(), device.whenIdle()];
        device[end]();
        const [read] = await Promise.all(pending);
        if (end === "lose") await rig.lost;
        const counters = { ...device.counters };

        // The old device is used while the new one holds the canvas.
        const old = Object.assign(Object.create(rig), { device });
        await rig.open();
        rig.present(rig.BLUE);
        old.present(old.GREEN);
        const late = await old.show("screen.sampled", old.texture({}, new Uint8Array(1024)), { sampler: {} });
        await Promise.all([old.pipeline().prepare(), device.whenIdle()]);
        texture.destroy();
        device.lose();
        device.destroy();
        await rig.device.whenIdle();
        return { read, late, losses: rig.losses, picture: rig.present(), counters: [counters, device.counters] };
      },
      end,
    );
    expect([result.read, result.late]).toEqual([null, null]);
    expect(result.losses).toEqual(end === "lose" ? [expect.stringMatching(/\w/)] : []);
    expect(quarters(result.picture)).toEqual(PRESENTED);
    expect(result.counters[0]).toMatchObject({ resources: 0, gpuBytes: 0 });
    expect(result.counters[1]).toEqual(result.counters[0]);
  });

  test("survives a loss in the middle of a pass, three times over", async () => {
    const { losses, picture } = await onDevice(backend, async (rig) => {
      for (let i = 0; i < 3; i++) {
        await rig.render((pass) => {
          rig.draw(pass, rig.quad(), rig.RED);
          rig.device.lose();
          rig.draw(pass, rig.quad(), rig.RED, { fragment: "variant" });
        });
        await rig.lost;
        await rig.open();
      }
      return { losses: rig.losses.length, picture: rig.present() };
    });
    expect(losses).toBe(3);
    expect(quarters(picture)).toEqual(PRESENTED);
  });

  test("opens again when it is destroyed right after a loss", async () => {
    const picture = await onDevice(backend, async (rig) => {
      rig.device.lose();
      rig.device.destroy();
      return (await rig.open()).present();
    });
    expect(quarters(picture)).toEqual(PRESENTED);
  });

  test.each(["one by one", "all at once"])("the first device outlives 20 that come and go %s", async (manner) => {
    const { losses, pictures } = await onDevice(
      backend,
      async (rig, manner) => {
        const others = [];
        for (let i = 0; i < 20; i++) {
          // Each is kept from the garbage collector, which would otherwise hide a context that is still live.
          others.push(rig.another().then((other) => (other.device.destroy(), other)));
          if (manner === "one by one") await others[i];
        }
        const [oldest] = await Promise.all(others);
        const reopened = (await oldest.open()).present();
        oldest.device.destroy();
        await rig.device.whenIdle();
        return { losses: rig.losses, pictures: [rig.present(), reopened] };
      },
      manner,
    );
    expect(losses).toEqual([]);
    expect(pictures.map(quarters)).toEqual([PRESENTED, PRESENTED]);
  });

  test("an idle canvas keeps showing its picture while other devices open", async () => {
    const page = await openPage();
    const idle = async (rig) => {
      const first = await rig.another();
      first.canvas.style.cssText = "position: fixed; left: 0; top: 0";
      document.body.append(first.canvas);
      const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      first.present();
      await frame();
      (await rig.another()).device.destroy();
      await frame();
    };
    await onDevice(backend, idle, null, { page, open: false });
    expect(Picture.fromPng(await page.screenshot()).pixel(4, 4)).toEqual(RED);
  });

  test("leaves no listener on the canvas", async () => {
    const { added, left } = await onDevice(
      backend,
      async (rig) => {
        const { canvas } = rig;
        const listeners = new Set();
        const watch = (method, note) => {
          canvas[method] = (type, listener, options) => {
            note(listener);
            if (options?.once) EventTarget.prototype[method].call(canvas, type, () => listeners.delete(listener));
            EventTarget.prototype[method].call(canvas, type, listener, options);
          };
        };
        let added = 0;
        watch("addEventListener", (listener) => (added++, listeners.add(listener)));
        watch("removeEventListener", (listener) => listeners.delete(listener));
        await rig.open();
        const { gl } = rig.device;
        const lost =
          gl &&
          new Promise((done) =>
            EventTarget.prototype.addEventListener.call(canvas, "webglcontextlost", () => setTimeout(done)),
          );
        rig.device.destroy();
        await lost;
        return { added, left: listeners.size };
      },
      null,
      { open: false },
    );
    expect(added > 0).toBe(backend === "webgl2");
    expect(left).toBe(0);
  });
});
