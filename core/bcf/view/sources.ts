/** The IFC files in a scene, and the coordinates that each has in its file. */
import type { IFCModel } from "../../loaders/ifc/ifc-model";
import {
  identityMat4,
  inverseMat4,
  mat4,
  mulMat4,
  normalMat4,
  transformPoint3,
  transformVec3,
} from "../../math/matrix";
import { lenVec3, normalizeVec3 } from "../../math/vector";
import type { Model } from "../../objects/model";
import type { SceneObject } from "../../objects/scene-object";
import type { Scene } from "../../scene/scene";
import type { TiledModel } from "../../tiles/tiled-model";
import type { BCFFile } from "../types";

const Y_UP_FROM_Z_UP = [1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1];

/** An IFC model, or one of the files that a model was converted from. */
interface Source {
  file: BCFFile;
  /** All that came from the file is below it. */
  root: SceneObject;
  /** From the file's coordinates, once those have Y up. */
  worldFromFile: Float64Array;
}

/** What was done to a file's shapes to line them up with other files on a map: on loading, and before that on converting. */
function alignmentOf(model: Model, root: SceneObject): Float64Array {
  const tiled = model as TiledModel;
  const onLoading: Float64Array = (model as IFCModel)._session?.alignment ?? tiled._alignment ?? identityMat4();
  const sources = tiled._converted?.sources ?? [];
  const own = sources.find((source) => source.root === tiled._rowOf(root))?.georeference;
  const first = sources.find(
    ({ georeference: other }) => other && (!other.code || !own?.code || other.code === own.code),
  );
  if (!own || !first?.georeference) return onLoading;
  const onConverting = mulMat4(inverseMat4(first.georeference.mapFromModel, mat4()), own.mapFromModel, mat4());
  return mulMat4(onLoading, onConverting, mat4());
}

/** A large converted model shows before the table of its objects has come. */
export async function whenObjectsKnown(scene: Scene): Promise<void> {
  const converted = (Object.values(scene.models) as TiledModel[]).filter((model) => model._converted);
  await Promise.all(converted.map((model) => model.whenLoaded()));
}

export async function listFiles(scene: Scene): Promise<BCFFile[]> {
  await whenObjectsKnown(scene);
  return sourcesOf(scene).map(({ file }) => file);
}

function sourcesOf(scene: Scene): Source[] {
  return Object.values(scene.models).flatMap((model) =>
    Object.values(model.entityTypes.IfcProject ?? {}).map((project) => {
      const root = project.parent ?? model;
      const file = { name: root.name ?? undefined, ifcProject: project.guid ?? undefined };
      return { file, root, worldFromFile: mulMat4(root.worldMatrix, alignmentOf(model, root), mat4()) };
    }),
  );
}

const stemOf = (name = ""): string => name.replace(/^.*[\\/]|\.\w+$/g, "").toLowerCase();

/** The sources that a topic's file stands for. Its name counts first, since the files of one project share its ID. */
function sourcesFor({ name, ifcProject }: BCFFile, sources: Source[]): Source[] {
  const named = sources.filter(({ file }) => name && stemOf(file.name) === stemOf(name));
  return named.length > 0 ? named : sources.filter(({ file }) => ifcProject && file.ifcProject === ifcProject);
}

/** What a topic is not about. That is only known if all of its files are open: one may have been renamed. */
export function rootsOutside(scene: Scene, files: readonly BCFFile[] = []): SceneObject[] {
  const sources = sourcesOf(scene);
  const matches = files.map((file) => sourcesFor(file, sources));
  if (files.length === 0 || matches.some(({ length }) => length === 0)) return [];
  return sources.filter((source) => !matches.flat().includes(source)).map(({ root }) => root);
}

/** Takes places from one space to another. */
export class Mapping {
  constructor(private readonly matrix: Float64Array) {}

  /** From BCF's coordinates to the world's. Without an IFC model, those are the world's with Z up. */
  static toWorld(scene: Scene, files: readonly BCFFile[] = []): Mapping {
    const sources = sourcesOf(scene);
    const source = files.flatMap((file) => sourcesFor(file, sources))[0] ?? sources[0];
    return new Mapping(mulMat4(source?.worldFromFile ?? identityMat4(), Y_UP_FROM_Z_UP, mat4()));
  }

  get inverse(): Mapping {
    return new Mapping(inverseMat4(this.matrix, mat4()));
  }

  point(point: ArrayLike<number>): number[] {
    return plain(transformPoint3(this.matrix, Array.from(point)));
  }

  /** This and `normal` have a length of 1. */
  direction(direction: ArrayLike<number>): number[] {
    return plain(normalizeVec3(transformVec3(this.matrix, Array.from(direction))));
  }

  normal(normal: ArrayLike<number>): number[] {
    return plain(normalizeVec3(transformVec3(normalMat4(this.matrix), Array.from(normal))));
  }

  /** A length that lies along a direction. */
  length(length: number, along: ArrayLike<number>): number {
    return length * lenVec3(transformVec3(this.matrix, normalizeVec3(Float64Array.from(along))));
  }
}

/** Adding 0 turns -0 into 0, which is what a file gives back. */
function plain(vector: Float64Array): number[] {
  return Array.from(vector, (x) => x + 0);
}
