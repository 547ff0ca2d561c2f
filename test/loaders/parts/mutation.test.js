import { gzipSync } from "node:zlib";
import { loadModel } from "cutaway";
import fc from "fast-check";
import { expect, test } from "vitest";
import { SAMPLER, threeMf } from "../3mf/fixtures.js";
import { tar, zip, zip64 } from "../archives/fixtures.js";
import { house } from "../ifc/fixtures.js";
import { SHED_MTL, SHED_OBJ } from "../obj/fixtures.js";
import { SQUARE, ply } from "../ply/fixtures.js";
import { RIDGE, asciiStl, binaryStl } from "../stl/fixtures.js";
import { watchScene } from "../watch.js";

const watched = watchScene();

const PIECES = [
  "",
  " ",
  "\n",
  "\\\n",
  "/",
  "-",
  "0",
  "9",
  "99999999999",
  "1e308",
  ",",
  ".",
  "#",
  "nan",
  "\0",
  "\xff",
  "\x7f\x7f",
];
const edits = fc.array(
  fc.record({
    place: fc.noBias(fc.nat(100_000)),
    removed: fc.constantFrom(0, 1, 1, 2, 4, 20),
    added: fc.constantFrom(...PIECES),
    keepsLength: fc.boolean(),
  }),
  { minLength: 1, maxLength: 4 },
);

function mutate(original, changes) {
  let text = Buffer.from(original).toString("latin1");
  for (const { place, removed, added, keepsLength } of changes) {
    const at = place % text.length;
    text = text.slice(0, at) + added + text.slice(at + (keepsLength ? added.length : removed));
  }
  return Buffer.from(text, "latin1");
}

/** Keeps XML well-formed, so that the damage reaches what reads its attributes. */
function mutateValues(xml, changes) {
  const pieces = xml.split('"');
  for (const { place, added } of changes) {
    pieces[(place % (pieces.length - 1)) | 1] = added === "\0" ? `${place % 11}` : added;
  }
  return pieces.join('"');
}

const colored = binaryStl([...RIDGE, ...RIDGE], { header: "COLOR=\xff\x00\x00\xff", attributes: [1, 2, 2] });

test.each([
  ["shed.obj", SHED_OBJ, 600, { "shed parts.mtl": SHED_MTL }],
  ["shed parts.mtl", SHED_MTL, 400, { "shed.obj": SHED_OBJ }],
  ["text.stl", asciiStl(RIDGE), 600],
  ["binary.stl", colored, 600],
  ["text.ply", ply(SQUARE), 400],
  ["binary.ply", ply(SQUARE, "binary_big_endian"), 400],
  ["values.3mf", SAMPLER, 200, {}, (xml, changes) => threeMf(mutateValues(xml, changes))],
  ["markup.3mf", SAMPLER, 150, {}, (xml, changes) => threeMf(mutate(xml, changes))],
  ["shed.zip", zip({ "shed.obj": SHED_OBJ, "shed parts.mtl": SHED_MTL }), 300],
  ["wide.zip", zip64("text.stl", asciiStl(RIDGE)), 300],
  ["text.stl.gz", gzipSync(asciiStl(RIDGE)), 300],
  ["shed.tar", tar({ "shed.obj": SHED_OBJ }), 200],
  ["house.ifc", house(), 4],
])(
  "a damaged %s ends in a sound model or a clear error",
  async (name, original, numRuns, others = {}, damage = mutate) => {
    const { scene } = watched;
    const outcomes = new Set();
    const survives = async (changes) => {
      const files = Object.entries({ ...others, [name]: damage(original, changes) }).map(
        ([path, content]) => new File([content], path),
      );
      const loading = loadModel(scene, files, { smoothNormals: true });
      const model = await loading.catch(({ cause }) => void expect(cause.constructor).toBe(Error));
      outcomes.add(model ? "model" : "error");
      if (!model) return watched.expectRefusal(loading, /^[^:]+: \S/);
      expect(Object.values(model.meshes).every(({ aabb }) => aabb.every(Number.isFinite))).toBe(true);
      expect(watched.errors).toEqual([]);
      model.destroy();
    };
    await fc.assert(fc.asyncProperty(edits, survives), { seed: 6, numRuns });
    expect(outcomes).toContain("model");
  },
);
