import type { Camera } from "../camera/camera";
import type { Component } from "../component/component";
import { transformPoint3 } from "../math/matrix";
import { worldPosToCanvasPos } from "../math/rays";
import type { Vector } from "../math/types";
import { lerpVec3 } from "../math/vector";
import { Marker } from "../canvas/marker";

type Attributes = Record<string, string | number>;

export function setAttributes(element: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
}

/** Appends an SVG element. */
export function addShape(parent: Element | null, tag: string, attributes: Attributes = {}): SVGElement {
  const shape = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAttributes(shape, attributes);
  parent?.append(shape);
  return shape;
}

/** Moves a shape's origin to a canvas position, or hides the shape for null. */
export function placeShape(shape: SVGElement, at: Vector | null | undefined, degrees = 0): void {
  shape.style.display = at ? "" : "none";
  if (at) shape.setAttribute("transform", `translate(${at[0]} ${at[1]}) rotate(${degrees})`);
}

/** The ends on the canvas of as much of a line as lies before the eye. Empty if none does. */
export function projectLine(camera: Camera, from: Vector, to: Vector): number[][] {
  const [a, b] = [from, to].map((point) => -transformPoint3(camera.viewMatrix, point, [0, 0, 0])[2]);
  const least = camera.projMatrix[11] === 0 ? -Infinity : Math.max(a, b) / 1000;
  if (least <= 0 && least > -Infinity) return [];
  const cut = (): Vector => lerpVec3(least, a, b, from, to);
  return [a < least ? cut() : from, b < least ? cut() : to].map((end) => worldPosToCanvasPos(camera, end) ?? [0, 0]);
}

/** An SVG drawing that lies over a scene's canvas for as long as its owner lives. Changing it costs no frame. */
export class Overlay {
  readonly root = addShape(null, "svg");
  private readonly marker = new Marker("width:0;height:0", (anchor) => anchor.append(this.root));
  private placement = "";

  /** @param draw Brings the shapes up to date, and returns whether there is anything to show. */
  constructor(
    private readonly owner: Component,
    className: string,
    private readonly draw: () => boolean,
  ) {
    const { scene } = owner;
    this.root.classList.add(className);
    this.root.style.cssText = "position:absolute;max-width:none;color:var(--cutaway-accent,#1f6feb);user-select:none";
    // After a frame, not on a tick, so that it keeps in step with the picture however slow that is.
    const onRendered = scene.on("rendered", () => this.update());
    const onMoved = scene.canvas.on("boundary", () => this.placement && this.update());
    owner.on("destroyed", () => {
      scene.off(onRendered);
      scene.canvas.off(onMoved);
      this.marker.hide();
    });
  }

  update(): void {
    const { canvas, boundary } = this.owner.scene.canvas;
    const placement = canvas && this.draw() ? boundary.join() : "";
    // Placing it makes the browser lay the page out.
    if (placement === this.placement) return;
    this.placement = placement;
    setAttributes(this.root, { width: boundary[2], height: boundary[3] });
    this.marker.show(placement ? canvas : null, 0, 0);
  }
}
