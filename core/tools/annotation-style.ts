/** `:where` has no specificity, so any rule of the page wins. */
const CSS = `
:where(.xeogl-annotation-pin, .xeogl-annotation-label) {
  position: absolute; box-sizing: border-box; color: #fff; background: #1c1f24; box-shadow: 0 1px 6px #0008;
}
:where(.xeogl-annotation-pin) {
  translate: -50% -50%; min-width: 26px; height: 26px; padding: 0 4px; border: 2px solid #fff; border-radius: 13px;
  font: bold 12px sans-serif; cursor: pointer; pointer-events: auto;
}
:where(.xeogl-annotation-label) {
  left: 22px; top: -18px; width: max-content; max-width: 250px; padding: 8px 12px; border-radius: 6px;
  font: 14px/1.35 sans-serif; overflow-wrap: anywhere; pointer-events: auto;
}
:where(.xeogl-annotation-title) { font-weight: bold; }
:where(.xeogl-annotation-desc) { white-space: pre-line; }`;

type Root = Document | ShadowRoot;

let sheet: CSSStyleSheet | undefined;
const userCounts = new WeakMap<Root, number>();

function countUsers(root: Root, change: number): void {
  const count = (userCounts.get(root) ?? 0) + change;
  userCounts.set(root, count);
  if (!sheet) (sheet = new CSSStyleSheet()).replaceSync(CSS);
  if (count === 0) root.adoptedStyleSheets = root.adoptedStyleSheets.filter((other) => other !== sheet);
  else if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [sheet, ...root.adoptedStyleSheets];
}

/** Gives an element's document or shadow root the look of annotations, until all who asked have called the result. */
export function adoptAnnotationStyle(element: Element): () => void {
  const root = element.getRootNode() as Root;
  countUsers(root, 1);
  return () => countUsers(root, -1);
}
