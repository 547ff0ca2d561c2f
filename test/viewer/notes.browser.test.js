import axe from "axe-core";
import { readBCF, writeBCF } from "cutaway";
import { expect, test } from "vitest";
import { archive, filesOf } from "../bcf/archives.js";
import { Picture, backends, chromiumOnly, serve } from "../harness/index.js";
import { guidOf, house } from "../loaders/ifc/fixtures.js";
import { onDisk, openViewer } from "./driver.js";

const backend = `backend=${backends.at(-1)}`;
const MARKUP = '<img src="x" onerror="window.hasRun = true">';

const eyeOf = ({ page }) =>
  page.evaluate(() => Array.from(window.scene.camera.eye, (x) => Math.round(x * 100) / 100 + 0));
const asksBeforeClosing = ({ page }) =>
  page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));

async function accessibilityFindings({ page }) {
  await page.evaluate(axe.source);
  const check = async () =>
    (await window.axe.run("#notes-panel, .xeogl-annotation-pin")).violations.map(({ id }) => id);
  return page.evaluate(check);
}

chromiumOnly(() => {
  test("a note is made, discussed, saved, deleted and opened again, and a link carries the view", async () => {
    const viewer = await openViewer(`src=${serve("/notes/house.ifc", house())}&${backend}`, {
      viewport: { height: 640 },
      prepare: (page) =>
        page.evaluateOnNewDocument(() => (navigator.clipboard.writeText = async (text) => (window.copied = text))),
    });
    const { page } = viewer;
    await viewer.idle();
    const eye = await eyeOf(viewer);

    // On the south wall, which is at (3, 0, 4) in the file.
    await page.mouse.click(...(await viewer.at(3, 4, 0)), { button: "right" });
    await viewer.click("Add a note");
    await viewer.fill("Title", "Crack");
    await viewer.fill("Your name", "Ann");
    await viewer.click("Add");
    await viewer.choose("Status", "In progress");
    await viewer.fill("Comment", "It has grown.");
    await viewer.click("Add the comment");
    await viewer.shows(".note-comments", "It has grown.");
    expect(await asksBeforeClosing(viewer)).toBe(true);
    expect(await accessibilityFindings(viewer)).toEqual([]);

    const saved = await viewer.downloadOf(async () => {
      await viewer.clicks("Save", "Save notes (BCF)…");
      await viewer.choose("Format", "BCF 3.0");
      await viewer.click("Save", "dialog button");
    });
    const [topic] = await readBCF(saved.bytes);
    expect([saved.name, await asksBeforeClosing(viewer)]).toEqual(["house.bcf", false]);
    expect(topic).toMatchObject({
      ...{ title: "Crack", status: "In progress", creationAuthor: "Ann", project: { version: "3.0" } },
      files: [{ name: "house.ifc", ifcProject: guidOf("project") }],
      comments: [{ text: "It has grown.", author: "Ann" }],
      viewpoints: [{ selection: [{ guid: guidOf("south") }], pin: [3, 0, 4].map((x) => expect.closeTo(x, 1)) }],
    });
    const snapshot = Picture.fromPng(Buffer.from(topic.viewpoints[0].snapshot));
    expect(snapshot.count(([red, green, blue]) => Math.min(red, green, blue) < 200)).toBeGreaterThan(5000);

    await viewer.clicks("Delete the note", "Delete");
    await viewer.shows("#notes-panel", "Right-click a part");
    await viewer.press("Control+z");
    await viewer.shows("#notes-panel .hint", "1 note");

    // Another program's file, with one damaged topic.
    const perspectiveCamera = { position: [2, -12, 4], direction: [0, 1, 0], up: [0, 0, 1], fieldOfView: 50 };
    const exceptions = ["north", "gone"].map((key) => ({ guid: guidOf(key) }));
    const viewpoints = [{ perspectiveCamera, defaultVisibility: false, exceptions }];
    const theirs = filesOf(await writeBCF([{ title: MARKUP, comments: [{ text: MARKUP }], viewpoints }]));
    await viewer.drop([
      onDisk({ "theirs.bcfzip": archive("2.1", { ...theirs, "bad/markup.bcf": "<" }) })("theirs.bcfzip"),
    ]);
    await viewer.shows(".message", "a topic is passed over");
    await viewer.clicks("Dismiss", MARKUP);
    await viewer.shows(".message", "lack 1 part");
    expect([await viewer.meshes("visible"), await eyeOf(viewer)]).toEqual([["North wall"], [2, 4, 12]]);
    expect(await page.evaluate(() => document.querySelector("img[src=x]") ?? window.hasRun)).toBeUndefined();

    await viewer.clicks("Save", "Copy a link to this view");
    await viewer.shows(".message", "Link copied");
    const link = await page.evaluate(() => window.copied);

    // These messages go by themselves, so there may be no button left to click.
    await page.evaluate(() => document.querySelector("#notices").replaceChildren());
    await viewer.click("Note 1: Crack");
    await viewer.until(() => window.named("South wall").selected);
    expect(await eyeOf(viewer)).toEqual(eye);

    const { search, hash } = new URL(link);
    await page.goto(`${link.split("?")[0]}${search}&${backend}&effects=off${hash}`);
    await page.evaluate(`import("/dist/cutaway.js").then(({ scenes }) => void (window.scene = scenes.viewer))`);
    await viewer.shows("#announcer", "View restored");
    expect([await viewer.meshes("visible"), await eyeOf(viewer)]).toEqual([["North wall"], [2, 4, 12]]);
    await page.evaluate(() => (location.hash = location.hash.slice(0, -9)));
    await viewer.shows(".message", "damaged or has been cut short");

    await viewer.drop([onDisk({ "local.ifc": house() })("local.ifc")], { adds: true });
    await viewer.shows("#announcer", "Added local.ifc");
    await viewer.clicks("Save", "Copy a link to this view");
    await viewer.shows(".message", "local.ifc has no URL");
  }, 180_000);
});
