import { el } from "../ui/dom";

/** Browsers cap an element's height. Beyond this, a pixel of scrolling passes more than a pixel of rows. */
const MOST_HEIGHT = 8e6;
const SPARE_ROWS = 4;

/** A scrolling list of any length that keeps only the rows in sight in the page. */
export class VirtualList {
  private readonly rowHeight = matchMedia("(pointer: coarse)").matches ? 36 : 27;
  private readonly content = el("div", { role: "none" });
  private readonly rows = new Map<number, HTMLElement>();
  private length = 0;

  constructor(
    private readonly viewport: HTMLElement,
    private readonly createRow: (index: number) => HTMLElement,
  ) {
    viewport.append(this.content);
    viewport.addEventListener("scroll", () => this.fill());
    new ResizeObserver(() => this.fill()).observe(viewport);
  }

  /** How many rows are in sight. */
  get pageSize(): number {
    return Math.floor(this.viewport.clientHeight / this.rowHeight);
  }

  /** Makes the rows again. */
  show(length: number): void {
    this.length = length;
    this.rows.clear();
    this.content.replaceChildren();
    this.content.style.height = `${Math.min(MOST_HEIGHT, length * this.rowHeight)}px`;
    this.fill();
  }

  /** Scrolls no further than it takes to show a row. */
  scrollTo(index: number): void {
    const { viewport, rowHeight, pace } = this;
    const [least, most] = [(index + 1) * rowHeight - viewport.clientHeight, index * rowHeight];
    viewport.scrollTop = Math.min(Math.max(viewport.scrollTop, Math.ceil(least / pace)), most / pace);
    this.fill();
  }

  /** Pixels of rows for each pixel of scrolling. */
  private get pace(): number {
    const { clientHeight } = this.viewport;
    return Math.max(1, (this.length * this.rowHeight - clientHeight) / (MOST_HEIGHT - clientHeight));
  }

  /** Rows that stay in sight are kept: a touch that began on one would end if it left the page. */
  private fill(): void {
    const { rows, rowHeight, content } = this;
    const { scrollTop } = this.viewport;
    const passed = scrollTop * this.pace;
    const first = Math.max(0, Math.floor(passed / rowHeight) - SPARE_ROWS);
    const end = Math.min(this.length, first + this.pageSize + 2 * SPARE_ROWS);
    for (const [index, row] of rows) if ((index < first || index >= end) && rows.delete(index)) row.remove();
    for (let index = end - 1; index >= first; index--) {
      const row = rows.get(index) ?? content.insertBefore(this.createRow(index), rows.get(index + 1) ?? null);
      rows.set(index, row);
      row.style.height = `${rowHeight}px`;
      row.style.top = `${scrollTop - passed + index * rowHeight}px`;
    }
  }
}
