/* global axe */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { chromiumOnly, serve } from "../harness/index.js";
import { cabin } from "../query/fixtures.js";
import { onDisk, openViewer } from "./driver.js";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

/** The serious and critical findings of axe-core. Only contrast depends on the theme. */
async function findings() {
  const found = [];
  for (const theme of ["light", "dark"]) {
    document.documentElement.dataset.theme = theme;
    const runOnly = theme === "dark" ? ["color-contrast"] : undefined;
    const { violations } = await axe.run({ runOnly, resultTypes: ["violations"], preload: false });
    for (const { id, impact, nodes } of violations) {
      if (impact !== "serious" && impact !== "critical") continue;
      found.push(...nodes.map(({ target, failureSummary }) => `${theme}, ${id}, ${target}: ${failureSummary}`));
    }
  }
  return found;
}

chromiumOnly(() => {
  test("axe-core finds nothing serious in any panel, tray, menu or dialog, in either theme", async () => {
    const viewer = await openViewer(`src=${serve("/axe/cabin.ifc", cabin())}`, { viewport: { height: 640 } });
    const { page, click, clicks, choose, press, shows } = viewer;
    const found = [];
    const check = async () => found.push(...(await page.evaluate(findings)));
    await viewer.idle();
    await page.evaluate(AXE);

    await viewer.fill("Search objects", "south\n");
    await shows("summary", "Pset_WallCommon");
    await press("m", "Shift+F10");
    await check();

    await click("Add a note");
    await viewer.fill("Title", "Crack");
    await check();
    await clicks("Add", "Section", "Filter", "Add a condition");
    await choose("Colour by", "FireRating (Pset_WallCommon)");
    await shows("#legend", "No value");
    await click("Display");
    await check();

    await clicks("All notes", "Storeys", "First floor", "Explode", "Help");
    await check();
    await click("Close");
    await check();

    await click("Open");
    await viewer.pickFiles("Compare with…", onDisk({ "later.ifc": cabin().replace("REI 60", "REI 90") })("later.ifc"));
    await click("South wall", "#differences button");
    await click("Objects");
    await check();
    expect([...new Set(found)]).toEqual([]);
  });
});
