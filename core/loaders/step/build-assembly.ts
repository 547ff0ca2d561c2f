import { identityMat4, mulMat4 } from "../../math/matrix";
import { Group } from "../../objects/group";
import { Mesh } from "../../objects/mesh";
import type { Model } from "../../objects/model";
import type { SceneObject } from "../../objects/scene-object";
import type { LoadContext } from "../load-context";
import { partIds } from "../parts/part-ids";
import { type Srgba, paints } from "../parts/surfaces";
import { messageOf } from "../transfer";
import { isOneBody, survey } from "./assembly";
import { MOST_WORKERS } from "./workers";
import { type BodyShape, Shapes } from "./shapes";
import type { STEPOptions } from "./step-model";
import { type Body, Damaged, type Occurrence, type OccurrencePaint, type Product, type Tessellation } from "./types";

const Y_UP_FROM_Z_UP = Float64Array.of(1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1);

/** Each worker costs a decoder's memory and start, which a few bodies do not repay. */
const BODIES_PER_WORKER = 32;

/** For each paint, how many of its occurrences lie on the way from the top. */
type PaintsMet = ReadonlyMap<OccurrencePaint, number>;

interface Visit {
  occurrence: Occurrence;
  parent: SceneObject;
  met: PaintsMet;
}

function meet(before: PaintsMet, { paints = [] }: Occurrence): PaintsMet {
  if (paints.length === 0) return before;
  const met = new Map(before);
  for (const paint of paints) met.set(paint, (met.get(paint) ?? 0) + 1);
  return met;
}

/** What an assembly says of a part overrides what its subassemblies say. */
function paintOf(body: Body, met: PaintsMet): Srgba | undefined {
  for (const [paint, count] of met) {
    if (count === paint.occurrenceCount && (paint.body ?? body) === body) return paint.color;
  }
  return undefined;
}

function compose(...matrices: (Float64Array | undefined)[]): Float64Array {
  return matrices.reduce<Float64Array>((all, matrix) => (matrix ? mulMat4(all, matrix) : all), identityMat4());
}

/** Starts to mesh bodies in their order, several at once if they are many. */
function meshAhead(context: LoadContext, bodies: Body[]): Map<Body, Promise<Tessellation>> {
  const width = Math.min(MOST_WORKERS, Math.ceil(bodies.length / BODIES_PER_WORKER));
  const turns: Promise<unknown>[] = Array.from({ length: width }, () => Promise.resolve());
  const meshed = bodies.map((body, index) => {
    const result = turns[index % width].then(async () => {
      await context.pace();
      const tessellation = await body.tessellate();
      const { positions, indices, edgeIndices } = tessellation;
      context.reserveGeometry(positions.length / 3, indices.length + edgeIndices.length);
      return tessellation;
    });
    turns[index % width] = result.catch(() => {});
    return [body, result] as const;
  });
  return new Map(meshed);
}

class Builder {
  meshCount = 0;
  /** What is wrong with each body that is damaged. */
  readonly faults = new Map<Body, string>();
  private readonly shapes: Shapes;
  private readonly made = new Map<Body, Map<string, BodyShape>>();
  private readonly idOf: ReturnType<typeof partIds>;
  private readonly paint: ReturnType<typeof paints>;

  constructor(
    private readonly model: Model,
    private readonly context: LoadContext,
    options: STEPOptions,
    private readonly tessellations: Map<Body, Promise<Tessellation>>,
  ) {
    this.shapes = new Shapes(model);
    this.idOf = partIds(model);
    this.paint = paints(model, 0.5, options);
  }

  async build(roots: Product[], total: number): Promise<void> {
    const { context, model } = this;
    const tops = roots.map((product) => ({ product, matrix: Y_UP_FROM_Z_UP }));
    const stack = tops.reverse().map((occurrence): Visit => ({ occurrence, parent: model, met: new Map() }));
    let done = 0;
    for (let visit = stack.pop(); visit; visit = stack.pop()) {
      const { occurrence, parent } = visit;
      const { bodies, children, offset } = occurrence.product;
      const name = occurrence.product.name || parent.name || context.file.name.replace(/\.\w+$/, "");
      const matrix = compose(occurrence.matrix, offset);
      const met = meet(visit.met, occurrence);
      context.progress(done++, total);
      await context.pace();
      // The application may destroy a part as soon as it shows.
      if (parent.destroyed) continue;
      if (isOneBody(occurrence.product)) {
        await this.addMesh(bodies[0], name, parent, met, matrix);
        continue;
      }
      const group = new Group(model, { id: this.idOf(name), name, parent, matrix });
      for (const body of bodies) {
        await this.addMesh(body, body.name || name, group, met);
        context.progress(done++, total);
      }
      for (const child of children.toReversed()) stack.push({ occurrence: child, parent: group, met });
    }
  }

  private async addMesh(body: Body, name: string, parent: SceneObject, met: PaintsMet, matrix?: Float64Array) {
    const tessellation = await this.tessellationOf(body, name);
    await this.context.pace();
    if (!tessellation || parent.destroyed) return;
    const paint = paintOf(body, met);
    const made = this.made.get(body) ?? new Map<string, BodyShape>();
    const shape = made.get(String(paint)) ?? this.shapes.of(tessellation, paint);
    this.made.set(body, made.set(String(paint), shape));
    new Mesh(this.model, {
      id: this.idOf(name),
      name,
      parent,
      geometry: shape.geometry,
      material: this.paint(shape.color),
      matrix: compose(matrix, shape.matrix),
      visible: body.isHidden ? false : undefined,
    });
    this.meshCount++;
  }

  private async tessellationOf(body: Body, name: string): Promise<Tessellation | undefined> {
    try {
      const tessellation = await (this.tessellations.get(body) as Promise<Tessellation>);
      const { lostFaces, faces } = tessellation;
      const share = `${lostFaces} of the ${lostFaces + faces.length} faces`;
      if (lostFaces > 0) this.context.warn(`${share} of part "${name}" cannot be meshed, and are left out`);
      return tessellation;
    } catch (cause) {
      if (!(cause instanceof Damaged)) throw new Error(`part "${name}": ${messageOf(cause)}`, { cause });
      this.faults.set(body, `part "${name}" cannot be shown: ${cause.message}`);
      return undefined;
    }
  }
}

/**
 * Makes the objects of an assembly, which show as their bodies are meshed. What is damaged or lacking is a warning,
 * or the error if nothing else is there.
 */
export async function buildAssembly(
  model: Model,
  context: LoadContext,
  options: STEPOptions,
  roots: Product[],
  lacking: string | undefined,
): Promise<void> {
  const { nodes, bodies } = await survey(context, roots);
  const builder = new Builder(model, context, options, meshAhead(context, bodies));
  if (bodies.length > 0) await builder.build(roots, nodes);
  const faults = [...(lacking ? [lacking] : []), ...builder.faults.values()];
  if (builder.meshCount === 0)
    throw new Error(faults[0] ?? "it holds no solids or surfaces; export those, not curves alone");
  for (const fault of faults) context.warn(fault);
}
