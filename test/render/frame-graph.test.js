import { expect, test } from "vitest";
import { FrameGraph } from "../../core/render/frame-graph";
import { TexturePool } from "../../core/render/texture-pool";

/** A device that only notes what it is asked. */
function nullDevice() {
  const device = {
    passes: [],
    textures: [],
    createTexture(descriptor) {
      const texture = { ...descriptor, destroyed: false, destroy: () => (texture.destroyed = true) };
      device.textures.push(texture);
      return texture;
    },
    beginRenderPass(descriptor) {
      device.passes.push(descriptor);
      return { end() {} };
    },
  };
  return device;
}

function setUp() {
  const graph = new FrameGraph();
  const device = nullDevice();
  const pool = new TexturePool(device);
  const texture = (label, options, clear) =>
    graph.createTexture({ label, format: "rgba8unorm", width: 8, height: 8, ...options }, clear);
  const canvas = graph.importTexture("canvas", { label: "canvas" }, [0, 0, 0, 1]);
  return { graph, device, pool, texture, canvas };
}

test("drops a pass whose output nobody uses, and those that only fed it", () => {
  const { graph, device, pool, texture, canvas } = setUp();
  const ran = [];
  const [a, b] = [texture("a"), texture("b")];
  graph.addPass("feeds", { colors: [a] }, () => ran.push("feeds"));
  graph.addPass("unused", { reads: [a], colors: [b] }, () => ran.push("unused"));
  graph.addPass("shown", { colors: [canvas] }, () => ran.push("shown"));
  graph.execute(device, pool);
  expect(ran).toEqual(["shown"]);
  expect(device.textures).toEqual([]);
  expect(String(graph)).toBe("shown: writes canvas\n(dropped feeds)\n(dropped unused)");
});

test("clears at the first write, loads after it, and stores only what is needed later", () => {
  const { graph, device, pool, texture, canvas } = setUp();
  const [color, depth, mask] = [
    texture("color", {}, [1, 0, 0, 1]),
    texture("depth", { format: "depth32float" }),
    texture("mask"),
  ];
  graph.addPass("first", { colors: [color], depth });
  graph.addPass("mask", { reads: [depth], colors: [mask] });
  graph.addPass("second", { reads: [mask], colors: [color], depth });
  graph.addPass("present", { reads: [color], colors: [canvas] });
  graph.execute(device, pool);
  const [first, , second, present] = device.passes;
  expect(first).toMatchObject({ colors: [{ load: [1, 0, 0, 1], store: true }], depth: { load: 0, store: true } });
  expect(second).toMatchObject({ colors: [{ load: "load", store: true }], depth: { load: "load", store: false } });
  expect(present.colors[0].store).toBe(true);
});

test("runs off-screen work first, so that passes on either side of it share one render pass", () => {
  const { graph, device, pool, texture, canvas } = setUp();
  const [color, mask] = [texture("color"), texture("mask")];
  graph.addPass("first", { colors: [color] });
  graph.addPass("mask", { colors: [mask] });
  graph.addPass("second", { reads: [mask], colors: [color] });
  graph.addPass("present", { reads: [color], colors: [canvas] });
  graph.execute(device, pool);
  expect(device.passes.map(({ label }) => label)).toEqual(["mask", "first + second", "present"]);
});

test("joins neighbours with the same attachments, and resolves within that render pass", () => {
  const { graph, device, pool, texture, canvas } = setUp();
  const color = texture("color", { samples: 4 });
  const ran = [];
  for (const name of ["opaque", "edges"]) graph.addPass(name, { colors: [color] }, () => ran.push(name));
  graph.resolve(color, canvas, "present");
  graph.execute(device, pool);
  expect(ran).toEqual(["opaque", "edges"]);
  expect(device.passes).toHaveLength(1);
  expect(device.passes[0].colors[0]).toMatchObject({ store: false, resolveTarget: canvas.texture });
  expect(String(graph)).toBe("opaque: writes color\n+ edges: writes color\n+ present: reads color; writes canvas");
});

test("lends one texture to handles whose lives do not overlap", () => {
  const { graph, device, pool, texture, canvas } = setUp();
  const chain = ["a", "b", "c", "d"].map((label) => texture(label));
  [...chain, canvas].forEach((target, i) =>
    graph.addPass(target.label, { reads: chain.slice(Math.max(0, i - 1), i), colors: [target] }),
  );
  graph.execute(device, pool);
  expect(device.textures).toHaveLength(2);
  expect(chain[0].texture).toBe(chain[2].texture);
  expect(chain[0].texture).not.toBe(chain[1].texture);
});

test("runs a task between the passes that it links", () => {
  const { graph, device, pool, canvas } = setUp();
  const [commands, unread] = ["commands", "unread"].map((label) => ({ label, isKept: false }));
  const ran = [];
  graph.addTask("cull", { writes: [commands] }, () => ran.push("cull"));
  graph.addTask("idle", { writes: [unread] }, () => ran.push("idle"));
  graph.addPass("draw", { reads: [commands], colors: [canvas] }, () => ran.push("draw"));
  graph.execute(device, pool);
  expect(ran).toEqual(["cull", "draw"]);
});

test("refuses a read of what nothing wrote, or of a pass's own attachment", () => {
  const { graph, texture, canvas } = setUp();
  const a = texture("a");
  expect(() => graph.addPass("early", { reads: [a], colors: [canvas] })).toThrow(
    /"early" reads "a", which no pass before/,
  );
  graph.addPass("write", { colors: [a] });
  expect(() => graph.addPass("loop", { reads: [a], colors: [a] })).toThrow(/"loop" reads "a" while it draws to it/);
});

test("the pool keeps textures from frame to frame, and frees those of a size that has gone", () => {
  const { device, pool } = setUp();
  for (const width of [8, 8, 16, 16, 16, 16]) {
    pool.take({ label: "color", format: "rgba8unorm", width, height: 8 });
    pool.endFrame();
  }
  expect(device.textures.map((texture) => texture.destroyed)).toEqual([true, false]);
});
