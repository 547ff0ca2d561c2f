/** The code behind `compareModels`. */
import { describeValue } from "../component/kinds";
import { withFullDetail } from "../objects/detail";
import { Model } from "../objects/model";
import { isConverted, whenListed } from "../query/converted-model";
import { type Pace, pacer } from "../query/pace";
import { matchParts } from "./matching";
import { type Part, type Side, readSide } from "./parts";
import { compareProperties, describe } from "./properties";
import { compareShapes } from "./shapes";
import { type Surface, surfaceOf } from "./surface";
import type { Change, CompareOptions, Comparison } from "./types";

const TOLERANCE = 0.0005;

/** How many parts are held at full detail at a time. */
const BATCH = 1024;

/** A converted vertex may be off by the tolerance, and so may the corners by which a moved part is fitted. */
const errorOf = (model: Model): number => (isConverted(model) ? 2.5 * model._converted.tolerance : 0);

function readSurfaces({ model, modelFromWorld }: Side, parts: Part[], pace: Pace): Promise<Surface[]> {
  const meshes = parts.flatMap((part) => part.meshes);
  return withFullDetail(model.scene, meshes, async () => {
    const surfaces: Surface[] = [];
    for (const part of parts) {
      surfaces.push(surfaceOf(part.meshes, modelFromWorld));
      await pace();
    }
    return surfaces;
  });
}

/** All that is compared of some parts of one model. */
async function readParts(side: Side, parts: Part[], pace: Pace) {
  const rows = parts.map(({ row }) => row);
  const [surfaces, sets] = await Promise.all([readSurfaces(side, parts, pace), side.inventory.read(rows, pace)]);
  if (side.model.destroyed) throw new Error(`The model "${side.model.id}" was destroyed while it was being compared`);
  return (index: number) => ({ surface: surfaces[index], values: describe(side, parts[index], sets[index]) });
}

export async function compare(before: Model, after: Model, options: CompareOptions): Promise<Comparison> {
  for (const model of [before, after]) {
    if (!(model instanceof Model)) throw new TypeError(`compareModels needs two Models, not ${describeValue(model)}`);
  }
  await Promise.all([before, after].map(whenListed));
  const { tolerance = Math.max(TOLERANCE, errorOf(before) + errorOf(after)), onProgress, signal } = options;
  if (!(tolerance > 0 && Number.isFinite(tolerance))) {
    throw new RangeError(`The tolerance of a comparison must be a length above 0, not ${describeValue(tolerance)}`);
  }
  const pace = pacer(signal);
  const [earlier, later] = await Promise.all([readSide(before, pace), readSide(after, pace)]);
  const pairs = matchParts(earlier.parts, later.parts, tolerance);
  const kept = later.parts.filter((part) => pairs.has(part));

  const changed: Change[] = [];
  for (let start = 0; start < kept.length; start += BATCH) {
    onProgress?.(start / kept.length);
    const parts = kept.slice(start, start + BATCH);
    const formers = parts.map((part) => pairs.get(part) as Part);
    const [readFormer, readPart] = await Promise.all([
      readParts(earlier, formers, pace),
      readParts(later, parts, pace),
    ]);
    for (const [index, { object }] of parts.entries()) {
      const [was, is] = [readFormer(index), readPart(index)];
      const verdict = await compareShapes(was.surface, is.surface, tolerance, pace);
      const properties = compareProperties(was.values, is.values);
      if (verdict !== "same" || properties.length > 0) {
        const [moved, reshaped] = [verdict === "moved", verdict === "reshaped"];
        changed.push({ before: formers[index].object, after: object, moved, reshaped, properties });
      }
      await pace();
    }
  }
  onProgress?.(1);
  const matched = new Set(pairs.values());
  return {
    added: later.parts.filter((part) => !pairs.has(part)).map(({ object }) => object),
    removed: earlier.parts.filter((part) => !matched.has(part)).map(({ object }) => object),
    changed,
  };
}
