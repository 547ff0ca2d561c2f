import { entrants, scenes } from "./catalog.js";
import { takePicture } from "./pictures.js";
import { loadScene, seededRandom } from "./scenes.js";
import { cameraAt } from "./stage.js";

/** Measures one entrant on one scene. It wants a page of its own. entrants/README.md says what an entrant provides. */
export async function runTrial(settings) {
  const { scene, entrant, width, height } = settings;
  const { open } = await import(`/entrants/${entrants[entrant].file}.js`);
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.style.cssText = `display: block; width: ${width}px; height: ${height}px`;
  document.body.prepend(canvas);

  const heapBefore = await measureHeap();
  const engine = await open(canvas, { backend: entrants[entrant].backend, moving: scene === "moving" });
  const trial = new Trial(engine, canvas, settings);
  const result = { scene, entrant, ...(await trial.firstFrame()) };
  if (engine.stats) await engine.whenRendered();
  const heap = (await measureHeap()) - heapBefore;
  if (Number.isFinite(heap)) result.heapBytes = heap;

  trial.moveParts(0);
  // This frame also warms the engine up.
  Object.assign(result, await trial.photograph("whole"));
  const measures = ["frames", ...scenes[scene].measures].filter((measure) => measure !== settings.skip);
  for (const measure of measures) Object.assign(result, await trial[measure]());
  return { ...result, pictures: trial.pictures };
}

class Trial {
  pictures = {};

  constructor(engine, canvas, settings) {
    Object.assign(this, { engine, canvas, settings });
  }

  /** The scene's arrays go out of reach when this returns, so that the heap holds only what the engine keeps. */
  async firstFrame() {
    const { engine, settings } = this;
    const { view, glb, parts, colors } = await loadScene(settings.scene, settings.parts);
    this.view = view;
    this.count = parts?.length;
    this.movers = settings.scene === "moving" ? this.choose(0.1).map((i) => [i, ...parts[i].position]) : [];
    engine.setCamera(cameraAt(view, 0));
    await measureHeap();

    const start = performance.now();
    await (glb ? engine.loadGlb(glb) : engine.build(parts, colors));
    await (engine.firstFrame ?? engine.whenRendered ?? engine.render)();
    await engine.whenIdle();
    const firstFrameMs = performance.now() - start;
    return { parts: this.count, radius: view.radius, firstFrameMs };
  }

  async frames() {
    const { engine, view } = this;
    const samples = await this.repeat((frame) =>
      this.timeFrame(() => {
        engine.setCamera(cameraAt(view, frame + 1));
        this.moveParts(frame + 1);
      }),
    );
    const result = { frames: samples.length };
    for (const name in samples[0]) result[name] = mean(samples.map((sample) => sample[name]));
    // Back to where all entrants agree, however many frames each drew.
    engine.setCamera(cameraAt(view, 0));
    return result;
  }

  moveParts(frame) {
    for (const [i, x, y, z] of this.movers) {
      const lift = Math.sin(frame / 3 + i);
      this.engine.move(i, [x, y + lift, z], [0, lift, 0]);
    }
  }

  /** Draws a frame that is not timed, keeps its picture, and returns a peer's counters for it. */
  async photograph(name) {
    const { engine } = this;
    if (engine.stats) await engine.whenRendered();
    const counters = engine.count ? engine.count(engine.render) : engine.render();
    this.pictures[name] = takePicture(this.canvas);
    return counters;
  }

  async picks() {
    const { width, height } = this.settings;
    const random = seededRandom(12345);
    const timePick = () => {
      const [x, y] = [width / 2, height / 2].map((middle) => Math.round(middle + ((random() - 0.5) * height) / 3));
      const start = performance.now();
      const point = this.engine.pick(x, y);
      return { ms: performance.now() - start, point: point && Array.from(point) };
    };
    await this.engine.whenIdle();
    const first = timePick();
    const others = await this.repeat(timePick);
    return { firstPickMs: first.ms, pickedPoint: first.point, pickMs: mean(others.map(({ ms }) => ms)) };
  }

  /** Each figure includes the frame that follows, since engines put work off until then. */
  async changes() {
    const { engine } = this;
    const half = this.choose(0.5);
    const result = {};
    const time = async (name, change) => {
      const { mainMs, frameMs } = await this.timeFrame(change);
      Object.assign(result, { [`${name}Ms`]: mainMs, [`${name}FrameMs`]: frameMs });
    };
    await time("color", () => engine.setTinted(half));
    await time("hide", () => engine.setVisible(half, false));
    await this.photograph("half");
    if (engine.setGhosted) {
      await this.timeFrame(() => engine.setVisible(half, true));
      if (engine.stats) {
        result.hideOneBytes = (await this.timeFrame(() => engine.setVisible([1], false))).uploadedBytes;
        await this.timeFrame(() => engine.setVisible([1], true));
      }
      await time("ghost", () => engine.setGhosted(half, true));
      await this.timeFrame(() => engine.setGhosted(half, false));
      await time("ghostAgain", () => engine.setGhosted(half, true));
    }
    return result;
  }

  async timeFrame(change) {
    const { engine } = this;
    // The page shows the last frame first, as it would in use.
    await new Promise(requestAnimationFrame);
    await engine.whenIdle();
    const start = performance.now();
    change();
    engine.render();
    const mainMs = performance.now() - start;
    await engine.whenIdle();
    return { mainMs, frameMs: performance.now() - start, ...engine.stats?.() };
  }

  /** `frames` samples, or as many as fit into `seconds`, but at least two. */
  async repeat(sample) {
    const { frames, seconds } = this.settings;
    const end = performance.now() + seconds * 1000;
    const samples = [];
    while (samples.length < frames && (samples.length < 2 || performance.now() < end)) {
      samples.push(await sample(samples.length));
    }
    return samples;
  }

  /** The indices of a share of the parts, scattered and the same for every entrant. */
  choose(share) {
    const random = seededRandom(777);
    let wanted = Math.round(this.count * share);
    const isChosen = (i) => random() < wanted / (this.count - i) && wanted-- > 0;
    return Array.from({ length: this.count }, (_, i) => i).filter(isChosen);
  }
}

const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** Chromium's figure includes typed arrays. It means something only where garbage can be collected first. */
async function measureHeap() {
  if (!globalThis.gc) return NaN;
  for (let i = 0; i < 2; i++) await globalThis.gc({ type: "major", execution: "async" });
  return performance.memory.usedJSHeapSize;
}
