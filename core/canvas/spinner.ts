import { Component } from "../component/component";
import { clamped } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import { Marker } from "./marker";

const RING = "width:32px;height:32px;border:4px solid #8886;border-top-color:#fff;border-radius:50%";

/**
 * A turning ring in the middle of the canvas, shown while anything is loading. It fires `zeroProcesses` when the last
 * thing is done.
 *
 * ```ts
 * scene.canvas.spinner.processes++;
 * await work();
 * scene.canvas.spinner.processes--;
 * ```
 */
@component("Spinner")
export class Spinner extends Component {
  /** How many things are under way. */
  @property(clamped(0), 0) declare processes: number;

  declare private _ring: Marker | undefined;

  /** @internal Shows, moves or hides the ring. */
  _place(): void {
    if (!this.processes) return this._ring?.hide();
    this._ring ??= new Marker(RING, (element) => {
      Object.assign(element, { role: "progressbar", ariaLabel: "Loading" });
      element.animate({ rotate: ["0turn", "1turn"] }, { duration: 900, iterations: Infinity });
    });
    const { canvas } = this.scene;
    this._ring.show(canvas.canvas, canvas._width / 2, canvas._height / 2);
  }

  /** @internal */
  override _changed(name: string): void {
    if (name !== "processes") return;
    this._place();
    if (!this.processes) this.fire("zeroProcesses", 0, true);
  }

  /** @internal */
  override _dispose(): void {
    this._ring?.hide();
  }
}
