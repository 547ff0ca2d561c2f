/** Loads the files of a conversion one after another, each into a scene that ends as soon as it has been copied. */
import { Component } from "../component/component";
import { FileModel } from "../loaders/file-model";
import { joinMap } from "../loaders/ifc/shared-map";
import type { Georeference } from "../loaders/ifc/types";
import { loadModel } from "../loaders/load-model";
import { inverseMat4, mat4, mulMat4 } from "../math/matrix";
import { withFullDetail } from "../objects/detail";
import { Mesh } from "../objects/mesh";
import { Model } from "../objects/model";
import type { SceneObject } from "../objects/scene-object";
import type { PropertyWriter } from "../query/parquet/write-properties";
import { Scene } from "../scene/scene";
import { TiledModel } from "../tiles/tiled-model";
import type { Assembly } from "./assembly";
import { EqualShapes } from "./equal-shapes";
import type { Job } from "./job";
import { idOf, inPreOrder, lossesOf, sourcesOf } from "./model-facts";
import { type ConvertInput, usualTolerance } from "./options";
import { diagonalOf } from "./part-table";
import { PartReader } from "./read-parts";

/** Of reading a file: loading it. The rest is copying it. */
const LOADING_SHARE = 0.75;

class HeadlessScene extends Scene {
  /** @internal */
  override get _isHeadless(): boolean {
    return true;
  }
}

type Progress = (share: number, file: string) => void;

class SourceReader {
  /** Holds the files' places on the map, which outlast their own scenes. */
  readonly site = new HeadlessScene({ defaultLights: false });
  private readonly equalShapes: EqualShapes;
  /** How often each ID has been asked for. Those of a single file cannot clash. */
  private readonly idCounts = new Map<string, number>();

  constructor(
    private readonly assembly: Assembly,
    private readonly properties: PropertyWriter,
    private readonly job: Job,
    private readonly fileCount: number,
  ) {
    this.equalShapes = new EqualShapes(assembly.shapes);
  }

  async read(input: ConvertInput | Model, index: number): Promise<void> {
    const { job } = this;
    const progress = (share: number, file: string | null): void =>
      job.progress("reading", (index + share) / this.fileCount, file);
    const copying = (share: number, file: string): void => progress(LOADING_SHARE + share * (1 - LOADING_SHARE), file);
    if (input instanceof Model) return this.copyInFull(input, null, copying);

    const { source, ...options } = input;
    const scene = new HeadlessScene({ defaultLights: false });
    for (const level of ["warn", "error"]) scene.on(level, (line: string) => job.warn(line.replace(/^.*?\]: /, "")));
    try {
      const model = await loadModel(scene, source, {
        ...options,
        id: "model",
        signal: job.options.signal,
        onProgress: ({ fraction, file }) => progress(fraction * LOADING_SHARE, file),
      });
      await this.copyInFull(model, await this.placementOf(model), copying);
    } finally {
      scene.destroy();
    }
  }

  /** What lines a file up with those before it, as it would be in one scene with them. */
  private async placementOf(model: Model): Promise<Float64Array | null> {
    const georeference = (sourcesOf(model)[0].georeference ?? null) as Georeference | null;
    const warn = (message: string): void => this.job.warn(`${model.name}: ${message}`);
    const alignment = await joinMap(new Component(this.site), Promise.resolve(georeference), warn);
    // A model is lined up in its own coordinates, before it is placed.
    const placed = mat4(model.worldMatrix);
    return alignment && mulMat4(mulMat4(placed, alignment, mat4()), inverseMat4(placed), mat4());
  }

  private async copyInFull(model: Model, placement: Float64Array | null, progress: Progress): Promise<void> {
    const { scene } = model;
    if (model.destroyed) throw new Error(`the model "${model.id}" has been destroyed; convert its file instead`);
    if (model instanceof FileModel) await model.whenLoaded();
    if (!(model instanceof TiledModel)) return this.copy(model, placement, progress);
    if (!model._converted)
      throw new Error(`${model.name}: it is another tool's 3D Tiles; loadModel streams it as it is`);
    await withFullDetail(scene, [model], async () => {
      // Its materials get their maps as the images arrive.
      await Promise.all(scene._pending);
      await this.copy(model, placement, progress);
    });
  }

  private async copy(model: Model, placement: Float64Array | null, progress: Progress): Promise<void> {
    const { assembly, job } = this;
    const { instancing = "content", tolerance = usualTolerance(diagonalOf(model.aabb)), signal } = job.options;
    const name = model.name ?? model.id;
    assembly.name ||= name;
    const objects = inPreOrder(this.fileCount > 1 ? [model] : model.children);
    for (const loss of lossesOf(model, objects)) {
      job.lost.add(loss);
      job.warn(`${name}: its ${loss} are left out of the converted model`);
    }
    const firstRow = assembly.objects.count;
    const root = this.fileCount > 1 ? firstRow : -1;
    for (const source of sourcesOf(model)) assembly.sources.push({ ...source, root: root + 1 + source.root });

    const parts = new PartReader(assembly, this.equalShapes, instancing, tolerance, model);
    const copyAll = async (): Promise<void> => {
      const rows = new Map<SceneObject | null, number>();
      for (const [index, object] of objects.entries()) {
        this.addRow(object, rows.get(object.parent) ?? -1, object === model ? name : idOf(object, model));
        if (object instanceof Mesh) parts.add(object, firstRow + index, placement);
        if (object.numChildren > 0) rows.set(object, firstRow + index);
        progress(index / objects.length, name);
        await job.pace();
      }
    };
    await Promise.all([this.properties.add(objects, firstRow, signal), copyAll()]);
  }

  private addRow(object: SceneObject, parent: number, id: string | null): void {
    const { objects } = this.assembly;
    objects.parents.push(parent);
    objects.ids.push(id !== null && this.fileCount > 1 ? this.freeId(id) : id);
    objects.names.push(object.name);
    objects.guids.push(object.guid);
    objects.classes.push(object.entityType);
    objects.areVisible.push(object.visible);
    objects.areCollidable.push(object.collidable);
  }

  /** The ID itself, or else "id~2" and so on, as within one file. */
  private freeId(wanted: string): string {
    const { idCounts } = this;
    let id = wanted;
    while (idCounts.has(id)) {
      const count = (idCounts.get(wanted) as number) + 1;
      idCounts.set(wanted, count);
      id = `${wanted}~${count}`;
    }
    idCounts.set(id, 1);
    return id;
  }
}

export async function readSources(
  inputs: readonly (ConvertInput | Model)[],
  assembly: Assembly,
  properties: PropertyWriter,
  job: Job,
): Promise<void> {
  const reader = new SourceReader(assembly, properties, job, inputs.length);
  try {
    for (const [index, input] of inputs.entries()) await reader.read(input, index);
  } finally {
    reader.site.destroy();
  }
}
