import { component } from "../../component/registry";
import type { Draft } from "../../component/write-json";
import type { MeshConfig } from "../../objects/mesh";
import { type FileFormat, FileModel, type FileModelConfig } from "../file-model";
import type { GLTFCamera } from "./cameras";
import type { GLTFAnimation } from "./motion/animation";

/** A node as the file has it. */
export interface GLTFNode {
  name?: string;
  mesh?: number;
  children?: number[];
  extras?: unknown;
}

/** What `handleNode` can ask for. */
export interface NodeActions {
  /** More config for the node's object. If that is a Group with an `id`, its meshes are "id.0", "id.1" and so on. */
  createObject?: MeshConfig;
}

export interface GLTFOptions {
  /** Which of the file's scenes to show. Its default one, if left out. */
  sceneIndex?: number;
  /** The name of the material variant to start with. */
  variant?: string | null;
  /** Called for each node, parents first. Unless it returns true, the node and all below it are left out. */
  handleNode?: (node: GLTFNode, actions: NodeActions) => unknown;
  /** Gives all meshes one LambertMaterial, and each its colour as `colorize` and `opacity`. No texture is loaded. */
  lambertMaterials?: boolean;
  /** Gives all meshes the scene's default material. */
  ignoreMaterials?: boolean;
  /** Leaves out the file's lights. */
  ignoreLights?: boolean;
  /** Whether the backs of triangles are drawn. As each material says, if left out. */
  backfaces?: boolean;
  /** The angle between two faces, in degrees, above which their common edge is drawn. 20 by default. */
  edgeThreshold?: number;
  /** Supplies the buffers that the file refers to, in place of fetching them. */
  loadBuffer?: (uri: string, ok: (bytes: ArrayBuffer | ArrayBufferView) => void, fail: (why: unknown) => void) => void;
}

export interface GLTFModelConfig extends FileModelConfig, GLTFOptions {
  /** False puts the load off until `loaded` is set. */
  loaded?: boolean;
}

/** What a file holds beside its objects. */
export interface GLTFContents {
  scenes: string[];
  cameras: GLTFCamera[];
  animations: GLTFAnimation[];
  variants: string[];
  showVariant(index: number): void;
}

/**
 * A Model from a .gltf or .glb file. Each node becomes an object, with the node's `name`, and its `extras` as `meta`.
 *
 * ```ts
 * const pump = new GLTFModel(scene, { src: "pump.glb", edges: true });
 * pump.on("loaded", () => pump.animations[0]?.play());
 * ```
 */
@component("GLTFModel")
export class GLTFModel extends FileModel<GLTFModelConfig> {
  /** @internal */
  static override readonly _format: FileFormat = {
    name: "glTF",
    importReader: async () => (await import("./read-gltf")).readGltf,
  };

  declare private _contents: GLTFContents | undefined;
  declare private _variant: string | undefined;
  declare private _isHeld: boolean;

  override init(cfg: GLTFModelConfig): void {
    this._isHeld = cfg.loaded === false;
    super.init(cfg);
  }

  /** A switch, not a status: false empties the model, and true loads `src` again. */
  get loaded(): boolean {
    return !this._isHeld;
  }

  set loaded(value: boolean) {
    if (this.destroyed || this._isHeld === (value === false)) return;
    this._isHeld = value === false;
    this._reload();
  }

  /** The names of the file's scenes, in the order that `sceneIndex` counts them. */
  get scenes(): readonly string[] {
    return this._contents?.scenes ?? [];
  }

  /** The viewpoints in the scene that is shown. */
  get cameras(): readonly GLTFCamera[] {
    return this._contents?.cameras ?? [];
  }

  /** None plays until it is told to. */
  get animations(): readonly GLTFAnimation[] {
    return this._contents?.animations ?? [];
  }

  /** The names of its sets of materials. */
  get variants(): readonly string[] {
    return this._contents?.variants ?? [];
  }

  /** The one of `variants` that it shows, or null for its usual materials. */
  get variant(): string | null {
    return this._variant ?? null;
  }

  set variant(name: string | null) {
    const index = name === null || name === undefined ? undefined : this.variants.indexOf(name);
    if (index === -1) {
      this.error(`has no variant "${name}"; it has ${JSON.stringify(this.variants)}`);
    } else {
      this._variant = name ?? undefined;
      this._contents?.showVariant(index ?? -1);
      this._announce("variant");
    }
  }

  override clear(): void {
    this._contents = this._variant = undefined;
    super.clear();
  }

  /** @internal */
  _adopt(contents: GLTFContents, variant: string | null | undefined): void {
    this._contents = contents;
    if (variant) this.variant = variant;
  }

  /** @internal */
  override _reload(): void {
    if (this._isHeld) this.clear();
    else super._reload();
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    super._writeJson(draft);
    if (draft.src) Object.assign(draft, { loaded: this._isHeld ? false : null, variant: this.variant });
  }

  /** @internal */
  override _dispose(): void {
    this._contents = undefined;
    super._dispose();
  }
}
