import { expect, test } from "vitest";
import { chromiumOnly, difference, eachBackend, openPage, openStage, serve } from "../harness/index.js";

const ROUNDS = 50;

/** What a page holds after its garbage has been collected. */
async function measure(page) {
  const session = await page.createCDPSession();
  for (let i = 0; i < 2; i++) await session.send("HeapProfiler.collectGarbage");
  const { nodes, jsEventListeners: listeners } = await session.send("Memory.getDOMCounters");
  const { usedSize, backingStorageSize = 0 } = await session.send("Runtime.getHeapUsage");
  await session.detach();
  return {
    held: { nodes, listeners, workers: page.workers().length, observers: await page.evaluate("observing.size") },
    bytes: usedSize + backingStorageSize,
  };
}

function countObservers() {
  const observing = (window.observing = new Set());
  for (const { prototype } of [ResizeObserver, MutationObserver, IntersectionObserver]) {
    const { observe, disconnect } = prototype;
    prototype.observe = function (...args) {
      observing.add(this);
      observe.apply(this, args);
    };
    prototype.disconnect = function () {
      observing.delete(this);
      disconnect.call(this);
    };
  }
}

function serveModel() {
  const corners = Array.from(
    { length: 600 },
    (_, i) => `v ${Math.sin(i)} ${Math.cos(i * 3)} ${i / 600}\nvt ${i % 2} ${i % 3}`,
  );
  const faces = Array.from(
    { length: 200 },
    (_, i) => `g part${i}\nf ${[1, 2, 3].map((k) => `${i * 3 + k}/${i * 3 + k}`).join(" ")}`,
  );
  serve("/leaks/paint.mtl", "newmtl paint\nKd 1 0.5 0\nmap_Kd dot.png\n");
  serve(
    "/leaks/dot.png",
    Buffer.from(
      "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==",
      "base64",
    ),
  );
  return serve("/leaks/model.obj", ["mtllib paint.mtl", ...corners, "usemtl paint", ...faces].join("\n"));
}

chromiumOnly(() =>
  eachBackend((backend) => {
    test("50 rounds of load and destroy, and of making and destroying a scene, leave nothing behind", async () => {
      const page = await openPage("/", { prepare: (fresh) => fresh.evaluateOnNewDocument(countObservers) });
      const stage = await openStage(backend, { page, width: 32, height: 32 });
      const url = serveModel();
      const play = (rounds) =>
        stage.run(
          async ({ cutaway, scene, snap }, [src, count, chosen]) => {
            const devices = [];
            for (let round = 0; round < count; round++) {
              const model = await cutaway.loadModel(scene, src);
              model.edges = true;
              await scene.whenRendered();
              scene.pick({ canvasPos: [16, 16] });
              model.destroy();

              const other = new cutaway.Scene({ backend: chosen });
              other.canvas.canvas.style.cssText = "width: 16px; height: 16px";
              new cutaway.CameraControl(other);
              await other.whenRendered();
              devices.push(other._device.counters);
              other.destroy();
            }
            const box = new cutaway.Mesh(scene);
            const picture = await snap();
            box.destroy();
            await scene.whenRendered();
            const { gpuBytes, resources } = scene._device.counters;
            const undead = devices.filter((counters) => counters.resources > 0).length;
            return { picture, held: { gpuBytes, resources, undead, components: Object.keys(scene.components).length } };
          },
          [url, rounds, backend],
        );

      // The first rounds grow the heap by the code that they get compiled.
      const start = { ...(await play(ROUNDS)), page: await measure(page) };
      const end = { ...(await play(ROUNDS)), page: await measure(page) };
      expect(end.held).toEqual({ ...start.held, undead: 0 });
      expect(end.page.held).toEqual(start.page.held);
      expect((end.page.bytes - start.page.bytes) / ROUNDS).toBeLessThan(20_000);
      // The page's first scene has outlived all the others.
      expect(end.picture.pixel(16, 16)[0]).toBeGreaterThan(100);
      expect(difference(start.picture, end.picture, 0)).toBe(0);
    }, 300_000);
  }),
);
