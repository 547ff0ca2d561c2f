/** A small element that floats over a point of a canvas. It is in the page only while it shows. */
export class Marker {
  private element: HTMLElement | undefined;

  /** @param css Its size and look. @param onCreate Receives the element each time that it enters the page. */
  constructor(
    private readonly css: string,
    private readonly onCreate?: (element: HTMLElement) => void,
  ) {}

  /** Centres it on a point, in CSS pixels from the top left of the picture. */
  show(canvas: HTMLCanvasElement | null, x: number, y: number): void {
    if (!canvas?.offsetWidth) return this.hide();
    if (!this.element) {
      this.element = document.createElement("div");
      this.element.style.cssText = `position:absolute;translate:-50% -50%;pointer-events:none;${this.css}`;
      // As the canvas's sibling, it shares its scrolling and the transforms of its ancestors.
      canvas.after(this.element);
      this.onCreate?.(this.element);
    }
    const { style } = this.element;
    const { position, paddingLeft, paddingTop, zIndex } = getComputedStyle(canvas);
    style.position = position === "fixed" ? position : "absolute";
    style.zIndex = zIndex;
    // Offsets are compared, since the box that `left` and `top` start from is not always the offset parent.
    style.left = style.top = style.margin = "0";
    const left = canvas.offsetLeft - this.element.offsetLeft + canvas.clientLeft + parseFloat(paddingLeft);
    const top = canvas.offsetTop - this.element.offsetTop + canvas.clientTop + parseFloat(paddingTop);
    style.left = `${left + x}px`;
    style.top = `${top + y}px`;
  }

  hide(): void {
    for (const animation of this.element?.getAnimations() ?? []) animation.cancel();
    this.element?.remove();
    this.element = undefined;
  }
}
