export const browserName = process.env.CUTAWAY_BROWSER || "chromium";
if (!["chromium", "firefox", "webkit"].includes(browserName)) {
  throw new Error(`CUTAWAY_BROWSER must be chromium, firefox or webkit, not "${browserName}"`);
}

/** Whether the tests run on the code as it is published, with its short names, and not as it is written. */
export const isPublished = Boolean(process.env.CUTAWAY_PUBLISHED);

/** The backends that the browser has. */
export const backends = browserName === "chromium" ? ["webgpu", "webgl2"] : ["webgl2"];
