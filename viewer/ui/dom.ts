type Child = Node | string | null | undefined | false;

/** Makes an element. Strings become text nodes, so what comes from a file can never be markup. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  for (const child of children) if (child) element.append(child);
  return element;
}

/** An element of index.html. */
export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Puts a floating element by a rectangle: above it in the lower half of the window, and else below. */
export function placeBeside(floating: HTMLElement, { left, right, top, bottom }: DOMRect): void {
  const gap = 10;
  const { offsetWidth: width, offsetHeight: height } = floating;
  floating.style.left = `${Math.max(gap, Math.min((left + right - width) / 2, innerWidth - width - gap))}px`;
  floating.style.top = `${Math.max(0, top > innerHeight / 2 ? top - height - gap : bottom + gap)}px`;
}

/** Moves the focus among some elements with two arrow keys, Home and End. */
export function stepFocus(event: KeyboardEvent, items: HTMLElement[], [back, forth]: [string, string]): void {
  const at = items.indexOf(event.target as HTMLElement);
  const to = { [back]: at - 1, [forth]: at + 1, Home: 0, End: -1 }[event.key];
  if (at < 0 || to === undefined) return;
  event.preventDefault();
  items.at(to % items.length)?.focus();
}

/** "1 part", "2,048 parts". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
