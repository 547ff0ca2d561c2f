/** `cutaway/element`: importing it defines `<cutaway-viewer>`. */
import { CutawayViewer } from "./cutaway-viewer";

export { CutawayViewer, type ViewerEvents, type ViewerPick } from "./cutaway-viewer";

declare global {
  interface HTMLElementTagNameMap {
    "cutaway-viewer": CutawayViewer;
  }
}

if (typeof customElements !== "undefined" && !customElements.get("cutaway-viewer")) {
  customElements.define("cutaway-viewer", CutawayViewer);
}
