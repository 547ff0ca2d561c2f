import { el, placeBeside } from "./dom";

const DELAY_MILLISECONDS = 350;

/** Shows the label and the key of any icon button that the mouse rests on or the keyboard reaches. */
export function showTooltips(): void {
  const tip = document.body.appendChild(el("div", { className: "tip", role: "tooltip", hidden: true }));
  let timer: ReturnType<typeof setTimeout> | undefined;
  let current: HTMLElement | null = null;

  const point = (at: EventTarget | null): void => {
    const control = (at as Element | null)?.closest<HTMLElement>("button[aria-label]") ?? null;
    if (control === current) return;
    current = control;
    clearTimeout(timer);
    const delay = tip.hidden ? DELAY_MILLISECONDS : 0;
    tip.hidden = true;
    if (!control) return;
    timer = setTimeout(() => {
      const { key, tip: text = control.ariaLabel } = control.dataset;
      tip.replaceChildren(text ?? "", key ? el("kbd", {}, key) : "");
      tip.hidden = false;
      placeBeside(tip, control.getBoundingClientRect());
    }, delay);
  };

  addEventListener("pointerover", (event) => point(event.pointerType === "touch" ? null : event.target));
  addEventListener("focusin", ({ target }) => (target as Element).matches(":focus-visible") && point(target));
  for (const type of ["pointerdown", "click", "keydown", "focusout"]) addEventListener(type, () => point(null));
}
