import type { Tick } from "../component/clock";
import { Component, type ComponentConfig } from "../component/component";
import { fraction, number } from "../component/kinds";
import { configKeys } from "../component/options";
import { type Given, check, property, reference } from "../component/property";
import { component } from "../component/registry";
import { clamp } from "../math/scalar";
import { CameraFlightAnimation } from "./camera-flight-animation";
import { CameraPath, type CameraPathConfig } from "./camera-path";

export interface CameraPathAnimationConfig extends ComponentConfig {
  cameraPath?: Given<CameraPath, CameraPathConfig> | null;
  rate?: number;
  /** The same as `rate`. */
  playingRate?: number;
}

/** The share of a path that is played in a millisecond, at a rate of 1. */
const PACE = 0.00012;

/**
 * Moves a scene's camera along a CameraPath. It fires `stopped` when it ceases to play.
 *
 * ```ts
 * new CameraPathAnimation(scene, { cameraPath: { frames }, rate: 0.5 }).play();
 * ```
 */
@component("CameraPathAnimation")
@configKeys("playingRate")
export class CameraPathAnimation extends Component<CameraPathAnimationConfig> {
  static readonly STOPPED = 0;
  static readonly SCRUBBING = 1;
  static readonly PLAYING = 2;
  static readonly PLAYING_TO = 3;

  /** The path that it plays. */
  @reference(() => CameraPath) declare cameraPath: CameraPath | null;
  /** At 1, a whole path takes about eight seconds. If it is negative, `play` goes backwards. */
  @property(number, 1) declare rate: number;
  /** `PLAYING`, `PLAYING_TO`, or else `SCRUBBING`. */
  declare state: number;

  declare private _t: number;
  declare private _goal: number;
  declare private _flight: CameraFlightAnimation;
  declare private _subscription: string | undefined;

  override init(cfg: CameraPathAnimationConfig): void {
    super.init(cfg);
    this.rate = cfg.playingRate ?? this.rate;
    this.state = CameraPathAnimation.SCRUBBING;
    this._t = 0;
    this._flight = new CameraFlightAnimation(this);
  }

  /** Where on the path it is, in 0..1. */
  get t(): number {
    return this._t;
  }

  /** Plays from where it is to the end, or all over again if it is there. */
  play(): void {
    const end = this.rate < 0 ? 0 : 1;
    if (this._t === end) this._t = 1 - end;
    this._start(CameraPathAnimation.PLAYING, end);
  }

  /** Plays forwards or backwards to a place in 0..1. */
  playToT(t: number): void {
    this._start(CameraPathAnimation.PLAYING_TO, check(this, "t", fraction, t));
  }

  /** Plays forwards or backwards to a frame. */
  playToFrame(index: number): void {
    this._start(CameraPathAnimation.PLAYING_TO, this._placeOf(index));
  }

  /** Flies straight to a frame, leaving the path. */
  flyToFrame(index: number, ok?: () => void): void {
    const place = this._placeOf(index);
    if (place === undefined) return;
    this.stop();
    this._t = place;
    this._flight.flyTo(this.cameraPath?.frames[index], ok);
  }

  /** Jumps to a place in 0..1. */
  scrubToT(t: number): void {
    const place = check(this, "t", fraction, t);
    if (place === undefined) return;
    this.stop();
    this.cameraPath?.loadFrame((this._t = place));
  }

  /** Jumps to a frame. */
  scrubToFrame(index: number): void {
    const place = this._placeOf(index);
    if (place !== undefined) this.scrubToT(place);
  }

  /** Leaves the camera where it is. */
  stop(): void {
    this._flight.cancel();
    if (!this._subscription) return;
    this._dispose();
    this.state = CameraPathAnimation.SCRUBBING;
    this.fire("stopped", true, true);
  }

  /** @internal */
  override _dispose(): void {
    this.scene.off(this._subscription);
    this._subscription = undefined;
  }

  private _placeOf(index: number): number | undefined {
    const places = this.cameraPath?._places ?? [];
    if (places[index] === undefined) this.error(`there is no frame ${index}: its cameraPath has ${places.length}`);
    return places[index];
  }

  private _start(state: number, goal: number | undefined): void {
    if (goal === undefined || !this.cameraPath || this.destroyed) return;
    this._flight.cancel();
    this.state = state;
    this._goal = goal;
    this._subscription ??= this.scene.on<Tick>("tick", ({ deltaTime }) => this._advance(deltaTime));
  }

  private _advance(deltaTime: number): void {
    if (this.state === CameraPathAnimation.PLAYING) this._goal = this.rate < 0 ? 0 : 1;
    const step = Math.abs(this.rate) * PACE * deltaTime;
    this._t = clamp(this._goal, this._t - step, this._t + step);
    this.cameraPath?.loadFrame(this._t);
    if (this._t === this._goal || !this.cameraPath) this.stop();
  }
}
