import { download } from "./files";
import type { Command } from "./ui/commands";
import { ask } from "./ui/dialogs";
import { byId, el } from "./ui/dom";
import { dropDown, field } from "./ui/fields";
import type { Workspace } from "./workspace";

export interface ScreenshotOptions {
  /** In pixels; the height follows from the shape of the view. That of the view by default. */
  width?: number;
  /** A CSS colour. White by default. */
  background?: string;
}

/** The lengths on offer for a picture's longer side, in pixels. */
const SIZES = [1280, 1920, 3840];

/** The drawings over the canvas, such as measurements. Handles and cursors are controls, and no part of the picture. */
const OVERLAYS = "svg:not(.icon, [class*=handle], [class*=cursor])";

/** What a drawing may take from the page's style sheets, which a copy of it in an image cannot see. */
const STYLES = ["color", "display", "fill", "font", "opacity", "paint-order", "stroke", "stroke-width", "text-anchor"];

async function loadImage(src: string): Promise<HTMLImageElement> {
  const image = el("img", { src });
  await image.decode();
  return image;
}

function imageOf(drawing: SVGElement): Promise<HTMLImageElement> {
  const copy = drawing.cloneNode(true) as SVGElement;
  const [shapes, copies] = [drawing, copy].map((root) => [root, ...root.querySelectorAll<SVGElement>("*")]);
  shapes.forEach((shape, i) => {
    const style = getComputedStyle(shape);
    for (const name of STYLES) copies[i].style.setProperty(name, style.getPropertyValue(name));
  });
  return loadImage(`data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`);
}

/** A PNG of the view, with the measurements and labels that lie over it. */
export async function takeScreenshot({ scene }: Workspace, options: ScreenshotOptions = {}): Promise<Blob> {
  await scene.whenRendered();
  const view = byId<HTMLCanvasElement>("view");
  const { width = view.width, background = "white" } = options;
  const height = Math.max(1, Math.round((width * view.height) / view.width));
  const rendered = scene.canvas.getSnapshot({ format: "png", width, height });
  if (!rendered) throw new Error("The screenshot could not be drawn: choose a smaller size");

  const frame = view.getBoundingClientRect();
  const drawings = [...byId("stage").querySelectorAll<SVGElement>(OVERLAYS)];
  const places = [frame, ...drawings.map((drawing) => drawing.getBoundingClientRect())];
  const layers = await Promise.all([loadImage(rendered), ...drawings.map(imageOf)]);
  const sheet = new OffscreenCanvas(width, height);
  const context = sheet.getContext("2d", { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  context.fillStyle = background;
  context.fillRect(0, 0, width, height);
  context.scale(width / frame.width, height / frame.height);
  places.forEach((at, i) => context.drawImage(layers[i], at.x - frame.x, at.y - frame.y, at.width, at.height));
  return sheet.convertToBlob();
}

export function screenshotCommand(workspace: Workspace): Command {
  const background = dropDown([
    ["white", "White"],
    ["#1a1d23", "Dark"],
    ["transparent", "Transparent"],
  ]);
  let chosen = 0;
  const run = async (): Promise<void> => {
    const { width, height } = byId<HTMLCanvasElement>("view");
    const widths = [width, ...SIZES.map((side) => Math.round((side * width) / Math.max(width, height)))];
    const labelOf = (across: number, i: number): string =>
      `${across} × ${Math.round((across * height) / width)}${i === 0 ? ", as on screen" : ""}`;
    const size = dropDown(widths.map((across, i) => [String(across), labelOf(across, i)]));
    size.selectedIndex = chosen;
    const fields = [field("Size", size), field("Background", background)];
    if (!(await ask({ title: "Save a screenshot", fields, confirm: "Save" }))) return;
    chosen = size.selectedIndex;
    const picture = await takeScreenshot(workspace, { width: widths[chosen], background: background.value });
    download(`${workspace.fileStem}.png`, picture);
  };
  return { label: "Save a screenshot…", icon: "camera", key: "P", run, isEnabled: () => workspace.models.length > 0 };
}
