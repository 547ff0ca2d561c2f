import { expect, test } from "vitest";

test("the element's module can be imported where there is no DOM", async () => {
  const { CutawayViewer } = await import("cutaway/element");
  expect(CutawayViewer.observedAttributes).toContain("src");
});
