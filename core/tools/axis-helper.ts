import type { Camera } from "../camera/camera";
import { Marker } from "../canvas/marker";

export interface AxisHelperConfig {
  /** The camera to turn with. */
  camera: Camera;
  /** Its width and height in CSS pixels, 250 each by default. It shrinks to fit half the canvas. */
  size?: ArrayLike<number>;
  /** False by default, as in xeogl. */
  visible?: boolean;
}

const COLORS = ["#f25c54", "#5fc95a", "#5b8def"];

/**
 * Shows which way the world's X, Y and Z axes point, in the bottom left corner of a camera's canvas. It lies over the
 * canvas and lets the pointer through, so it is in no snapshot. It goes when the scene is destroyed.
 *
 * ```ts
 * new AxisHelper({ camera: scene.camera, size: [120, 120], visible: true });
 * ```
 */
export class AxisHelper {
  private readonly camera: Camera;
  private readonly side: number;
  private readonly marker = new Marker("", (element) => element.append(this.drawing as HTMLCanvasElement));
  private readonly unsubscribe: (() => void)[];
  private drawing: HTMLCanvasElement | undefined;
  private visible: boolean;

  constructor(cfg: AxisHelperConfig) {
    const { camera, size = [250, 250], visible = false } = cfg ?? {};
    if (!camera) throw new Error("An AxisHelper needs a camera: new AxisHelper({ camera: scene.camera })");
    this.camera = camera;
    this.side = Math.min(size[0], size[1]);
    if (!(this.side > 0)) throw new Error("An AxisHelper's size must be two numbers above 0");
    this.visible = visible;
    const { canvas } = camera.scene;
    const subscriptions = [
      [camera, camera.on("matrix", () => this.update())],
      [camera, camera.on("destroyed", () => this.destroy())],
      [canvas, canvas.on("boundary", () => this.update())],
    ] as const;
    this.unsubscribe = subscriptions.map(
      ([source, id]) =>
        () =>
          source.off(id),
    );
    this.update();
  }

  /** Shows or hides it. */
  setVisible(visible: boolean): void {
    this.visible = visible && this.unsubscribe.length > 0;
    this.update();
  }

  /** Takes it out of the page for good. */
  destroy(): void {
    for (const unsubscribe of this.unsubscribe.splice(0)) unsubscribe();
    this.setVisible(false);
  }

  private update(): void {
    const { canvas } = this.camera.scene.canvas;
    if (!this.visible || !canvas) return this.marker.hide();
    const [, , width, height] = this.camera.scene.canvas.boundary;
    const side = Math.min(this.side, width / 2, height / 2);
    const drawing = (this.drawing ??= document.createElement("canvas"));
    drawing.className = "xeogl-axis-helper";
    drawing.style.cssText = `display:block;width:${side}px;height:${side}px`;
    drawing.width = drawing.height = Math.ceil(side * devicePixelRatio);
    const context = drawing.getContext("2d");
    if (context) drawAxes(context, this.camera.viewMatrix);
    this.marker.show(canvas, side / 2, height - side / 2);
  }
}

/** Draws in a square from -50 to 50, the farthest axis first. */
function drawAxes(context: CanvasRenderingContext2D, viewFromWorld: Float64Array): void {
  const { width } = context.canvas;
  context.setTransform(width / 100, 0, 0, width / 100, width / 2, width / 2);
  Object.assign(context, { lineWidth: 3, lineCap: "round", font: "bold 12px sans-serif" });
  Object.assign(context, { textAlign: "center", textBaseline: "middle" });
  const disc = (x: number, y: number, radius: number, color: string): void => {
    context.fillStyle = color;
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fill();
  };
  disc(0, 0, 46, "#80808030");
  for (const axis of [0, 1, 2].sort((a, b) => viewFromWorld[a * 4 + 2] - viewFromWorld[b * 4 + 2])) {
    const [x, y] = [35 * viewFromWorld[axis * 4], -35 * viewFromWorld[axis * 4 + 1]];
    context.strokeStyle = COLORS[axis];
    context.stroke(new Path2D(`M0 0L${x} ${y}`));
    disc(x, y, 9, COLORS[axis]);
    context.fillStyle = "#111";
    context.fillText("XYZ"[axis], x, y + 0.5);
  }
}
