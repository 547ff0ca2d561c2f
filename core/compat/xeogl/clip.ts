import { component } from "../../component/registry";
import type { Draft } from "../../component/write-json";
import type { Numbers } from "../../math/types";
import { Clip as PlainClip, type ClipConfig } from "../../objects/clip";
import { isSaved } from "./patch";

const opposite = (vector: Numbers): number[] => Array.from(vector, (value) => 0 - value);

/**
 * A plane that keeps the side that `dir` points to, as xeogl's shaders do, though its manual says the reverse. In saved
 * views and component JSON, `dir` points to the side that is cut away, so they show the same wherever they are opened.
 */
@component("Clip")
export class Clip extends PlainClip {
  override init(cfg: ClipConfig): void {
    if (isSaved(cfg)) this._cutDir = this.dir;
    super.init(cfg);
  }

  /** @internal */
  override get _cutDir(): Numbers {
    return opposite(this.dir);
  }

  override set _cutDir(direction: Numbers) {
    this.dir = opposite(direction);
  }

  /** @internal */
  override _writeJson(draft: Draft): void {
    draft.dir = this._cutDir;
  }
}
