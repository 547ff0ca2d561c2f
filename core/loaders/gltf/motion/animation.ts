import { Component, type ComponentConfig } from "../../../component/component";
import { boolean, number, text } from "../../../component/kinds";
import { configKeys } from "../../../component/options";
import { check, property } from "../../../component/property";
import { component } from "../../../component/registry";

export interface AnimationConfig extends ComponentConfig {
  name?: string;
  duration: number;
  /** Puts the model as it is at a time. */
  pose(time: number): void;
}

/**
 * One animation of a glTF file. It moves the model's objects and reshapes its skins and morph targets, so picks and
 * boundaries follow. Several can play at once; where two move the same thing, the one started later wins.
 *
 * It fires "time" whenever it has posed the model, and "finished" when it reaches its end without `loop`.
 */
@component("GLTFAnimation")
@configKeys("duration", "pose")
export class GLTFAnimation extends Component<AnimationConfig> {
  @property(text, null) declare name: string | null;
  /** Whether it starts again at its end. */
  @property(boolean, true) declare loop: boolean;
  /** 1 is real time. Below 0, it plays backwards. */
  @property(number, 1) declare speed: number;

  declare private _duration: number;
  declare private _pose: (time: number) => void;
  declare private _time: number;
  declare private _ticks: string | undefined;

  override init(cfg: AnimationConfig): void {
    super.init(cfg);
    this._isPart = true;
    this._duration = cfg.duration;
    this._pose = cfg.pose;
    this._time = 0;
  }

  /** In seconds. */
  get duration(): number {
    return this._duration;
  }

  /** In seconds from its start. */
  get time(): number {
    return this._time;
  }

  get playing(): boolean {
    return this._ticks !== undefined;
  }

  /** Plays on from `time`, or from the start if it is at its end. */
  play(): void {
    if (this.playing || this.destroyed) return;
    const isOver = this._time === this._end;
    this.seek(isOver ? this._duration - this._end : this._time);
    this._ticks = this.scene.on<{ deltaTime: number }>("tick", ({ deltaTime }) => this._advance(deltaTime / 1000));
    this._announce("playing");
  }

  /** Leaves the model as it is now. */
  pause(): void {
    if (!this.playing) return;
    this.scene.off(this._ticks);
    this._ticks = undefined;
    this._announce("playing");
  }

  /** Poses the model at once as it is at a time, in seconds, whether it is playing or not. */
  seek(time: number): void {
    if (this.destroyed || check(this, "time", number, time) === undefined) return;
    this._time = Math.min(Math.max(time, 0), this._duration);
    this._pose(this._time);
    this._announce("time");
  }

  /** @internal */
  override _dispose(): void {
    this.pause();
  }

  private get _end(): number {
    return this.speed < 0 ? 0 : this._duration;
  }

  private _advance(seconds: number): void {
    const time = this._time + seconds * this.speed;
    const duration = this._duration;
    this.seek(this.loop && duration > 0 ? time - Math.floor(time / duration) * duration : time);
    if (this.loop || this._time !== this._end) return;
    this.pause();
    this.fire("finished", true, true);
  }
}
