import { Component, type ComponentConfig } from "../component/component";
import { configKeys } from "../component/options";
import { component } from "../component/registry";
import { LoadContext, type LoadOptions } from "./load-context";

interface LoadConfig extends ComponentConfig {
  options: LoadOptions;
}

/**
 * A load under way, during which the scene counts as loading. It is a component so that whatever clears or destroys
 * its owner aborts it.
 */
@component("Load")
@configKeys("options")
export class Load extends Component<LoadConfig> {
  declare context: LoadContext;

  override init(cfg: LoadConfig): void {
    super.init(cfg);
    this._isPart = true;
    this.context = new LoadContext(this.owner ?? this, cfg.options);
    this.count(1);
  }

  /**
   * Does the work and then destroys itself. On a failure it calls `undo`, unless its owner has already been cleared,
   * and rejects with an error that names the file.
   */
  run<T>(work: (context: LoadContext) => Promise<T>, undo: (error: Error) => void): Promise<T> {
    const { context } = this;
    const result = work(context)
      .then((value) => {
        context.progress(1, 1);
        this.destroy();
        return value;
      })
      .catch((cause: unknown) => {
        const error = context.describe(cause);
        if (!this.destroyed) {
          this.destroy();
          undo(error);
        }
        throw error;
      });
    this.scene._track(result.catch(() => {}));
    return result;
  }

  /** @internal */
  override _dispose(): void {
    this.context.end();
    this.count(-1);
  }

  private count(change: number): void {
    this.scene.loading += change;
    this.scene.canvas.spinner.processes += change;
  }
}
