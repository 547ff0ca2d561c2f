import { type Backend, Scene, type SceneConfig } from "cutaway";
import { messageOf } from "../backends/errors";
import { describeHardware } from "../backends/hardware";
import { benchmark } from "./benchmark";
import { CHECKS } from "./checks";
import { Stage } from "./stage";

export interface Finding {
  backend: Backend;
  feature: string;
  /** A backend that the browser does not offer is "unavailable", which is no failure while the other works. */
  outcome: "pass" | "fail" | "unavailable";
  detail?: string;
  picture?: HTMLCanvasElement;
}

export const FEATURES = ["Start-up", ...Object.keys(CHECKS), "Benchmark"];

/** A step that takes longer has hung. */
const PATIENCE_SECONDS = 60;

/** A scene on a canvas of its own, and the errors that it has fired. */
class Subject {
  readonly scene: Scene;
  private readonly canvas = document.createElement("canvas");
  private readonly errors: string[] = [];

  constructor(parent: HTMLElement, width: number, height: number, config: SceneConfig) {
    Object.assign(this.canvas.style, { width: `${width}px`, height: `${height}px` });
    parent.append(this.canvas);
    this.scene = new Scene({ ...config, canvas: this.canvas });
    this.scene.on("error", (message) => this.errors.push(String(message)));
  }

  /** Runs a step, which fails by throwing, by hanging, or by an error of the scene. */
  async attempt(step: () => Promise<string | void>): Promise<Pick<Finding, "outcome" | "detail">> {
    let timer;
    const hang = new Promise<never>((_, reject) => {
      timer = setTimeout(reject, PATIENCE_SECONDS * 1000, new Error(`no result after ${PATIENCE_SECONDS} seconds`));
    });
    const detail = await Promise.race([step(), hang]).catch((error) => void this.errors.unshift(messageOf(error)));
    clearTimeout(timer);
    const errors = [...new Set(this.errors.splice(0))];
    if (errors.length > 0) return { outcome: "fail", detail: errors.slice(0, 3).join("; ") };
    return { outcome: "pass", detail: detail ?? undefined };
  }

  destroy(): void {
    this.scene.destroy();
    this.canvas.remove();
  }
}

/** Yields a finding for each of `FEATURES`, with its canvases inside `parent`. */
export async function* examine(backend: Backend, parent: HTMLElement): AsyncGenerator<Finding> {
  const small = new Subject(parent, 128, 128, { backend });
  try {
    await small.scene.ready;
  } catch (error) {
    small.destroy();
    for (const feature of FEATURES) {
      yield { backend, feature, outcome: "unavailable", detail: feature === "Start-up" ? messageOf(error) : undefined };
    }
    return;
  }
  yield { backend, feature: "Start-up", ...(await small.attempt(() => describeHardware(small.scene.canvas.gl))) };
  for (const [feature, check] of Object.entries(CHECKS)) {
    const stage = new Stage(small.scene);
    yield { backend, feature, ...(await small.attempt(() => check(stage))), picture: stage.picture };
  }
  small.destroy();

  const large = new Subject(parent, 640, 360, { backend });
  yield { backend, feature: "Benchmark", ...(await large.attempt(() => benchmark(large.scene))) };
  large.destroy();
}

/** The backend that an application gets when it names none. */
export async function describeDefault(parent: HTMLElement): Promise<string> {
  const subject = new Subject(parent, 16, 16, {});
  const { scene } = subject;
  const { detail } = await subject.attempt(async () => {
    await scene.ready;
    return `${scene.backend}${scene.fallbackReason ? `, because ${scene.fallbackReason}` : ""}`;
  });
  subject.destroy();
  return detail as string;
}
