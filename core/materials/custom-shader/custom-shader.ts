import type { BindGroupLayout, Device, Shader } from "../../../backends/device";
import { Component, type ComponentConfig } from "../../component/component";
import { callSafely } from "../../component/events";
import { type Kind, expected } from "../../component/kinds";
import { configKeys } from "../../component/options";
import { check } from "../../component/property";
import { component } from "../../component/registry";
import type { Draft } from "../../component/write-json";
import type { CustomProgram } from "../../store/types";
import type { GivenSources } from "./compile";
import type { Linked } from "./link";
import type { GivenSource } from "./sources";
import type { UniformBinding, UniformValues } from "./uniform-values";

export interface CustomShaderConfig extends ComponentConfig {
  /** WGSL with a `vertex` function, a `surface` function or both. */
  wgsl?: GivenSource;
  /** GLSL, in place of `wgsl`. A stage that is left out is the standard one. */
  vertex?: GivenSource;
  fragment?: GivenSource;
  /** Called once, when it has compiled. */
  init?: (shader: CustomShader) => void;
  /** Called before each frame, while a material has it. */
  update?: (shader: CustomShader) => void;
}

/** What lasts from one device to the next. */
interface Built {
  linked: Linked;
  layout: BindGroupLayout;
  values: UniformValues;
}

const source: Kind<unknown> = (value) =>
  (typeof value === "string" && value.trim()) || (value as Element).localName
    ? value
    : expected("a shader's text, a script tag's ID or a URL", value);

const callback: Kind<unknown> = (value) => (typeof value === "function" ? value : expected("a function", value));

const OPTIONS = { wgsl: source, vertex: source, fragment: source, init: callback, update: callback };

/**
 * A user's code within the standard shader, in WGSL or in CubicVR's GLSL, for a material's `shader`. Each source is
 * text, a script tag's ID or a URL. Once it is `ready()`, each uniform is a property with a `value`. Until then, and if
 * it does not compile, the material draws without it.
 *
 * ```ts
 * material.shader = new CustomShader(scene, {
 *   wgsl: `var<uniform> glow: vec3f;
 *     fn surface(given: Surface) -> Surface { var s = given; s.emissive = glow; return s; }`,
 *   init: (shader) => (shader.uniforms.glow.value = [1, 0.5, 0]),
 * });
 * ```
 */
@component("CustomShader")
@configKeys("wgsl", "vertex", "fragment", "init", "update")
export class CustomShader extends Component<CustomShaderConfig> {
  /** @internal Null while there is nothing to draw with. */
  declare _program: CustomProgram | null;
  declare private _config: CustomShaderConfig;
  declare private _building: Promise<Built | null>;
  declare private _values: UniformValues | undefined;
  declare private _language: Device["features"]["shaderLanguage"] | undefined;
  declare private _subscriptions: string[];
  declare private _hasStarted: boolean | undefined;
  /** Whether `update` has run in this task. */
  declare private _isUpdated: boolean | undefined;

  override init(cfg: CustomShaderConfig): void {
    super.init(cfg);
    this._program = null;
    this._subscriptions = [];
    this._config = { ...cfg };
    const checked = Object.entries(OPTIONS).map(([name, kind]) => {
      const value: unknown = Reflect.get(cfg, name);
      return value === undefined || value === null || check(this, name, kind, value);
    });
    if (!checked.every(Boolean)) return;
    if (Boolean(cfg.wgsl) === Boolean(cfg.vertex ?? cfg.fragment)) {
      return this.error(`needs either "wgsl", or GLSL as "vertex" and "fragment"`);
    }
    const { scene } = this;
    this._building = this._attempt(() => this._build(cfg));
    scene._track(this._building);
    this._subscriptions = [
      scene.on("backend", () => this._adopt(scene._device)),
      scene.on("tick", () => this._update()),
      scene.on("rendering", () => this._prepareFrame()),
    ];
  }

  /** Every uniform and texture by name, also one whose name a Component has a use for. Empty until the source is in. */
  get uniforms(): Readonly<Record<string, UniformBinding>> {
    return this._values?.bindings ?? {};
  }

  /** Whether it has compiled, and its uniforms are bound. */
  ready(): boolean {
    return this._program !== null;
  }

  /** The whole shader that the device runs, or null until `ready()`. `code` is WGSL, or GLSL by entry point. */
  getShader(): Shader | null {
    return this._program?.shader ?? null;
  }

  /** @internal One of its textures has changed. */
  override _changed(): void {
    if (!this._program || !this._values) return;
    this._program.textures = this._values.readTextures();
    this._program.version++;
    this._notifyDependents();
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    for (const name of ["wgsl", "vertex", "fragment"] as const) {
      const given = this._config[name];
      draft[name] = typeof given === "object" ? given?.textContent : given;
    }
  }

  /** @internal */
  override _dispose(): void {
    for (const subscription of this._subscriptions) this.scene.off(subscription);
    this._program = null;
    this._values?.releaseTextures();
  }

  private async _build(sources: GivenSources): Promise<Built> {
    const { linkSources, layoutOf, UniformValues } = await import("./compile");
    const linked = await linkSources(sources);
    const values = new UniformValues(this, linked.interface, (what) =>
      what === "textures" ? this._changed() : this._numbersChanged(),
    );
    if (!this.destroyed) this._bind(values);
    return { linked, layout: layoutOf(linked), values };
  }

  private _bind(values: UniformValues): void {
    this._values = values;
    for (const [name, value] of Object.entries(values.bindings)) {
      if (name in this) this.warn(`"${name}" means something else here, so set that uniform as uniforms.${name}.value`);
      else Object.defineProperty(this, name, { value, enumerable: true });
    }
  }

  /** Compiles for a device, unless the last one spoke the same language. */
  private _adopt(device: Device | null): void {
    const language = device?.features.shaderLanguage;
    if (!device || language === this._language) return;
    this._language = language;
    this._setProgram(null);
    const compiling = this._attempt(async () => {
      const built = await this._building;
      if (!built || this.destroyed) return;
      const shader = await (await import("./compile")).compile(built.linked, built.layout, device);
      if (!this.destroyed && this._language === language) this._start(shader, built);
    });
    this.scene._track(compiling);
  }

  private _start(shader: Shader, { linked, layout, values }: Built): void {
    const program: CustomProgram = {
      ...{ shader, layout, uniforms: values.bytes, textures: values.readTextures(), version: 0 },
      movesVertices: linked.movesVertices,
      castsOwnShadow: linked.castsOwnShadow,
      onError: (report) => {
        if (this._program !== program) return;
        this._setProgram(null);
        this.error(linked.explain(report).message);
      },
    };
    values.setProjection(this.scene.camera.projMatrix);
    this._setProgram(program);
    if (this._hasStarted) return;
    this._hasStarted = true;
    if (this._config.init) callSafely(this._config.init, this, this);
    this.fire("ready", this);
  }

  private _setProgram(program: CustomProgram | null): void {
    this._program = program;
    this._notifyDependents();
  }

  private _numbersChanged(): void {
    if (!this._program) return;
    this._program.version++;
    if (this._dependents?.size) this.scene.store.surfaceShapeChanged();
  }

  /** Runs on each tick, so that it can start a frame, and for a frame that a script has asked for in between. */
  private _update(): void {
    if (!this._program || !this._dependents?.size) return;
    if (this._config.update && !this._isUpdated) {
      this._isUpdated = true;
      queueMicrotask(() => (this._isUpdated = false));
      callSafely(this._config.update, this, this);
    }
    if (this._values?.refresh()) this._numbersChanged();
  }

  private _prepareFrame(): void {
    this._update();
    if (this._program && this._values?.setProjection(this.scene.camera.projMatrix)) this._program.version++;
  }

  private async _attempt<T>(work: () => Promise<T>): Promise<T | null> {
    try {
      return await work();
    } catch (error) {
      if (!this.destroyed) this.error((error as Error).message);
      return null;
    }
  }
}
