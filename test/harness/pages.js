import { connect } from "puppeteer-core";
import { inject } from "vitest";
import { launchChromium } from "../../scripts/browsers.mjs";
import { watchForProblems } from "./problems.js";
import { urlOf } from "./server.js";
import { browserName } from "./settings.js";
import { launchWebKit } from "./webkit.js";

let browser;
let sharedPage;
/** The pages and browsers that the running test has opened. */
let opened = [];

function openBrowser() {
  const seats = inject("seats");
  const { endpoint, program, display } = seats[Number(process.env.VITEST_POOL_ID) % seats.length];
  if (browserName === "webkit") return launchWebKit(program, { ...process.env, DISPLAY: display });
  return connect({ browserWSEndpoint: endpoint, protocol: browserName === "firefox" ? "webDriverBiDi" : "cdp" });
}

async function newPage(owner, path, { viewport, prepare } = {}) {
  // A window of its own, since a tab in the background gets no animation frames.
  const page = await owner.newPage({ type: "window" });
  watchForProblems(page);
  await page.setViewport({ width: 800, height: 600, ...viewport });
  await prepare?.(page);
  await page.goto(await urlOf(path));
  return page;
}

/** The blank page that the tests of a file share. */
export async function getSharedPage() {
  return (sharedPage ??= newPage(await (browser ??= openBrowser()), "/"));
}

/**
 * Opens a puppeteer page that is closed after the test. `prepare(page)` runs before it loads. `graphics` ("webgl2" or
 * "none") and `args` start a Chromium of its own.
 */
export async function openPage(path = "/", { graphics, args, ...options } = {}) {
  const isOwn = Boolean(graphics || args);
  if (isOwn && browserName !== "chromium") throw new Error("Browser flags need Chromium: use chromiumOnly");
  const owner = await (isOwn ? launchChromium({ graphics, args }) : (browser ??= openBrowser()));
  if (isOwn) opened.push(owner);
  const page = await newPage(owner, path, options);
  if (!isOwn) opened.push(page);
  return page;
}

export async function closeTestPages() {
  const closing = opened.filter((item) => !item.isClosed?.());
  opened = [];
  for (const item of closing) await item.close();
}

export async function closeBrowser() {
  await (await sharedPage)?.close();
  await (await browser)?.disconnect();
  browser = sharedPage = undefined;
}
