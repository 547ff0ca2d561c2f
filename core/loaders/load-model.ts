import { describeValue } from "../component/kinds";
import type { Model } from "../objects/model";
import { Scene } from "../scene/scene";
import type { TiledOptions } from "../tiles/tiled-model";
import type { ThreeMFOptions } from "./3mf/3mf-model";
import { detectFormat, formatOfName } from "./detect-format";
import type { FileFormat, FileModel, FileModelConfig, Reader } from "./file-model";
import type { Format } from "./formats";
import type { GLTFOptions } from "./gltf/gltf-model";
import type { IFCOptions } from "./ifc/ifc-model";
import { Load } from "./load";
import type { LoadContext } from "./load-context";
import type { OBJOptions } from "./obj/obj-model";
import type { PLYOptions } from "./ply/ply-model";
import type { ModelSource } from "./source";
import type { STEPOptions } from "./step/step-model";
import type { STLOptions } from "./stl/stl-model";

/** The options of a load, the config of the Model, and the options of each format, which the others pass over. */
export type LoadModelOptions = Omit<FileModelConfig, "src"> &
  GLTFOptions &
  IFCOptions &
  OBJOptions &
  STEPOptions &
  STLOptions &
  PLYOptions &
  ThreeMFOptions &
  TiledOptions;

interface ModelClass {
  new (scene: Scene, cfg: LoadModelOptions): FileModel;
  readonly _format: FileFormat;
}

/** Apart from `FORMATS`, so that an application that bundles one of these classes does not get the others. */
const MODEL_CLASSES: Record<Format, () => Promise<ModelClass>> = {
  glTF: async () => (await import("./gltf/gltf-model")).GLTFModel,
  IFC: async () => (await import("./ifc/ifc-model")).IFCModel,
  OBJ: async () => (await import("./obj/obj-model")).OBJModel,
  "3MF": async () => (await import("./3mf/3mf-model")).ThreeMFModel,
  "3D Tiles": async () => (await import("../tiles/tiled-model")).TiledModel,
  PLY: async () => (await import("./ply/ply-model")).PLYModel,
  STEP: async () => (await import("./step/step-model")).STEPModel,
  IGES: async () => (await import("./step/step-model")).IGESModel,
  STL: async () => (await import("./stl/stl-model")).STLModel,
};

interface FormatCode {
  type: ModelClass;
  read: Reader;
}

/** Imports under way. Loads share them, since some module loaders hand a second importer a half-evaluated module. */
const importing = new Map<Format, Promise<FormatCode>>();

function importFormat(format: Format): Promise<FormatCode> {
  const start = async (): Promise<FormatCode> => {
    const type = await MODEL_CLASSES[format]();
    return { type, read: await type._format.importReader() };
  };
  const code = importing.get(format) ?? start().finally(() => importing.delete(format));
  importing.set(format, code);
  return code;
}

/**
 * Loads a file of any of the `modelFormats`, telling which from its content. Parts show as they are built.
 * It rejects with an Error that names the file and the cause, and then leaves the scene as it was.
 *
 * ```ts
 * const model = await loadModel(scene, "pump.glb", { id: "pump", onProgress: ({ fraction }) => show(fraction) });
 * ```
 */
export async function loadModel(scene: Scene, source: ModelSource, options: LoadModelOptions = {}): Promise<Model> {
  if (!(scene instanceof Scene)) {
    throw new TypeError(`loadModel needs a Scene first, not ${describeValue(scene)}; call loadModel(scene, source)`);
  }
  const load = new Load(scene, { options });
  let model: FileModel | undefined;
  const work = async (context: LoadContext): Promise<Model> => {
    const opened = context.open(source);
    // The name is only a guess, but a good one lets the reader's code download beside the file.
    const likely = formatOfName(context.file.name);
    if (likely) importFormat(likely).catch(() => {});
    await opened;
    const { name, bytes } = context.file;
    const { type, read } = await context.wait(importFormat(detectFormat(name, bytes)));
    model = new type(scene, { name, ...options, ...{ src: null } });
    model._src = typeof source === "string" ? source : null;
    model._own(load);
    context.reporter = model;
    await read(model, context, options as never);
    return model;
  };
  const loaded = await load.run(work, () => model?.destroy());
  loaded.fire("loaded", true, true);
  return loaded;
}
