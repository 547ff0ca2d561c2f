import type { Backend, Device } from "../../backends/device";
import { type Movable, applyMotions, eventHandlerOf, hooks } from "../component/animation-hooks";
import type { SceneEvent, SceneEventConfig } from "../animation/scene-event";
import { Camera } from "../camera/camera";
import { type Tick, startTicking } from "../component/clock";
import type { Component, ComponentConfig } from "../component/component";
import { boolean, clamped, fraction, oneOf, positive } from "../component/kinds";
import { configKeys } from "../component/options";
import { check, property } from "../component/property";
import { component } from "../component/registry";
import { SharedComponents } from "../component/shared";
import type { Draft } from "../component/write-json";
import { Input } from "../controls/input";
import type { BoxGeometry } from "../geometry/box-geometry";
import type { EdgeMaterial } from "../materials/edge-material";
import type { EmphasisMaterial } from "../materials/emphasis-material";
import type { OutlineMaterial } from "../materials/outline-material";
import type { PhongMaterial } from "../materials/phong-material";
import { boxCenter } from "../math/bounds";
import type { Numbers } from "../math/types";
import type { FragmentCounts } from "../render/overdraw";
import { Store } from "../store/store";
import type { ToneMapping, Viewpoint } from "../store/types";
import { BoundaryBoxes } from "../objects/boundary-boxes";
import { type CustomPass, addPass } from "../canvas/added-pass";
import { Canvas } from "../canvas/canvas";
import { type ById, emptyMap } from "../objects/catalog";
import { addDefaultLights, builtIn } from "./defaults";
import { Directory } from "./directory";
import { Display, type Stats } from "../canvas/display";
import type { Streamed } from "../objects/detail";
import { Hierarchy } from "../objects/hierarchy";
import { type Mesh, STYLE_SLOTS } from "../objects/mesh";
import { type Hit, type PickMask, type PickParams, pick } from "../picking/pick";
import { pickAsync, pickRect } from "../picking/pick-on-gpu";
import { type BuiltIns, readBuiltIns, writeBuiltIns } from "../saving/saved-built-ins";
import type { RestoreViewOptions, RestoredView, SavedView, ViewPart } from "../saving/saved-view";
import { restoreView, saveView } from "../saving/saved-view";
import { Viewport } from "../canvas/viewport";

const SETTINGS = [
  "gammaInput",
  "gammaOutput",
  "gammaFactor",
  "toneMapping",
  "exposure",
  "ambientOcclusion",
  "occlusionCulling",
  "levelOfDetail",
  "frameBudget",
] as const;

export interface SceneConfig
  extends
    ComponentConfig,
    Partial<
      Pick<Scene, (typeof SETTINGS)[number] | "ticksPerRender" | "passes" | "clearEachPass" | "pixelRatio" | "samples">
    > {
  /** The element to draw on, or its ID. Without one, the scene makes a canvas that fills the page. */
  canvas?: HTMLCanvasElement | string;
  /** "auto", the default, is WebGPU where the browser has it and WebGL2 elsewhere. */
  backend?: Backend | "auto";
  /** Whether the page shows through where nothing is drawn. */
  transparent?: boolean;
  backgroundColor?: Numbers;
  backgroundImage?: string;
  /** False leaves out the three lights that a scene starts with. */
  defaultLights?: boolean;
  /** Properties for "camera", its projections, "viewport" and the default materials, as `json` gives them. */
  builtIns?: BuiltIns;
}

const allScenes = emptyMap<Scene>();

/** Every scene that has not been destroyed, by ID. */
export const scenes: ById<Scene> = allScenes;

const wholeCount = (value: unknown, holder: Component): number => Math.round(clamped(1)(value, holder));

/**
 * Everything that one canvas shows. It draws itself whenever something has changed, and is idle otherwise.
 * Components can be made, and picked, before the GPU is ready.
 *
 * ```ts
 * const scene = new Scene({ canvas: "view" });
 * new Mesh(scene, { geometry: new TorusGeometry(scene) });
 * await scene.whenRendered();
 * ```
 */
@component("Scene")
@configKeys("canvas", "backend", "transparent", "backgroundColor", "backgroundImage", "defaultLights", "builtIns")
export class Scene extends Directory<SceneConfig> {
  declare readonly canvas: Canvas;
  declare readonly viewport: Viewport;
  declare readonly camera: Camera;
  declare readonly input: Input;
  /** Resolves when there is a device to draw with, and rejects with the cause when there is none. */
  declare readonly ready: Promise<void>;
  /** Milliseconds since 1970. */
  declare readonly timeCreated: number;
  /** The number of models that are loading. */
  declare loading: number;

  /** What a mesh has when it is given none. */
  @builtIn declare readonly geometry: BoxGeometry;
  @builtIn declare readonly material: PhongMaterial;
  @builtIn declare readonly ghostMaterial: EmphasisMaterial;
  @builtIn declare readonly highlightMaterial: EmphasisMaterial;
  @builtIn declare readonly selectedMaterial: EmphasisMaterial;
  @builtIn declare readonly edgeMaterial: EdgeMaterial;
  @builtIn declare readonly outlineMaterial: OutlineMaterial;

  /** Draws on every so many ticks only. */
  @property(wholeCount, 1) declare ticksPerRender: number;
  /** How often it draws in a frame. `rendering` fires before each pass, to set the viewport and the camera for it. */
  @property(wholeCount, 1) declare passes: number;
  /** Whether the canvas is cleared before every pass, or only before the first. */
  @property(boolean, false) declare clearEachPass: boolean;
  /** Whether colour textures that name no encoding are taken to be gamma-encoded. */
  @property(boolean, true) declare gammaInput: boolean;
  /** Whether the picture is gamma-encoded, as a screen expects. */
  @property(boolean, true) declare gammaOutput: boolean;
  @property(positive, 2.2) declare gammaFactor: number;
  /** How light beyond white is shown: cut off, by Khronos PBR Neutral, or by ACES. */
  @property(oneOf("none", "neutral", "aces"), "none") declare toneMapping: ToneMapping;
  /** A factor for all light. */
  @property(clamped(0), 1) declare exposure: number;
  /** How much creases and corners are darkened, from 0, which costs nothing, to 1. `true` is 1. */
  @property((value, scene) => fraction(typeof value === "boolean" ? Number(value) : value, scene), 0)
  declare ambientOcclusion: number | boolean;
  /** Whether parts that others hide are left out. It does not change the picture. */
  @property(boolean, true) declare occlusionCulling: boolean;
  /** Whether parts are simplified as far as the screen cannot tell, and frames in motion may be drafts. */
  @property(boolean, true) declare levelOfDetail: boolean;
  /** The most pixels that the canvas has for each CSS pixel. Null is the screen's own, within the memory budget. */
  @property(positive, null) declare pixelRatio: number | null;
  /** The most samples for each pixel: 4 anti-aliases, and 1 does not. Null is 4 up to a 4K screen, and 1 beyond. */
  @property(wholeCount, null) declare samples: number | null;
  /** Milliseconds that a frame may take while the camera moves; the smallest parts wait until it rests. 0 is off. */
  @property(clamped(0), 0) declare frameBudget: number;

  /** @internal */
  declare readonly store: Store;
  /** @internal */
  declare _hierarchy: Hierarchy;
  /** @internal */
  declare _boxes: BoundaryBoxes;
  /** @internal */
  declare _display: Display;
  /** @internal */
  declare _shared: SharedComponents;
  /** @internal Work that will change the picture. These promises never reject. */
  declare _pending: Set<Promise<unknown>>;
  /** @internal The models that load their parts by view. */
  declare _streamed: Set<Streamed>;
  /** @internal Those that have been given a `motion`. */
  declare _movables: Set<Movable> | undefined;
  declare private _stopTicking: () => void;
  declare private _bounds: { version: number; box: Float64Array } | undefined;
  /** The camera and the other components that last as long as the scene. */
  declare private _fixtures: Set<Component>;

  /** @internal Whether it is only read, never drawn: it has no canvas, decodes no image and keeps off the console. */
  get _isHeadless(): boolean {
    return false;
  }

  /** @internal */
  override _join(_owner: Component | null, cfg: ComponentConfig): void {
    let id = cfg.id === undefined ? undefined : String(cfg.id);
    const isTaken = id !== undefined && id in allScenes;
    for (let n = 0; id === undefined || id in allScenes; n++) id = `scene${n}`;
    Object.assign(this, { scene: this, _key: id, _owner: null, store: new Store() });
    this._openDirectory();
    if (isTaken) this.error(`Another scene has the ID "${cfg.id}", so this one is "${id}"`);
  }

  override init(cfg: SceneConfig): void {
    super.init(cfg);
    const { canvas, transparent, backgroundColor, backgroundImage } = cfg;
    this._hierarchy = new Hierarchy(this);
    this._boxes = new BoundaryBoxes(this.store);
    this._shared = new SharedComponents();
    this._pending = new Set();
    this._streamed = new Set();
    this.loading = 0;
    this._changed();

    // In this order, since each reads the ones before it.
    const fixed = this as { -readonly [Name in keyof Scene]: Scene[Name] };
    fixed.timeCreated = Date.now();
    fixed.canvas = new Canvas(this, { canvas, transparent, backgroundColor, backgroundImage, isDefault: true });
    fixed.viewport = new Viewport(this, { id: "default.viewport", isDefault: true });
    fixed.camera = new Camera(this, { id: "default.camera", isDefault: true });
    fixed.input = new Input(this, { isDefault: true });
    this._fixtures = new Set(this._members.values());
    if (cfg.defaultLights !== false) addDefaultLights(this);

    const backend = check(this, "backend", oneOf("auto", "webgpu", "webgl2"), cfg.backend ?? "auto");
    this._display = new Display(this, backend ?? "auto");
    fixed.ready = this._display.connection.opening;
    allScenes[this.id] = this;
    this._startClock();
    if (cfg.builtIns) readBuiltIns(this, cfg.builtIns);
  }

  /** The backend in use, or null before `ready`. The `backend` event tells when it changes. */
  get backend(): Backend | null {
    return this._display.connection.backend;
  }

  /** Why "auto" did not end on WebGPU, or null. */
  get fallbackReason(): string | null {
    return this._display.connection.fallbackReason;
  }

  get stats(): Stats {
    return this._display.stats;
  }

  override get aabb(): Float64Array {
    this._hierarchy.flush();
    const version = this.store.boundsVersion;
    if (this._bounds?.version !== version) this._bounds = { version, box: this.store.computeBounds() };
    return this._bounds.box.slice();
  }

  /** The middle of `aabb`. */
  get center(): Float64Array {
    return boxCenter(this.aabb);
  }

  /** Records and submits a frame now: if anything has changed, or in any case when forced. */
  render(forceRender = false): void {
    this._flush();
    if (forceRender || this._display.isStale) this._display.scheduler.draw({ isResting: false, canWait: false });
  }

  /** Resolves when all changes so far are on the canvas, exactly, with every texture and level of detail in. */
  whenRendered(): Promise<void> {
    return this._display.whenRendered();
  }

  /** Resolves when the GPU has finished the frames submitted so far. It draws nothing. */
  async whenIdle(): Promise<void> {
    await this._device?.whenIdle();
  }

  /** The passes of the last frame as text, a line each, with what they read and write. */
  describeFrame(): string {
    return this._display.renderer?.describe() ?? "";
  }

  /** Adds a pass of your own to every frame, and returns a function that removes it. It throws if `pass` is malformed. */
  addPass(pass: CustomPass): () => void {
    return addPass(this, pass);
  }

  /** Finds the nearest mesh at a position on the canvas or along a ray, and fires `picked` on it. It needs no GPU. */
  pick(params: PickParams): Hit | null {
    return pick(this, params);
  }

  /** Like `pick`, but the GPU finds the mesh. */
  pickAsync(params: PickParams): Promise<Hit | null> {
    return pickAsync(this, params);
  }

  /** The pickable meshes that show within `[x0, y0, x1, y1]` on the canvas. */
  pickRect(rectangle: ArrayLike<number>, mask: PickMask = {}): Promise<Mesh[]> {
    return pickRect(this, rectangle, mask);
  }

  /** The camera, the cuts, the measurements and the state of every object, as plain data for `restoreView`. */
  saveView(): SavedView;
  saveView(parts: readonly ViewPart[]): Partial<SavedView>;
  saveView(parts?: readonly ViewPart[]): Partial<SavedView> {
    return saveView(this, parts);
  }

  /** Takes a view or its JSON text. It throws, and changes nothing, if that is malformed or of a newer version. */
  restoreView(view: Partial<SavedView> | string, options: RestoreViewOptions = {}): RestoredView {
    return restoreView(this, view, options);
  }

  /** Poses every object, camera and light that has a `motion`, as it is at a time. */
  evaluate(time: number): void {
    applyMotions(this._movables, time);
  }

  /** Adds an event that belongs to no object. */
  addEvent(event: SceneEvent | SceneEventConfig): SceneEvent {
    return eventHandlerOf(this).addEvent(event);
  }

  /** Updates all SceneEvents to a time in seconds. Until it is first called, the scene does so itself on each tick. */
  runEvents(time: number): void {
    hooks.runEvents?.(this, time);
  }

  /** Gives back a component that `create` shared. It is destroyed when all who took it have. */
  putSharedComponent(shared: Component): void {
    if (!this._shared.put(shared) && !shared.destroyed) this.warn(`"${shared.id}" is not a shared component`);
  }

  /** Destroys all that was added to the scene, and restores the default lights and materials. */
  override clear(): void {
    this._destroyAll([...this._members.values()].filter((each) => !this._fixtures.has(each)));
    if (!this.destroyed) addDefaultLights(this);
  }

  /** Destroys all lights, the default ones too. */
  clearLights(): void {
    this._destroyAll(Object.values(this.lights));
  }

  clearClips(): void {
    this._destroyAll(Object.values(this.clips));
  }

  /** @internal */
  get _device(): Device | null {
    return this._display?.device ?? null;
  }

  /** @internal Makes `whenRendered` wait for something that will change the picture. */
  _track(work: Promise<unknown>): void {
    const forget = (): boolean => this._pending.delete(settled);
    const settled: Promise<unknown> = work.then(forget, forget);
    this._pending.add(settled);
  }

  /** @internal The overdraw of the present view, for a profile. */
  countFragments(): Promise<FragmentCounts | null> {
    this._flush();
    return this._display.countFragments();
  }

  /** @internal Draws a frame now, with no corner cut. */
  _renderExact({ opaqueOnly = false } = {}): void {
    this._flush();
    this._display.drawSnapshot(opaqueOnly);
  }

  /** @internal Brings the store up to date with the components. */
  _flush(): void {
    if (this.destroyed) return;
    this.canvas._measure();
    this._hierarchy.flush();
    for (const model of this._streamed) model.update();
    this._boxes.flush();
    for (const [name, slot] of STYLE_SLOTS) this.store.setDefaultStyle(slot, this[name]._row);
  }

  /** @internal */
  _viewpoint(): Viewpoint {
    const { viewMatrix, projMatrix } = this.camera;
    return { viewFromWorld: viewMatrix, clipFromView: projMatrix, viewport: this.viewport._fromTop() };
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    const { transparent, backgroundColor, backgroundImage } = this.canvas;
    if (/^scene\d+$|^default\.scene$/.test(this.id)) draft.id = null;
    Object.assign(draft, { transparent: transparent || null, backgroundColor, backgroundImage });
    Object.assign(draft, { defaultLights: false, builtIns: writeBuiltIns(this) });
  }

  /** @internal */
  override _contained(): Component[] {
    return [...this._members.values()].filter((each) => !each.isDefault || each.id in this.lights);
  }

  /** @internal */
  override _changed(): void {
    for (const name of SETTINGS) Reflect.set(this.store.settings, name, this[name]);
    this.store.changed();
  }

  /** @internal */
  override _dispose(): void {
    this._stopTicking();
    this._display.destroy();
    this.clear();
    this._destroyAll([...this._fixtures].reverse());
    delete allScenes[this.id];
  }

  private _destroyAll(components: Component[]): void {
    // Meshes first, so that none falls back on a default as its geometry or material goes.
    for (const each of components) if ("_geometry" in each) each.destroy();
    for (const each of components) each.destroy();
  }

  private _startClock(): void {
    let prevTime: number | undefined;
    let ticks = 0;
    this._stopTicking = startTicking((time) => {
      prevTime ??= time;
      const tick: Tick = { sceneId: this.id, startTime: this.timeCreated, time, prevTime, deltaTime: time - prevTime };
      prevTime = time;
      this.fire("tick", tick, true);
      this._flush();
      if (++ticks % this.ticksPerRender === 0) this._display.tick(performance.now());
    });
  }
}
