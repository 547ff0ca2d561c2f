import { expect } from "vitest";
import { getSharedPage } from "./pages.js";
import { Picture } from "./picture.js";
import { DEVICE_SUITE, PASS_SUITE, browserName } from "./settings.js";

const inPage = (call) => `import("/test/harness/in-page.js").then((stage) => stage.${call})`;

function isIn(suite) {
  const path = expect.getState().testPath?.replaceAll("\\", "/") ?? "";
  return suite.some((subject) => path.includes(`/test/${subject}/`));
}

/** The pages that hold a stage. */
const pages = new Set();

/**
 * Sets a canvas at the top left of a page, in place of the page's last stage. Each `run` of the result calls a function
 * in the page with the same scene, so that real input through `page` can come between them.
 */
export async function openStage(
  backend,
  { page, width = 128, height = 128, scene = {}, strict = isIn(PASS_SUITE) } = {},
) {
  const sharesDevice = !page && browserName === "chromium" && !isIn(DEVICE_SUITE);
  page ??= await getSharedPage();
  pages.add(page);
  await page.evaluate(
    inPage(`open(${JSON.stringify({ backend, width, height, config: scene, strict, sharesDevice })})`),
  );
  return {
    page,
    async run(action, argument) {
      return JSON.parse(await page.evaluate(inPage(`run(${action}, ${JSON.stringify(argument)})`)), revive).result;
    },
  };
}

/** Calls a function in the page with a new scene, and returns its result. */
export async function run(backend, action, argument, options) {
  return (await openStage(backend, options)).run(action, argument);
}

export async function closeStages() {
  const open = [...pages].filter((page) => !page.isClosed());
  pages.clear();
  for (const page of open) await page.evaluate(inPage("close()"));
}

function revive(_key, value) {
  if (value?.$pixels !== undefined) return new Picture(value.width, value.height, Buffer.from(value.$pixels, "base64"));
  return value?.$number ? Number(value.$number) : value;
}
