import { Mesh, type MeshConfig, PhongMaterial, type Scene } from "cutaway";

/** Red, green and blue, from 0 to 1. */
export type Color = [number, number, number];

/** How many units of the world the square canvas shows across. */
const VIEW_SIZE = 8;

/** In levels of 255. Drivers round differently, and some browsers add noise to what a page reads. */
const TOLERANCE = 12;

/** What a check draws on: an empty, unlit, black scene, seen straight down -Z. */
export class Stage {
  /** The last picture that `look` took. */
  readonly picture = document.createElement("canvas");
  private readonly context = this.picture.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;

  constructor(readonly scene: Scene) {
    scene.clear();
    scene.clearLights();
    scene.ambientOcclusion = 0;
    scene.canvas.backgroundColor = [0, 0, 0, 1];
    scene.camera.projection = "ortho";
    scene.camera.ortho.scale = VIEW_SIZE;
  }

  /** An unlit box, which reaches as far from its centre as its `scale` says. */
  box(diffuse: Color, config: MeshConfig = {}): Mesh {
    return new Mesh(this.scene, { material: new PhongMaterial(this.scene, { diffuse, unlit: true }), ...config });
  }

  async look(): Promise<void> {
    await this.scene.whenRendered();
    // A canvas can be read only in the task that drew it.
    this.scene.render(true);
    const canvas = this.scene.canvas.canvas as HTMLCanvasElement;
    Object.assign(this.picture, { width: canvas.width, height: canvas.height });
    this.context.drawImage(canvas, 0, 0);
  }

  /** The levels of the picture at a point of the world. */
  at(x: number, y: number): number[] {
    const { width, height } = this.picture;
    const [column, row] = [(0.5 + x / VIEW_SIZE) * width, (0.5 - y / VIEW_SIZE) * height].map(Math.floor);
    return [...this.context.getImageData(column, row, 1, 1).data.subarray(0, 3)];
  }

  /** The red level of every pixel. */
  reds(): Uint8ClampedArray {
    const { width, height } = this.picture;
    return this.context.getImageData(0, 0, width, height).data.filter((_, index) => index % 4 === 0);
  }

  expect(what: string, x: number, y: number, color: Color): void {
    const [found, wanted] = [this.at(x, y), color.map((value) => Math.round(value * 255))];
    const isClose = found.every((level, i) => Math.abs(level - wanted[i]) <= TOLERANCE);
    ensure(isClose, `${what} is rgb(${found.join(" ")}), and should be rgb(${wanted.join(" ")})`);
  }
}

export function ensure(holds: boolean, failure: string): void {
  if (!holds) throw new Error(failure);
}
