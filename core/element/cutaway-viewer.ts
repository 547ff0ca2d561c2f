import type { Backend } from "../../backends/device";
import { CameraControl } from "../controls/camera-control";
import type { LoadProgress } from "../loaders/load-context";
import { loadModel } from "../loaders/load-model";
import type { Model } from "../objects/model";
import type { Hit } from "../picking/pick";
import { Scene } from "../scene/scene";
import type { SceneObject } from "../objects/scene-object";
import { partOf } from "../tools/parts";
import { Studio } from "../tools/studio";

/** A hit, and the part that its mesh belongs to. */
export interface ViewerPick extends Hit {
  part: SceneObject;
}

/** The `detail` of each of the element's events. */
export interface ViewerEvents {
  progress: LoadProgress;
  load: { model: Model };
  error: { message: string; error: Error };
  /** Null for a click on nothing. */
  pick: ViewerPick | null;
}

const CSS = `
:host { display: block; position: relative; aspect-ratio: 4 / 3; overflow: hidden; }
:host([hidden]) { display: none; }
canvas { position: absolute; inset: 0; width: 100%; height: 100%; outline-offset: -2px; }
p { position: absolute; inset: auto 0 0; margin: 0; padding: 8px 12px; color: #fff; background: #a4262c; }
p:empty { display: none; }`;

/** On a server there is no HTMLElement, and importing this must still work. */
const Base: typeof HTMLElement = globalThis.HTMLElement ?? class {};

/**
 * One tag for a fitted model that the user can turn. It holds a Scene while it is in a page, and frees it on removal.
 * Its attributes are `src`, `alt`, `backend`, `edges` and `effects`; ViewerEvents lists its events.
 *
 * ```html
 * <cutaway-viewer src="pump.glb" alt="A pump" edges></cutaway-viewer>
 * ```
 */
export class CutawayViewer extends Base {
  static readonly observedAttributes = ["src", "alt", "backend", "edges", "effects"];

  #parts: { scene: Scene; studio: Studio; message: HTMLElement } | null = null;
  #model: Model | null = null;
  #loading: AbortController | undefined;
  readonly #root = this.attachShadow({ mode: "open" });

  constructor() {
    super();
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(CSS);
    this.#root.adoptedStyleSheets = [sheet];
  }

  /** The URL of the model. The one that shows stays until the next has loaded, and for good if that fails. */
  get src(): string {
    return this.getAttribute("src") ?? "";
  }

  set src(url: string | null) {
    if (url) this.setAttribute("src", url);
    else this.removeAttribute("src");
  }

  /** Null while the element is not in a page. */
  get scene(): Scene | null {
    return this.#parts?.scene ?? null;
  }

  /** Null until `load`. */
  get model(): Model | null {
    return this.#model;
  }

  connectedCallback(): void {
    if (this.#parts || !this.isConnected) return;
    // A `src` that was set before the class was defined hides the accessor.
    if (Object.hasOwn(this, "src")) {
      const { src } = this;
      Reflect.deleteProperty(this, "src");
      this.src = src;
    }
    const canvas = Object.assign(document.createElement("canvas"), { tabIndex: 0, role: "img" });
    const message = Object.assign(document.createElement("p"), { role: "alert", part: "error" });
    this.#root.replaceChildren(canvas, message);
    const scene = new Scene({ canvas, transparent: true, backend: this.getAttribute("backend") as Backend });
    this.#parts = { scene, studio: new Studio(scene), message };
    scene.ready.catch((error: Error) => scene.destroyed || this.#fail(error));
    const control = new CameraControl(scene, { panToPointer: true });
    control.on<Hit>("picked", (hit) => this.#emit("pick", { ...hit, part: partOf(hit.mesh) }));
    control.on("pickedNothing", () => this.#emit("pick", null));
    this.#applyLook();
    void this.#load();
  }

  disconnectedCallback(): void {
    this.#loading?.abort();
    this.#parts?.scene.destroy();
    this.#parts = this.#model = null;
    this.#root.replaceChildren();
  }

  attributeChangedCallback(name: string, before: string | null, after: string | null): void {
    if (!this.#parts || before === after) return;
    if (name === "src") return void this.#load();
    if (name !== "backend") return this.#applyLook();
    this.disconnectedCallback();
    this.connectedCallback();
  }

  #applyLook(): void {
    if (!this.#parts) return;
    const { scene, studio } = this.#parts;
    scene.ambientOcclusion = studio.shadows = this.getAttribute("effects") !== "off";
    scene.edgeMaterial.edgeAlpha = 0.6;
    scene.canvas.canvas?.setAttribute("aria-label", this.getAttribute("alt") ?? "3D model");
    if (this.#model) this.#model.edges = this.hasAttribute("edges");
  }

  async #load(): Promise<void> {
    if (!this.#parts) return;
    const { scene, studio, message } = this.#parts;
    this.#loading?.abort();
    const { signal } = (this.#loading = new AbortController());
    const onProgress = (progress: LoadProgress): void => this.#emit("progress", progress);
    message.textContent = "";
    try {
      const model = this.src ? await loadModel(scene, this.src, { signal, onProgress, culled: true }) : null;
      if (signal.aborted) return model?.destroy();
      this.#model?.destroy();
      this.#model = model;
      if (!model) return;
      model.culled = false;
      this.#applyLook();
      studio.show(model, { from: [0.8, 0.6, 1.2], duration: 0 });
      // A scene with no device has said so already.
      const isShown = await scene.whenRendered().then(
        () => true,
        () => false,
      );
      if (isShown && !signal.aborted) this.#emit("load", { model });
    } catch (error) {
      if (!signal.aborted) this.#fail(error as Error);
    }
  }

  #fail(error: Error): void {
    if (this.#parts) this.#parts.message.textContent = error.message;
    this.#emit("error", { message: error.message, error });
  }

  #emit<Type extends keyof ViewerEvents>(type: Type, detail: ViewerEvents[Type]): void {
    // Like an image's, the events of a load do not bubble: `error` would reach the window's handler.
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: type === "pick" }));
  }
}
