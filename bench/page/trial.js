import * as boxScenes from "./boxes.js";
import { entrants, modes, scenes } from "./catalog.js";
import { FrameGate } from "./frame-gate.js";
import { Photographer, outlineOf } from "./pictures.js";
import { cameraAt, centerOf } from "./stage.js";

/** An engine's loop that is stepped for this long without drawing is taken to be stuck. */
const PATIENCE_MILLISECONDS = 120_000;

/** One entrant with one scene, in a page of its own. entrants/README.md says what `engine` provides. */
export class Trial {
  gate = new FrameGate();
  /** How far along its path the camera is. */
  frame = 0;
  /** Called in the task that draws each frame. */
  onFrame = null;
  /** The frames that the engine's own loop has drawn. */
  #drawn = 0;
  #drawnInTurns = 0;
  #isPhotographing = false;

  async open(settings) {
    const { entrant, width, height } = (this.settings = settings);
    const { open } = await import(`/entrants/${entrants[entrant].engine}.js`);
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    canvas.style.cssText = `display: block; width: ${width}px; height: ${height}px`;
    document.body.prepend(canvas);
    this.photographer = new Photographer(canvas);
    this.heapAtStart = await measureHeap();
    const onFrame = () => {
      this.#drawn++;
      if (this.#isPhotographing) this.photographer.take();
      this.onFrame?.();
    };
    const options = { backend: entrants[entrant].backend, onFrame, ignoresTimes: settings.ignoresTimes };
    this.engine = await this.gate.openFor(() => open(canvas, options));
  }

  /** Opens one of the scene's files through the engine's own loader. */
  async load(file) {
    const fetchOk = async (name) => {
      const response = await fetch(`/scenes/${this.settings.scene}/${name}`);
      if (!response.ok) throw new Error(await response.text());
      return response;
    };
    this.survey = await (await fetchOk("survey")).json();
    const bytes = await (await fetchOk(file)).arrayBuffer();
    await this.gate.openFor(() => this.engine.load(bytes, file));
    return { parts: this.survey.parts, modelTriangles: this.survey.triangles };
  }

  /** Makes a scene of boxes, and measures the first frame and the heap. */
  async build() {
    const firstFrameMs = await this.#timeFirstFrame();
    await this.settle();
    const heapBytes = (await measureHeap()) - this.heapAtStart;
    const { parts } = this.settings;
    return { parts, modelTriangles: parts * 12, firstFrameMs, ...(heapBytes > 0 && { heapBytes }) };
  }

  /** The arrays go out of reach when this returns, so that the heap holds only what the engine keeps. */
  async #timeFirstFrame() {
    const { engine, settings } = this;
    const { survey, parts, colors } = boxScenes[scenes[settings.scene].boxes](settings.parts);
    [this.survey, this.mode] = [survey, modes.plain];
    this.aim(0);
    await measureHeap();
    const { frameMs } = await this.drawFrame(() => engine.build(parts, colors));
    return frameMs;
  }

  /** Gets ready to time a mode. It returns the picture that entrants are compared by, and a peer's counters. */
  async enter(name) {
    this.show(modes[name]);
    // An engine with a loop of its own learns from frame to frame, so it is under way before it is timed.
    const runUp = this.engine.render ? 0 : 2;
    this.aim(-runUp);
    await this.settle();
    while (this.frame < -1) await this.advance();
    const { counted } = await this.photograph(() => this.drawFrame(() => this.aim(0), { count: true }));
    this.#drawnInTurns = this.#drawn;
    await this.whenPresented();
    const { picture, png } = this.photographer;
    return { counters: counted, outline: outlineOf(picture), png };
  }

  /** Times the next frames of the path: `frames` of them, or fewer if they take over `milliseconds`. */
  async takeTurn(frames, milliseconds) {
    const samples = [];
    for (let spent = 0; samples.length < frames && spent < milliseconds; spent += samples.at(-1).frameMs) {
      if (this.#drawn !== this.#drawnInTurns) throw new Error("it drew a frame outside its turn");
      samples.push(await this.advance());
      this.#drawnInTurns++;
    }
    await this.whenPresented();
    return samples;
  }

  /** Sets a mode, with all of its effects or with some. */
  show(mode, effects = mode.effects) {
    this.mode = mode;
    const { isXray = false, isStudio = false, isCut } = mode;
    const switches = Object.fromEntries(effects.map((effect) => [effect, true]));
    this.engine.show({ isXray, isStudio, cutAt: isCut ? centerOf(this.survey) : null, ...switches });
  }

  aim(frame) {
    const { width, height } = this.settings;
    this.frame = frame;
    this.engine.setCamera(cameraAt(this.survey, this.mode.view, frame, width / height));
  }

  /** Moves the camera on, and draws the frame that follows. */
  advance() {
    return this.drawFrame(() => this.aim(this.frame + 1));
  }

  /** Waits for whatever the engine prepares in the background, and for its resting picture. */
  async settle() {
    await this.gate.openFor(() => this.engine.settle?.());
  }

  /** Leaves the last frame that `draw` causes with the photographer. */
  async photograph(draw) {
    this.#isPhotographing = true;
    try {
      return await draw();
    } finally {
      this.#isPhotographing = false;
    }
  }

  /** Times a change and the frame that follows it, until the GPU is done. */
  async drawFrame(change, { count = false } = {}) {
    const { engine, gate } = this;
    await this.whenPresented();
    const before = this.#drawn;
    const start = performance.now();
    const tick = engine.render ?? (() => gate.step());
    change();
    const counted = count && engine.count ? engine.count(tick) : void tick();
    let mainMs = performance.now() - start;
    // A loop may put a frame off, as while a pipeline compiles. The wait is part of the frame.
    while (this.#drawn === before) {
      if (performance.now() - start > PATIENCE_MILLISECONDS) throw new Error("its loop drew no frame after a change");
      await gate.nextFrame();
      if (this.#drawn !== before) break;
      const resumed = performance.now();
      tick();
      mainMs += performance.now() - resumed;
    }
    await engine.whenIdle();
    return { frameMs: performance.now() - start, mainMs, counted, ...engine.stats?.() };
  }

  /** The page has shown the last frame, so that showing it falls in nobody's time. */
  async whenPresented() {
    await this.gate.nextFrame();
    await this.gate.nextFrame();
    await this.engine.whenIdle();
  }
}

/** Chromium's figure includes typed arrays. It means something only where garbage can be collected first. */
async function measureHeap() {
  if (!globalThis.gc) return NaN;
  for (let i = 0; i < 2; i++) await globalThis.gc({ type: "major", execution: "async" });
  return performance.memory.usedJSHeapSize;
}
