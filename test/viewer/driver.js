import { Picture, openPage } from "../harness/index.js";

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
  /** The middle of the element that shows and has this label, or this text. */
  const locate = (label, selector = "button, [aria-label]") =>
    page.evaluate(
      (label, selector) => {
        const matches = (each) =>
          (each.ariaLabel ?? each.querySelector("span")?.textContent ?? each.textContent) === label;
        const found = [...document.querySelectorAll(selector)].find(
          (each) => matches(each) && each.getClientRects().length,
        );
        const { x, y, width, height } = found.getBoundingClientRect();
        return [x + width / 2, y + height / 2];
      },
      label,
      selector,
    );
  const viewer = {
    page,
    until,
    texts,
    locate,
    idle: () => until(() => document.querySelector("#stage").ariaBusy === "false"),
    shows: (selector, text) =>
      until((it, text) => [...document.querySelectorAll(it)].some((e) => e.textContent.includes(text)), selector, text),
    click: async (label, selector) => page.mouse.click(...(await locate(label, selector))),
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key);
    },
    async drag(from, to) {
      await page.mouse.move(...from);
      await page.mouse.down();
      await page.mouse.move(...to, { steps: 2 });
      await page.mouse.up();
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
