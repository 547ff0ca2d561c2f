/** Where a canvas element lies on its page, and how large it is. */

/** The canvas of a scene that was given none: it fills the window, behind the rest of the page. */
export function createPageCanvas(): HTMLCanvasElement {
  const element = document.createElement("canvas");
  element.style.cssText = "position:absolute;left:0;top:0;width:100%;height:100%;z-index:-10000";
  return (document.body ?? document.documentElement).appendChild(element);
}

/** The size of the content box in CSS pixels, before any transform. Zeros for an element that is not shown. */
export function contentSize(element: HTMLElement): [number, number] {
  if (!element.clientWidth || !element.clientHeight) return [0, 0];
  const style = getComputedStyle(element);
  const pixels = (name: string): number => parseFloat(style.getPropertyValue(name)) || 0;
  const edge = (side: string): number =>
    style.boxSizing === "border-box" ? pixels(`padding-${side}`) + pixels(`border-${side}-width`) : 0;
  return [pixels("width") - edge("left") - edge("right"), pixels("height") - edge("top") - edge("bottom")];
}

/**
 * Lays a canvas out as if its drawing buffer had the given size for good. Otherwise one with no CSS size is as large
 * as its buffer, and a buffer that follows its size times the pixel ratio grows without end.
 *
 * @returns Whether the browser is able to.
 */
export function pinNaturalSize(element: HTMLElement, [width, height]: number[]): boolean {
  if (!CSS.supports("contain-intrinsic-size", "1px")) return false;
  const { style } = element;
  unpinNaturalSize(element);
  style.contain = "size";
  style.containIntrinsicSize = `${width}px ${height}px`;
  // A ratio that begins with "auto" comes from the buffer, and any other from the page's own CSS.
  if (getComputedStyle(element).aspectRatio.startsWith("auto")) style.aspectRatio = `auto ${width} / ${height}`;
  return true;
}

/** Undoes `pinNaturalSize`. */
export function unpinNaturalSize({ style }: HTMLElement): void {
  style.contain = style.containIntrinsicSize = "";
  if (style.aspectRatio.startsWith("auto")) style.aspectRatio = "";
}

/** A point in the window, as mouse, pointer and wheel events and touches give it. */
export interface ClientPoint {
  clientX: number;
  clientY: number;
}

/** Converts a point in the window to CSS pixels from the top left of an element's content box. */
export function toContentBox(element: HTMLElement, { clientX, clientY }: ClientPoint): [number, number] {
  // Only an event's offset undoes every transform, and it is relative to the target: so aim one at the element.
  const probe = new PointerEvent("cutaway-locate", { clientX, clientY, view: element.ownerDocument.defaultView });
  let [x, y] = [0, 0];
  element.addEventListener(probe.type, () => ([x, y] = [probe.offsetX, probe.offsetY]), { once: true });
  element.dispatchEvent(probe);
  const { paddingLeft, paddingTop } = getComputedStyle(element);
  // An offset leaves CSS `zoom` in.
  const zoom = element.currentCSSZoom || 1;
  return [x / zoom - (parseFloat(paddingLeft) || 0), y / zoom - (parseFloat(paddingTop) || 0)];
}
