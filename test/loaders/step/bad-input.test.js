import { loadModel } from "cutaway";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { watchScene } from "../watch.js";
import { iges, igesBox, jig, step } from "./fixtures.js";
import { meshesOf, open } from "./inspect.js";

const watched = watchScene();
const load = (text, options) => open(watched.scene, { "jig.stp": text }, options);

/** Each level holds the next `width` times. */
function nested(levels, width, body = (file) => file.tessellatedBox([1, 1, 1])) {
  return step((file) => {
    let child = file.product("Leaf", [body(file)]);
    for (let level = 1; level < levels; level++) {
      const parent = file.product(`Level ${level}`);
      for (let i = 0; i < width; i++) file.place(parent, child);
      child = parent;
    }
  });
}

const loop = step((file) => {
  const [a, b] = [file.product("A", [file.box([1, 1, 1])]), file.product("B")];
  file.place(a, b);
  file.place(b, a);
});
const sketch = step((file) =>
  file.product("Sketch", [file.add(`GEOMETRIC_CURVE_SET('',(${file.line([0, 0, 0], [1, 0, 0])}))`)]),
);

test.each([
  ["a file that is cut short", jig().slice(0, 5000), {}, /cut short/],
  ["a file with no data", jig().replace(/^#.*\n/gm, ""), {}, /holds no STEP data/],
  ["a wireframe", sketch, {}, /holds no solids or surfaces/],
  ["an assembly within itself", loop, {}, /the assembly "A" contains itself/],
  ["decimal commas", jig().replace(/(\d)\.(?=[,)\d])/g, "$1,0"), {}, /are its decimals commas/],
  ["a tolerance of 0", jig(), { tolerance: 0 }, /tolerance must be a length in metres/],
  ["an angle in radians", jig(), { angularTolerance: 0.5 }, /angularTolerance must be from 1 to 90 degrees/],
  ["too many parts", jig(), { limits: { nodes: 7 } }, /needs nodes 8, over the limit of 7/],
  ["a billion parts in a few kilobytes", nested(31, 2), {}, /needs nodes 2147483647, over the limit/],
  ["too deep a tree", jig(), { limits: { depth: 2 } }, /needs depth 3, over the limit of 2/],
  ["too many triangles", jig(), { tolerance: 1e-7, limits: { bytes: 40_000 } }, /part "Pin": the geometry needs bytes/],
])("%s is refused", async (_what, text, options, message) => {
  await watched.expectRefusal(load(text, options), RegExp(`^jig.stp: .*${message.source}`));
});

test("a file too large for the decoder is refused by name", async () => {
  const bytes = new Uint8Array(100_000_001);
  bytes.set(Buffer.from(iges(igesBox([1, 1, 1]))));
  const loading = loadModel(watched.scene, bytes, { main: "hull.igs" });
  await watched.expectRefusal(loading, /^hull.igs: 101 MB is too large for the decoder, which takes 100 MB/);
});

test("a tree too deep for recursion opens", async () => {
  expect(Object.keys((await load(nested(12_000, 1))).objects)).toHaveLength(12_000);
});

test("an abort ends the load while the decoder is at work", async () => {
  const controller = new AbortController();
  const onProgress = ({ phase }) => phase === "building" && setTimeout(() => controller.abort());
  await watched.expectRefusal(load(jig(), { signal: controller.signal, onProgress }), /loading was aborted/);
});

describe("damage", () => {
  test("to one part loses that part alone, and is named", async () => {
    const model = await load(jig().replace(/^#\d+=CYLINDRICAL_SURFACE.*\n/m, ""));
    expect(meshesOf(model).map(({ name }) => name)).toEqual(["Plate", "Cap", "Cap"]);
    expect(watched.warnings).toEqual([expect.stringMatching(/part "Pin" cannot be shown: entity #\d+ is missing/)]);
  });

  test("to a face or to a placement is named", async () => {
    await load(jig().replace("CYLINDRICAL_SURFACE", "CYLINDER_SURFACE").replace("(80.,30.,10.)", "(80.,3?.,10.)"));
    expect(watched.warnings).toEqual([
      expect.stringMatching(/it is damaged at entity #\d+, so parts or colours may be missing or out of place/),
      expect.stringMatching(/1 of the 3 faces of part "Pin" cannot be meshed/),
    ]);
  });

  const PIECES = ["", " ", "\n", "'", "(", ")", ",", ";", "#", "#1", "$", "-", "0", "7", "99999", "E308", "/*", "\0"];
  const edit = fc.record({
    place: fc.noBias(fc.nat(1e6)),
    removed: fc.constantFrom(0, 1, 1, 2, 20),
    added: fc.constantFrom(...PIECES),
  });
  const triangles = step((file) => {
    const [top, box] = [file.product("Top"), file.tessellatedBox([1, 2, 3])];
    const part = file.product("Part", [box]);
    file.paint(box.faces[0], [1, 0, 0, 0.5]);
    file.paint(box, [0, 1, 0], [file.place(top, part, { at: [1, 2, 3] })]);
    file.place(top, file.product("Copy", [file.mapped(part.shape, file.axes())]));
    file.place(top, file.external("Elsewhere", "elsewhere.stp"));
  });

  test.each([
    ["triangles.stp", triangles, 60],
    ["jig.stp", jig(), 6],
    ["box.igs", iges(igesBox([1, 2, 3])), 6],
  ])("at random to %s ends in a sound model or a clear error", async (name, original, count) => {
    // IGES has columns, and a change of length would only ever lose a line.
    const mutate = (text, { place, removed, added }) => {
      const at = place % text.length;
      return text.slice(0, at) + added + text.slice(at + (name.endsWith(".igs") ? added.length : removed));
    };
    let models = 0;
    const survives = async (edits) => {
      const loading = open(watched.scene, { [name]: edits.reduce(mutate, original) });
      const model = await loading.catch(({ message }) => {
        expect(message).not.toMatch(/undefined|null|NaN|is not (a function|iterable)|Invalid|stopped/);
      });
      if (!model) return watched.expectRefusal(loading, RegExp(`^${name}: \\S`));
      expect(model.aabb.every(Number.isFinite)).toBe(true);
      expect(watched.errors).toEqual([]);
      model.destroy();
      models++;
    };
    const edits = fc.array(edit, { minLength: 1, maxLength: 3 });
    await fc.assert(fc.asyncProperty(edits, survives), { seed: 17, numRuns: count, endOnFailure: true });
    expect(models).toBeGreaterThan(0);
  });
});
