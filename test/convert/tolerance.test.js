import { convert } from "cutaway/convert";
import fc from "fast-check";
import { expect, test } from "vitest";
import { GltfWriter } from "../loaders/gltf/fixtures.js";
import { ball, box, meshOf, randomFrom } from "./fixtures.js";
import { below, deviation, exactPartsOf, jsonOf, open, primitivesOf, rowsOf, tilesetOf } from "./inspect.js";

/** Copies of a few shapes, some shared and some spelt out, moved, turned, stretched, mirrored and sheared. */
function scatter({ seed, size, site, spread }) {
  const random = randomFrom(seed);
  const signed = () => random() * 2 - 1;
  const writer = new GltfWriter();
  const shapes = [ball(4, size, 0.3, random), box(size, size / 3, size / 50)];
  const shared = shapes.map((shape) => meshOf(writer, shape));
  for (let i = 0; i < 16; i++) {
    const kind = i % 4 === 0 ? 1 : 0;
    const shift = signed() * size;
    const moved = { ...shapes[kind], positions: shapes[kind].positions.map((x) => x + shift) };
    const rotation = Array.from({ length: 4 }, signed);
    const node = {
      mesh: i % 3 ? shared[kind] : meshOf(writer, moved),
      rotation: rotation.map((x) => x / Math.hypot(...rotation)),
      scale: i % 5 ? [1, 1, 1] : [signed() * 2, 0.5 + random(), 1],
    };
    const translation = site.map((x) => x + signed() * spread);
    writer.root({ translation, scale: i === 7 ? [1, 2, 3] : undefined, children: [writer.add("nodes", node)] });
  }
  return writer.file();
}

test("no corner moves farther than the tolerance, wherever and however large its part is", async () => {
  const cases = fc.record({
    seed: fc.integer({ min: 1, max: 1e9 }),
    size: fc.constantFrom(0.01, 1, 15, 100),
    site: fc.constantFrom([0, 0, 0], [500_000.123, 310.5, -5_400_000.456]),
    spread: fc.constantFrom(1, 50, 3000),
    tolerance: fc.constantFrom(undefined, 0.001, 0.0037),
  });
  let instanced = 0;
  const check = async ({ tolerance, ...layout }) => {
    const file = scatter(layout);
    const [{ files }, model] = await Promise.all([convert([file], { tolerance }), open(file)]);
    const [parts, rows] = [await exactPartsOf(files), await rowsOf(files)];
    const { origin, tolerance: stated } = tilesetOf(files).extensions.CUTAWAY_model;
    expect(stated).toBe(tolerance ?? 0.0001);
    for (const [row, object] of below(model).entries()) {
      if (!object.geometry) continue;
      const truth = primitivesOf(object);
      expect(deviation(truth, parts[row].primitives)).toBeLessThanOrEqual(stated);
      for (const [axis, name] of ["x", "y", "z"].entries()) {
        const values = truth.flat().map((corner) => corner[axis] - origin[axis]);
        // The box is that of the shape that is stored, which may be a copy's original.
        expect(rows[row][`min_${name}`]).toBeLessThanOrEqual(Math.min(...values) + stated / 4);
        expect(rows[row][`max_${name}`]).toBeGreaterThanOrEqual(Math.max(...values) - stated / 4);
      }
    }
    instanced += jsonOf(files.get("tiles/0.glb")).extensionsUsed.includes("EXT_mesh_gpu_instancing");
  };
  await fc.assert(fc.asyncProperty(cases, check), { seed: 18, numRuns: 25 });
  expect(instanced).toBeGreaterThan(3);
});

test("parts that meet still meet, and round coordinates stay exact", async () => {
  const writer = new GltfWriter();
  // The joints lie halfway between two steps, where the noise of floats decides how each side would round.
  for (let i = 0; i < 30; i++) {
    writer.root({ mesh: meshOf(writer, box(0.70005, 2.5, 0.1 + i / 100)), translation: [i * 0.70005, 3, 0] });
  }
  const parts = await exactPartsOf((await convert([writer.file()])).files);
  const range = (part, axis) => {
    const values = part.primitives.flat().map((corner) => corner[axis]);
    return [Math.min(...values), Math.max(...values)];
  };
  for (let i = 1; i < 30; i++) expect(range(parts[i], 0)[0]).toBeCloseTo(range(parts[i - 1], 0)[1], 6);
  for (const part of parts) expect(range(part, 1)).toEqual([expect.closeTo(3, 6), expect.closeTo(5.5, 6)]);
});

test("a small model gets a finer grid", async () => {
  const writer = new GltfWriter();
  writer.root({ mesh: meshOf(writer, ball(4, 0.01)) });
  expect((await convert([writer.file()])).tolerance).toBe(1e-6);
});
