import { Component, type ComponentConfig } from "../component/component";
import { boolean, direction, vec3 } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import type { Numbers } from "../math/types";
import { MAX_CLIPS } from "../store/layout";

export interface ClipConfig extends ComponentConfig {
  active?: boolean;
  pos?: Numbers;
  dir?: Numbers;
  cap?: boolean;
  capColor?: Numbers | null;
}

/**
 * A plane in world space that cuts away, from every `clippable` Mesh, what lies on the side that `dir` points to.
 *
 * ```ts
 * new Clip(scene, { pos: [0, 3, 0], dir: [0, 1, 0], cap: true }); // takes off all above y = 3
 * ```
 */
@component("Clip")
export class Clip extends Component<ClipConfig> {
  /** Whether it cuts. */
  @property(boolean, true) declare active: boolean;
  /** A point on the plane. */
  @property(vec3, [0, 0, 0]) declare pos: Numbers;
  /** The plane's normal. Any length will do. */
  @property(direction, [0, 0, -1]) declare dir: Numbers;
  /** Whether the cut through a closed solid is filled. */
  @property(boolean, false) declare cap: boolean;
  /** The colour of that fill, or null for each part's own. */
  @property(vec3, null) declare capColor: Numbers | null;

  override init(cfg: ClipConfig): void {
    super.init(cfg);
    this._changed();
  }

  /** @internal Towards the side that is cut away, whatever `dir` means to a subclass. */
  get _cutDir(): Numbers {
    return this.dir;
  }

  set _cutDir(direction: Numbers) {
    this.dir = direction;
  }

  /** @internal */
  override _changed(): void {
    const { clips } = this.scene.store;
    if (clips.size >= MAX_CLIPS && !clips.has(this)) {
      return this.error(`cuts nothing: a scene has ${MAX_CLIPS} clips at most; destroy one before making another`);
    }
    const { active, pos, _cutDir: dir, cap, capColor } = this;
    clips.set(this, { active, position: pos.slice(), direction: dir.slice(), cap, capColor });
    this._recut();
    this._notifyDependents();
  }

  /** @internal */
  override _dispose(): void {
    if (this.scene.store.clips.delete(this)) this._recut();
  }

  /** What is cut away neither hides other parts nor casts shadows. */
  private _recut(): void {
    const { store } = this.scene;
    store.occluderVersion++;
    store.casterVersion++;
    store.changed();
  }
}
