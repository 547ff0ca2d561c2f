import { Landscape as CoreLandscape, type LandscapeConfig } from "../../terrain/landscape";

/** A Landscape that stays out of sight until it is given to `bindSceneObject`. */
export class Landscape extends CoreLandscape {
  override init(cfg: LandscapeConfig): void {
    super.init({ culled: true, ...cfg });
  }
}
