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

/** Only an event's offset undoes every transform, and that is relative to its target: so aim one at the element. */
function offsetOf(element: HTMLElement, { clientX, clientY }: ClientPoint): number[] {
  const probe = new PointerEvent("cutaway-locate", { clientX, clientY, view: element.ownerDocument.defaultView });
  let offset = [0, 0];
  element.addEventListener(probe.type, () => (offset = [probe.offsetX, probe.offsetY]), { once: true });
  element.dispatchEvent(probe);
  return offset;
}

let offsetsIncludeBorder: boolean | undefined;

/** WebKit measures an offset from outside the border, and the others from inside it. */
function testForBorderInOffsets(): boolean {
  const sample = document.documentElement.appendChild(document.createElement("div"));
  sample.style.cssText = "all:initial;position:fixed;border:20px solid";
  const { left, top } = sample.getBoundingClientRect();
  const [x] = offsetOf(sample, { clientX: left, clientY: top });
  sample.remove();
  return x > -10;
}

/** The CSS `zoom` of an element and all its ancestors. */
function zoomOf(element: Element | null | undefined): number {
  if (!element) return 1;
  const parent = element.assignedSlot ?? element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host;
  return element.currentCSSZoom ?? (Number(getComputedStyle(element).zoom) || 1) * zoomOf(parent);
}

/** Converts a point in the window to CSS pixels from the top left of an element's content box. */
export function toContentBox(element: HTMLElement, point: ClientPoint): [number, number] {
  const { clientLeft, clientTop } = element;
  const borders = clientLeft + clientTop > 0 && (offsetsIncludeBorder ??= testForBorderInOffsets()) ? 1 : 0;
  const { paddingLeft, paddingTop } = getComputedStyle(element);
  const zoom = zoomOf(element);
  const [x, y] = offsetOf(element, point);
  return [
    x / zoom - borders * clientLeft - (parseFloat(paddingLeft) || 0),
    y / zoom - borders * clientTop - (parseFloat(paddingTop) || 0),
  ];
}
