import { farthestAlong, nearestAlong } from "../math/bounds";
import { inverseMat4, mulMat4, projectPoint3 } from "../math/matrix";
import type { Vector } from "../store/types";

/** Lines and points reach this many pixels beyond their boxes, at most, without being culled too soon. */
const MARGIN_PIXELS = 8;

/**
 * A camera, or a light that casts shadows. Shaders work in *relative* coordinates: the world's axes, measured from
 * the view's eye. That keeps their numbers small wherever the model lies.
 */
export class View {
  readonly viewFromWorld = new Float64Array(16);
  readonly worldFromView = new Float64Array(16);
  /** In OpenGL's convention, as it was given. */
  readonly clipFromView = new Float64Array(16);
  readonly viewFromClip = new Float64Array(16);
  /** With reversed depth: 1 at `near`, 0 at `far`. */
  readonly clipFromRelative = new Float64Array(16);
  readonly eye = new Float64Array(3);
  /** A plane through the eye whose value at a point is that point's depth. */
  readonly depthPlane = new Float64Array(4);
  /** Six planes in the world, positive within. */
  readonly planes = new Float64Array(24);
  /** In CSS pixels. */
  width = 1;
  height = 1;
  /** The depths that the picture spans. */
  near = 0;
  far = 1;
  /** Raised when it is set to other matrices or another size. */
  version = 0;
  /** How far `eye` lies ahead of the eye of the matrices. */
  private advance = 0;

  set(viewFromWorld: Vector, clipFromView: Vector, width: number, height: number): this {
    const { clipFromRelative: m, worldFromView, planes, eye, depthPlane } = this;
    let isSame = width === this.width && height === this.height;
    for (let i = 0; isSame && i < 16; i++)
      isSame = viewFromWorld[i] === this.viewFromWorld[i] && clipFromView[i] === this.clipFromView[i];
    if (!isSame) this.version++;
    this.viewFromWorld.set(viewFromWorld);
    this.clipFromView.set(clipFromView);
    this.advance = 0;
    this.width = width;
    this.height = height;
    inverseMat4(viewFromWorld, worldFromView);
    inverseMat4(clipFromView, this.viewFromClip);
    for (let axis = 0; axis < 3; axis++) {
      eye[axis] = worldFromView[12 + axis];
      depthPlane[axis] = -viewFromWorld[axis * 4 + 2];
    }
    depthPlane[3] = -viewFromWorld[14];
    this.near = this.depthAt(-1);
    this.far = this.depthAt(1) > this.near ? this.depthAt(1) : Infinity;

    m.set(viewFromWorld);
    m.fill(0, 12, 15);
    mulMat4(clipFromView, m, m);
    // Gribb and Hartmann, "Fast Extraction of Viewing Frustum Planes", 2001.
    for (let plane = 0; plane < 6; plane++) {
      const axis = plane >> 1;
      const reach = axis === 2 ? 1 : 1 + (2 * MARGIN_PIXELS) / (axis === 0 ? width : height);
      for (let i = 0; i < 4; i++) planes[plane * 4 + i] = m[i * 4 + 3] * reach + m[i * 4 + axis] * (plane & 1 ? -1 : 1);
      for (let i = 0; i < 3; i++) planes[plane * 4 + 3] -= planes[plane * 4 + i] * eye[i];
    }
    for (let i = 0; i < 4; i++) m[i * 4 + 2] = (m[i * 4 + 3] - m[i * 4 + 2]) / 2;
    return this;
  }

  get isPerspective(): boolean {
    return this.clipFromView[11] !== 0;
  }

  /** The length in the world that one CSS pixel covers at a depth. */
  pixelSizeAt(depth: number): number {
    const p = this.clipFromView;
    return Math.abs((2 * (p[15] - p[11] * depth)) / (p[5] * this.height));
  }

  /** Narrows the depth range to what is there to see, which spends the depth buffer's precision on that alone. */
  fitDepth(nearest: number, farthest: number): void {
    const { clipFromView: p, clipFromRelative: m, depthPlane } = this;
    const isOblique = p[2] !== 0 || p[6] !== 0 || p[3] !== 0 || p[7] !== 0 || (p[11] !== 0 && p[15] !== 0);
    if (isOblique || !(nearest <= farthest)) return;
    // Room for strokes, which are drawn a little nearer than they are.
    const near = Math.max(this.near, nearest - this.pixelSizeAt(nearest) * MARGIN_PIXELS * 4);
    const far = Math.min(this.far, farthest + this.pixelSizeAt(farthest) * MARGIN_PIXELS);
    if (!(near < far)) return;
    if (!this.isPerspective) this.advanceEye(near);
    this.near = near - this.advance;
    this.far = far - this.advance;
    const scale = (this.isPerspective ? -p[11] * near : p[15]) / (far - near);
    for (let axis = 0; axis < 3; axis++) m[axis * 4 + 2] = -depthPlane[axis] * scale;
    m[14] = this.far * scale;
  }

  sees(boxes: ArrayLike<number>, at: number): boolean {
    for (let plane = 0; plane < 24; plane += 4) if (!(farthestAlong(this.planes, plane, boxes, at) >= 0)) return false;
    return true;
  }

  seesAllOf(boxes: ArrayLike<number>, at = 0): boolean {
    for (let plane = 0; plane < 24; plane += 4) if (!(nearestAlong(this.planes, plane, boxes, at) >= 0)) return false;
    return true;
  }

  /** The point in the world that lies at a depth, behind a position in CSS pixels from the view's top left. */
  unproject(x: number, y: number, depth: number): Float64Array {
    const [a, b] = [-1, 0].map((z) =>
      projectPoint3(this.viewFromClip, [(2 * x) / this.width - 1, 1 - (2 * y) / this.height, z]),
    );
    const z = -depth - this.advance;
    const t = (z - a[2]) / (b[2] - a[2]);
    return projectPoint3(this.worldFromView, [a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t, z]);
  }

  /** The rotation of a billboard, as three columns: the view's own, or as much of it as is about the Y axis. */
  billboardAxes(isUpright: boolean): number[] {
    const m = this.worldFromView;
    if (!isUpright) return [m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10]];
    const length = Math.hypot(m[0], m[2]);
    const [x, z] = length > 1e-6 ? [m[0] / length, m[2] / length] : [1, 0];
    return [x, 0, z, 0, 1, 0, -z, 0, x];
  }

  /** A parallel view may start far from a small model. Measuring from nearer keeps the shaders' numbers small. */
  private advanceEye(distance: number): void {
    const { clipFromRelative: m, depthPlane, eye } = this;
    for (let axis = 0; axis < 3; axis++) {
      eye[axis] += depthPlane[axis] * distance;
      for (let row = 0; row < 2; row++) m[12 + row] += m[axis * 4 + row] * depthPlane[axis] * distance;
    }
    depthPlane[3] -= distance;
    this.advance = distance;
  }

  private depthAt(clipZ: number): number {
    const m = this.viewFromClip;
    return -(m[10] * clipZ + m[14]) / (m[11] * clipZ + m[15]);
  }
}
