import workerUrl from "worker:./simplify.worker.ts";
import { type Thread, startThread } from "../../backends/thread";
import { type Batch, isFaces, isUnbounded } from "../store/batch";
import type { Shape, ShapeLevel } from "../store/shape";
import type { Store } from "../store/store";
import { isWorthSimplifying, meshOf } from "./meshes";
import type { Mesh } from "./simplify";

/** A smaller scene is drawn at full detail on any device. */
const LEAST_SCENE_TRIANGLES = 20_000;

/** Copying a job for the worker holds the page for a few milliseconds at these sizes. */
const JOB_INDICES = 300_000;
const JOB_SHAPES = 500;

const NO_LEVELS: readonly ShapeLevel[] = [];

/** Gives a store's shapes their levels of detail, in a worker that lives only while there is work. */
export class LevelBuilder {
  /** Set while levels are being made. It never rejects. */
  working: Promise<void> | null = null;
  private worker: Thread | null = null;
  private job: { resolve(levels: ShapeLevel[][] | null): void; reject(error: Error): void } | null = null;
  /** What each batch's `edits` were when all its shapes had been seen to. */
  private readonly done = new WeakMap<Batch, number>();
  private isOff = false;

  /** @param onFailure Hears why no levels can be made. The scene is then drawn at full detail. */
  constructor(
    private readonly store: Store,
    private readonly onFailure: (message: string) => void,
  ) {}

  /** Starts on the shapes that have no levels yet. The store hears of a change when it has finished. */
  start(): void {
    const { batching, settings } = this.store;
    if (this.working || this.isOff || !settings.levelOfDetail || batching.triangleCount < LEAST_SCENE_TRIANGLES) return;
    const batches = batching.batches.filter((batch) => this.done.get(batch) !== batch.edits);
    if (batches.length > 0) this.working = this.build(batches).finally(() => (this.working = null));
  }

  destroy(): void {
    this.isOff = true;
    this.job?.resolve(null);
  }

  private async build(batches: Batch[]): Promise<void> {
    let hasMadeAny = false;
    try {
      for (const batch of batches) {
        this.done.set(batch, batch.edits);
        const shapes = this.shapesOf(batch);
        for (const job of jobsOf(shapes.filter((shape) => !shape.levels))) {
          const versions = job.map((shape) => shape.version);
          const results = await this.run(job.map(meshOf));
          if (!results) return;
          job.forEach((shape, i) => {
            if (shape.version === versions[i]) shape.levels = results[i].length > 0 ? results[i] : NO_LEVELS;
          });
        }
        if (!batch.hasStaleLevels && !shapes.some((shape) => shape.levels?.length)) continue;
        batch.hasStaleLevels = false;
        batch.levelsVersion++;
        hasMadeAny = true;
      }
      if (hasMadeAny) this.store.surfaceShapeChanged();
    } catch (error) {
      this.isOff = true;
      this.onFailure(`Levels of detail cannot be made, so all is drawn at full detail: ${(error as Error).message}`);
    } finally {
      this.worker?.end();
      this.worker = this.job = null;
    }
  }

  private shapesOf(batch: Batch): Shape[] {
    const shapes = new Set<Shape>();
    if (!isFaces(batch) || isUnbounded(batch)) return [];
    for (const row of batch.rows) {
      const shape = this.store.objects.shapes[row];
      if (shape && isWorthSimplifying(shape)) shapes.add(shape);
    }
    return [...shapes];
  }

  /** Resolves to null if it is destroyed first. */
  private run(meshes: Mesh[]): Promise<ShapeLevel[][] | null> {
    return new Promise((resolve, reject) => {
      if (this.isOff) return resolve(null);
      this.job = { resolve, reject };
      this.worker ??= startThread<ShapeLevel[][] | string>(
        workerUrl,
        (answer) => (typeof answer === "string" ? this.job?.reject(new Error(answer)) : this.job?.resolve(answer)),
        (cause) => this.job?.reject(new Error(cause || `the worker ${workerUrl} did not start`)),
      );
      const arrays = meshes.flatMap(({ positions, indices, normals, painted }) => [
        positions,
        indices,
        normals,
        ...painted,
      ]);
      this.worker.post(
        meshes,
        arrays.flatMap((array) => array?.buffer ?? []),
      );
    });
  }
}

function* jobsOf(shapes: Shape[]): Generator<Shape[]> {
  for (let start = 0, end = 0; start < shapes.length; start = end) {
    for (let indices = 0; end < shapes.length && indices < JOB_INDICES && end - start < JOB_SHAPES; end++)
      indices += shapes[end].indices.length;
    yield shapes.slice(start, end);
  }
}
