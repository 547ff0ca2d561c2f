/** Loads the files of a conversion one after another, each into a scene that ends as soon as it has been copied. */
import { Component } from "../component/component";
import { Light } from "../lights/light";
import type { FileModel } from "../loaders/file-model";
import { GLTFModel } from "../loaders/gltf/gltf-model";
import { IFCModel } from "../loaders/ifc/ifc-model";
import { joinMap } from "../loaders/ifc/shared-map";
import { loadModel } from "../loaders/load-model";
import { inverseMat4, mat4, mulMat4 } from "../math/matrix";
import { Mesh } from "../objects/mesh";
import type { Model } from "../objects/model";
import type { SceneObject } from "../objects/scene-object";
import type { PropertyWriter } from "../query/parquet/write-properties";
import { Scene } from "../scene/scene";
import type { Assembly } from "./assembly";
import { EqualShapes } from "./equal-shapes";
import type { Job } from "./job";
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

/** What a model has beside its parts, their looks and their properties. */
function lossesOf(model: Model): Set<string> {
  const losses = new Set<string>();
  if (model instanceof GLTFModel) {
    if (model.animations.length > 0) losses.add("animations");
    if (model.cameras.length > 0) losses.add("cameras");
    if (model.variants.length > 0) losses.add("material variants");
    if (model.scenes.length > 1) losses.add("other scenes");
  }
  model.iterate((owned) => owned instanceof Light && losses.add("lights"));
  return losses;
}

/** Parents first, and children in their order. */
function inPreOrder(roots: readonly SceneObject[]): SceneObject[] {
  const objects: SceneObject[] = [];
  const waiting = roots.toReversed();
  for (let object; (object = waiting.pop());) {
    objects.push(object);
    for (let i = object.children.length - 1; i >= 0; i--) waiting.push(object.children[i]);
  }
  return objects;
}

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

  async read({ source, ...options }: ConvertInput, index: number): Promise<void> {
    const { job } = this;
    const scene = new HeadlessScene({ defaultLights: false });
    for (const level of ["warn", "error"]) scene.on(level, (line: string) => job.warn(line.replace(/^.*?\]: /, "")));
    const progress = (share: number, file: string | null): void =>
      job.progress("reading", (index + share) / this.fileCount, file);
    try {
      const model = await loadModel(scene, source, {
        ...options,
        id: "model",
        signal: job.options.signal,
        onProgress: ({ fraction, file }) => progress(fraction * LOADING_SHARE, file),
      });
      for (const loss of lossesOf(model)) {
        job.lost.add(loss);
        job.warn(`${model.name}: its ${loss} are left out, since a converted model has none`);
      }
      await this.copy(model, (share) => progress(LOADING_SHARE + share * (1 - LOADING_SHARE), model.name));
    } finally {
      scene.destroy();
    }
  }

  private async copy(model: Model, progress: (share: number) => void): Promise<void> {
    const { assembly, job } = this;
    const { instancing = "content", tolerance = usualTolerance(diagonalOf(model.aabb)), signal } = job.options;
    const name = model.name ?? "model";
    const format = (model.constructor as typeof FileModel)._format.name;
    if (format === "3D Tiles") throw new Error(`${name}: it is 3D Tiles already; open it with loadModel as it is`);
    const firstRow = assembly.objects.count;
    const session = model instanceof IFCModel ? model._session : undefined;
    const georeference = session?.georeference ?? undefined;
    const root = this.fileCount > 1 ? firstRow : -1;
    assembly.sources.push({ name, format, root, schema: session?.schema, georeference });

    const warn = (message: string): void => job.warn(`${name}: ${message}`);
    const alignment = await joinMap(new Component(this.site), Promise.resolve(georeference ?? null), warn);
    // A model is lined up in its own coordinates, before it is placed.
    const placed = mat4(model.worldMatrix);
    const placement = alignment && mulMat4(mulMat4(placed, alignment, mat4()), inverseMat4(placed));

    const objects = inPreOrder(root < 0 ? model.children : [model]);
    const parts = new PartReader(assembly, this.equalShapes, instancing, tolerance, model);
    const copyAll = async (): Promise<void> => {
      const rows = new Map<SceneObject | null, number>();
      for (const [index, object] of objects.entries()) {
        this.addRow(object, rows.get(object.parent) ?? -1, object === model ? name : idOf(object));
        if (object instanceof Mesh) parts.add(object, firstRow + index, placement);
        if (object.numChildren > 0) rows.set(object, firstRow + index);
        progress(index / objects.length);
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

/** Null for one that the scene made up. */
function idOf({ _key: key }: SceneObject): string | null {
  return typeof key === "number" ? null : key.replace(/^model#/, "");
}

export async function readSources(
  inputs: readonly ConvertInput[],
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
