import { type Command, onRefresh, refresh, shortcut } from "./commands";
import { byId, el, stepFocus } from "./dom";

/** As in styles/layout.css. */
const NARROW = matchMedia("(width < 900px)");

export interface PanelOptions {
  /** On its tab. One word. */
  label: string;
  key?: string;
  /** Whether it has a tab at present. */
  isAvailable?(): boolean;
  /** Called whenever it comes into sight. Work that only the panel needs waits for this. */
  onShow?(): void;
}

export interface Panel {
  /** Whether it is in sight. */
  readonly isOpen: boolean;
  /** Opens its sidebar at its tab. */
  show(): void;
}

interface Page {
  options: PanelOptions;
  tab: HTMLButtonElement;
  body: HTMLElement;
  wasOpen: boolean;
}

/** Panels under a row of tabs. A wide window starts with both sidebars; a narrow one has room for one, on request. */
class Sidebar {
  private readonly pages: Page[] = [];
  private readonly tabs = el("div", { role: "tablist" });
  private chosen: Page | undefined;

  constructor(private readonly element: HTMLElement) {
    this.tabs.ariaLabel = element.ariaLabel;
    element.prepend(this.tabs);
    element.hidden = NARROW.matches;
    NARROW.addEventListener("change", () => {
      element.hidden = NARROW.matches;
      refresh();
    });
    this.tabs.addEventListener("keydown", (event) => {
      const tabs = this.pages.map(({ tab }) => tab).filter(({ hidden }) => !hidden);
      stepFocus(event, tabs, ["ArrowLeft", "ArrowRight"]);
      if (event.defaultPrevented) (document.activeElement as HTMLElement).click();
    });
    onRefresh(() => this.update());
  }

  get isShown(): boolean {
    return !this.element.hidden;
  }

  /** The members of a Command that opens and closes it. */
  get switch(): Pick<Command, "run" | "isOn"> {
    return { run: () => this.setOpen(this.element.hidden), isOn: () => !this.element.hidden };
  }

  add(options: PanelOptions, ...content: HTMLElement[]): Panel {
    const { label, key } = options;
    const id = `${label.toLowerCase()}-panel`;
    const show = (): void => {
      this.chosen = page;
      this.setOpen(true);
      refresh();
    };
    const tab = el("button", { role: "tab", onclick: show }, label);
    const body = el("section", { id, className: "panel", role: "tabpanel", ariaLabel: label }, ...content);
    const page: Page = { options, tab, body, wasOpen: false };
    tab.setAttribute("aria-controls", id);
    this.pages.push(page);
    this.tabs.append(tab);
    this.element.append(body);
    shortcut({ label, key, run: show, isEnabled: options.isAvailable });
    const isOpen = (): boolean => this.isOpen(page);
    return {
      show,
      get isOpen() {
        return isOpen();
      },
    };
  }

  private get current(): Page | undefined {
    return this.chosen && this.chosen.options.isAvailable?.() !== false ? this.chosen : this.pages[0];
  }

  private isOpen(page: Page): boolean {
    return !this.element.hidden && page === this.current;
  }

  private setOpen(open: boolean): void {
    closeSheet();
    this.element.hidden = !open;
  }

  private update(): void {
    const { current } = this;
    for (const page of this.pages) {
      const { tab, body, options, wasOpen } = page;
      tab.hidden = options.isAvailable?.() === false;
      tab.ariaSelected = String(page === current);
      tab.tabIndex = page === current ? 0 : -1;
      body.hidden = page !== current;
      page.wasOpen = this.isOpen(page);
      if (page.wasOpen && !wasOpen) options.onShow?.();
    }
  }
}

/** In a narrow window, closes whichever sidebar is open. */
export function closeSheet(): void {
  if (NARROW.matches) for (const sidebar of document.querySelectorAll<HTMLElement>(".sidebar")) sidebar.hidden = true;
}

/** The left is for finding things in the model, and the right for what there is to say about them. */
export const sidebars = { left: new Sidebar(byId("browser")), right: new Sidebar(byId("inspector")) };
