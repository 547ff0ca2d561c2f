import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { Picture, openPage } from "../harness/index.js";

/** Writes files by their paths into a folder that lasts for the test, and gives the function that finds them. */
export function onDisk(files) {
  const folder = mkdtempSync(join(tmpdir(), "cutaway-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return (path) => join(folder, path);
}

/** Opens the built viewer in the smallest window that shows both panels, and gives the means to work it as a user. */
export async function openViewer(query, { viewport, prepare, ...options } = {}) {
  const page = await openPage(`/dist/viewer/?${query}&effects=off`, {
    viewport: { width: 900, height: 480, ...viewport },
    prepare,
    ...options,
  });
  // As text, since vitest would rewrite `import()`.
  await page.evaluate(`import("/dist/cutaway.js").then(({ scenes, math }) => {
    Object.assign(window, { scene: scenes.viewer, math });
    window.named = (name) => Object.values(scene.objects).find((object) => object.name === name);
  })`);
  const until = (condition, ...values) => page.waitForFunction(condition, { polling: 20, timeout: 90_000 }, ...values);
  const texts = (selector) =>
    page.evaluate((it) => [...document.querySelectorAll(it)].map((e) => e.textContent), selector);
  /** Waits for an element that shows and has this label or text, scrolls to it, and gives its middle. */
  const locate = async (
    label,
    selector = "dialog button, :popover-open button, button, input, select, textarea, [aria-label], [role=treeitem]",
  ) => {
    const find = (label, selectors) => {
      const labelOf = (each) =>
        each.ariaLabel ??
        (
          (each.labels?.[0] ?? each).querySelector(".label, .name") ??
          (each.labels?.[0] ?? each).querySelector("span") ??
          each
        ).textContent;
      const found = selectors
        .flatMap((it) => [...document.querySelectorAll(it)])
        .find((each) => labelOf(each) === label && each.getClientRects().length);
      if (!found) return null;
      found.scrollIntoView({ block: "nearest" });
      const { x, y, width, height } = found.getBoundingClientRect();
      return (window.located = Object.assign([x + width / 2, y + height / 2], { element: found })) && true;
    };
    await until(find, label, selector.split(", ")).catch((cause) => {
      throw new Error(`Nothing that shows is labelled "${label}"`, { cause });
    });
    return page.evaluate(() => [...window.located]);
  };
  const viewer = {
    page,
    until,
    texts,
    locate,
    idle: () => until(() => document.querySelector("#stage").ariaBusy === "false"),
    shows: (selector, text) =>
      until((it, text) => [...document.querySelectorAll(it)].some((e) => e.textContent.includes(text)), selector, text),
    click: async (label, selector) => page.mouse.click(...(await locate(label, selector))),
    /** Clicks one after another: a menu and its item, or a tab and a row. */
    async clicks(...labels) {
      for (const label of labels) await viewer.click(label);
    },
    /** Types over what a field holds. */
    async fill(label, text) {
      await viewer.click(label, "input, textarea");
      await page.evaluate(() => document.activeElement.select());
      await page.keyboard.type(text);
    },
    /** Picks an option of a drop-down list by its text. The list itself is drawn by the system, out of reach. */
    async choose(label, option) {
      await locate(label, "select");
      await until((text) => [...window.located.element.options].some((each) => each.text === text), option);
      await page.evaluate((text) => {
        const list = window.located.element;
        list.value = [...list.options].find((each) => each.text === text).value;
        for (const type of ["input", "change"]) list.dispatchEvent(new Event(type, { bubbles: true }));
      }, option);
    },
    /** Clicks what opens the file picker, and picks files from the disk. */
    async pickFiles(label, ...paths) {
      const [chooser] = await Promise.all([page.waitForFileChooser(), viewer.click(label)]);
      await chooser.accept(paths);
    },
    /** Drops files or folders from the disk, in Chromium. */
    async drop(files, { adds = false } = {}) {
      const session = await page.createCDPSession();
      const [data, modifiers] = [{ items: [], files, dragOperationsMask: 1 }, adds ? 8 : 0];
      for (const type of ["dragEnter", "dragOver", "drop"]) {
        await session.send("Input.dispatchDragEvent", { type, x: 450, y: 200, data, modifiers });
      }
    },
    /** Keys, or chords such as "Control+z". */
    async press(...keys) {
      for (const chord of keys) {
        const held = chord.split(/\+(?=.)/);
        const key = held.pop();
        for (const modifier of held) await page.keyboard.down(modifier);
        await page.keyboard.press(key);
        for (const modifier of held) await page.keyboard.up(modifier);
      }
    },
    async drag(from, to, options) {
      await page.mouse.move(...from);
      await page.mouse.down(options);
      await page.mouse.move(...to, { steps: 2 });
      await page.mouse.up(options);
    },
    /** Where a point of the world is in the window. */
    at: (...point) =>
      page.evaluate(
        (it) =>
          window.math.worldPosToCanvasPos(window.scene.camera, it).map((x, i) => x + window.scene.canvas.boundary[i]),
        point,
      ),
    /** The names of the meshes for which a switch is on. */
    meshes: (name) =>
      page.evaluate((it) => Object.values(window.scene.meshes).flatMap((mesh) => (mesh[it] ? mesh.name : [])), name),
    async picture() {
      await page.evaluate(() => window.scene.whenRendered());
      return Picture.fromPng(await page.screenshot());
    },
    /** Runs an action, and gives the name and the bytes of the file that it would have the browser save. */
    async downloadOf(action) {
      await page.evaluate(() => {
        window.saved = null;
        HTMLAnchorElement.prototype.click = async function () {
          window.saved = [this.download, [...new Uint8Array(await (await fetch(this.href)).arrayBuffer())]];
        };
      });
      await action();
      await until(() => window.saved);
      const [name, bytes] = await page.evaluate(() => window.saved);
      return { name, bytes: Buffer.from(bytes) };
    },
  };
  return viewer;
}
