import type { Camera, Pose } from "../camera/camera";
import { clearNearPlanes, fitBox, shownBounds } from "../camera/fit";
import type { Tick } from "../component/clock";
import { Component, type ComponentConfig } from "../component/component";
import { boolean, clamped, positive } from "../component/kinds";
import { check, property } from "../component/property";
import { component } from "../component/registry";
import { boxCenter, isEmptyBox } from "../math/bounds";
import { addScaledVec3, distVec3, subVec3 } from "../math/vector";
import { viewAxes } from "../math/view";
import { routeBetween } from "./camera-route";
import { type FlightParams, type FlightTarget, flightParams } from "./flight-target";

export interface CameraFlightAnimationConfig extends ComponentConfig {
  duration?: number;
  fit?: boolean;
  fitFOV?: number;
  trail?: boolean;
  easing?: boolean;
}

interface Route {
  poseAt(t: number): Pose;
  orthoScale?: number;
}

interface Flight {
  poseAt(t: number): Pose;
  orthoScales: [number, number];
  /** In milliseconds. */
  duration: number;
  elapsed: number;
  callback?: () => void;
  subscription?: string;
}

const FRAME_MILLISECONDS = 1000 / 60;

/**
 * Takes a scene's camera to a pose, or to where it shows a given box. It fires `started`, and then `stopped` or
 * `canceled`. Fitting a box brings the camera's near plane in if that would cut it.
 *
 * ```ts
 * const flight = new CameraFlightAnimation(scene, { duration: 1 });
 * flight.flyTo(pump, () => flight.flyTo({ eye: [0, 50, 0], look: [0, 0, 0], up: [0, 0, -1] }));
 * ```
 */
@component("CameraFlightAnimation")
export class CameraFlightAnimation extends Component<CameraFlightAnimationConfig> {
  /** In seconds. */
  @property(clamped(0), 0.5) declare duration: number;
  /** Whether it goes as near to a box as shows all of it, or keeps its distance. */
  @property(boolean, true) declare fit: boolean;
  /** About how many degrees of the view a fitted box takes up. */
  @property(positive, 45) declare fitFOV: number;
  /** Whether it turns to face the way that it travels to a box, or keeps its direction. */
  @property(boolean, false) declare trail: boolean;
  /** Whether it slows down as it arrives. */
  @property(boolean, true) declare easing: boolean;

  /** @internal A camera to move in place of the scene's. */
  declare _camera: Camera | null | undefined;
  declare private _flight: Flight | undefined;

  /** Whether a flight is under way. */
  get flying(): boolean {
    return this._flight !== undefined;
  }

  /** Starts a flight, after stopping any that is under way. The callback is called when it ends, unless by `cancel`. */
  flyTo(target?: FlightTarget | null, callback?: () => void, scope?: unknown): void {
    // Stopping calls a callback, which may start yet another flight.
    this.stop();
    this.cancel();
    const flight = this._plan(target);
    if (!flight) return callback?.call(scope);
    flight.callback = callback?.bind(scope);
    flight.subscription = this.scene.on<Tick>("tick", ({ deltaTime }) => this._advance(flight, deltaTime));
    this._flight = flight;
    this.fire("started", target ?? this.scene, true);
  }

  /** Goes there at once. */
  jumpTo(target?: FlightTarget | null): void {
    this.stop();
    const flight = this._plan(target);
    if (flight) this._show(flight, 1);
  }

  /** Ends the flight where it is, and calls its callback. */
  stop(): void {
    const flight = this._end();
    if (!flight) return;
    this.fire("stopped", true, true);
    flight.callback?.();
  }

  /** Ends the flight where it is, without calling its callback. */
  cancel(): void {
    if (this._end()) this.fire("canceled", true, true);
  }

  /** @internal */
  override _dispose(): void {
    this._end();
  }

  private get _driven(): Camera {
    return this._camera ?? this.scene.camera;
  }

  private _end(): Flight | undefined {
    const flight = this._flight;
    this._flight = undefined;
    this.scene.off(flight?.subscription);
    return flight;
  }

  private _advance(flight: Flight, deltaTime: number): void {
    // The first tick's time has mostly passed before the flight began, perhaps in loading what it flies to.
    flight.elapsed += flight.elapsed ? deltaTime : FRAME_MILLISECONDS;
    const t = Math.min(1, flight.elapsed / flight.duration);
    this._show(flight, this.easing ? t * (2 - t) : t);
    if (t === 1 && this._flight === flight) this.stop();
  }

  private _show({ poseAt, orthoScales: [from, to] }: Flight, t: number): void {
    this._driven._setPose(poseAt(t));
    this._driven.ortho.scale = from * (1 - t) + to * t;
  }

  /** Undefined if the target is wrong, which is reported, or an empty box. */
  private _plan(target: FlightTarget | null | undefined): Flight | undefined {
    const params = this.destroyed ? undefined : check(this, "the target", flightParams, target ?? {});
    if (!params) return undefined;
    const camera = this._driven;
    const from = { eye: camera.eye.slice(), look: camera.look.slice(), up: camera.up.slice() };
    const toPose = !params.aabb && (params.eye || params.look || params.up);
    const route = toPose ? this._routeToPose(from, params) : this._routeToBox(from, params);
    if (!route) return undefined;
    const { scale } = camera.ortho;
    return {
      poseAt: route.poseAt,
      orthoScales: [scale, params.orthoScale ?? route.orthoScale ?? scale],
      duration: (params.duration ?? this.duration) * 1000,
      elapsed: 0,
    };
  }

  private _routeToPose(from: Pose, { eye = from.eye, look = from.look, up = from.up }: FlightParams): Route {
    return { poseAt: routeBetween(from, { eye, look, up }) };
  }

  private _routeToBox(from: Pose, params: FlightParams): Route | undefined {
    const { aabb = shownBounds(this.scene), poi, fit: fits = this.fit, fitFOV = this.fitFOV } = params;
    if (isEmptyBox(aabb)) return undefined;
    const camera = this._driven;
    const look = poi ?? boxCenter(aabb);
    const turns = this.trail && distVec3(from.look, look) > 0;
    const axes = turns ? viewAxes(from.look, look, from.up) : camera._axes;
    const fit = fitBox(camera, axes, aabb, fitFOV, poi);
    // A point has no size to fit.
    const zooms = fits && fit.radius > 0;
    if (zooms) clearNearPlanes(camera, fit);
    const startDistance = camera.eyeLookDist;
    const distance = zooms ? fit.distance : startDistance;
    const orthoScale = zooms ? fit.orthoScale : undefined;
    if (turns)
      return {
        poseAt: routeBetween(from, { eye: addScaledVec3(look, axes.back, distance), look, up: from.up }),
        orthoScale,
      };

    // The direction is read at each step, so that the user can orbit on the way.
    const toGo = subVec3(from.look.slice(), look);
    const poseAt = (t: number): Pose => {
      const at = addScaledVec3<Float64Array>(look, toGo, 1 - t);
      return {
        eye: addScaledVec3(at, camera._axes.back, startDistance * (1 - t) + distance * t),
        look: at,
        up: camera.up,
      };
    };
    return { poseAt, orthoScale };
  }
}
