import { type Drawing, drawSection, math } from "cutaway";
import { onRefresh } from "../ui/commands";
import { byId } from "../ui/dom";
import { showMessage } from "../ui/notices";
import type { Workspace } from "../workspace";
import type { Plan } from "./plan";

/** The size of a name on the screen, in pixels. Between two layouts it grows with the plan by up to one step. */
const TEXT_SIZE = 12;
const ZOOM_STEP = 1.3;

/** In metres below the cut. Names keep off what stands that high, and the floor need not be drawn. */
const FURNITURE_DEPTH = 1.1;

function svg<Tag extends keyof SVGElementTagNameMap>(tag: Tag): SVGElementTagNameMap[Tag] {
  return document.createElementNS("http://www.w3.org/2000/svg", tag);
}

/** Lays the names of the rooms over a plan, as many and as fully as there is space for at the present zoom. */
export class RoomNames {
  private readonly root = svg("svg");
  private readonly sheet = svg("g");
  private drawing: Drawing | null = null;
  /** The cut that the rooms were found for, and the font's size in metres that they were laid out for. */
  private cut = "";
  private size = 0;
  private work = new AbortController();

  constructor(
    private readonly workspace: Workspace,
    private readonly plan: Plan,
  ) {
    this.root.id = "room-names";
    this.root.append(this.sheet);
    byId("view").after(this.root);
    workspace.scene.on("rendered", () => this.update());
    workspace.on(["models", "visibility", "undone"], () => (this.cut = ""));
    onRefresh(() => this.update());
  }

  private update(): void {
    const { clip, storey, isSeenFromAbove } = this.plan;
    const cut = clip && storey && isSeenFromAbove ? String(clip.pos[1]) : "none";
    if (cut !== this.cut) {
      this.cut = cut;
      this.work.abort();
      this.drawing = null;
      this.size = 0;
      this.sheet.replaceChildren();
      if (clip && cut !== "none") void this.findRooms(clip.pos[1]);
    }
    if (this.drawing) this.follow(this.drawing);
  }

  private async findRooms(height: number): Promise<void> {
    const { signal } = (this.work = new AbortController());
    try {
      this.drawing = await drawSection(this.workspace.scene, {
        pos: [0, height, 0],
        dir: [0, 1, 0],
        depth: FURNITURE_DEPTH,
        signal,
      });
      this.update();
    } catch (error) {
      if (!signal.aborted) showMessage(`The rooms cannot be named: ${(error as Error).message}`, "status");
    }
  }

  private follow(drawing: Drawing): void {
    const [left, , , top] = drawing.extent;
    const onCanvas = (x: number, y: number): ArrayLike<number> =>
      math.worldPosToCanvasPos(this.workspace.scene.camera, drawing.toWorld(left + x, top - y)) ?? [0, 0];
    const [corner, right, down] = [onCanvas(0, 0), onCanvas(1, 0), onCanvas(0, 1)];
    const axes = [right, down].flatMap((end) => [end[0] - corner[0], end[1] - corner[1]]);
    const pixelsPerMetre = Math.hypot(axes[0], axes[1]);
    if (!(pixelsPerMetre > 0)) return;
    const size = TEXT_SIZE / ZOOM_STEP ** Math.floor(Math.log(pixelsPerMetre) / Math.log(ZOOM_STEP));
    // The sheet's unit is about a pixel, since browsers set very small text badly however it is then enlarged.
    const unit = size / TEXT_SIZE;
    this.sheet.setAttribute("transform", `matrix(${axes.map((value) => value * unit)},${corner[0]},${corner[1]})`);
    if (size === this.size) return;
    this.size = size;
    const texts = drawing.placeLabels(size).flatMap((label) => label.texts);
    this.sheet.replaceChildren(
      ...texts.map(({ text, x, y, size: own, angle, isName }) => {
        const line = svg("text");
        line.textContent = text;
        line.classList.toggle("figures", !isName);
        line.setAttribute("font-size", String(own / unit));
        line.setAttribute("transform", `translate(${(x - left) / unit} ${(top - y) / unit}) rotate(${-angle})`);
        return line;
      }),
    );
  }
}
