import { spawn } from "node:child_process";
import { EventEmitter } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { listen } from "../../bin/http.js";
import { setPrelude } from "./server.js";
import { WebDriverKeyboard, WebDriverMouse } from "./webdriver-input.js";

/** Puppeteer cannot drive WebKit, so this gives the common part of its Browser and Page over plain WebDriver. */
export function launchWebKit(program, env) {
  return { newPage: () => WebKitPage.open(program, env), disconnect() {} };
}

/** Each has a browser to itself, since a WebDriver session addresses one window at a time. */
class WebKitPage extends EventEmitter {
  mouse = new WebDriverMouse((source) => this.#perform(source));
  keyboard = new WebDriverKeyboard((source) => this.#perform(source));
  #driver;
  #url;
  #scripts = [asCall(recordEvents)];

  static async open(program, env) {
    const page = new WebKitPage();
    const probe = await listen(0);
    await probe.close();
    page.#url = probe.origin;
    page.#driver = spawn(program, [`--port=${new URL(probe.origin).port}`], { env, stdio: "ignore" });
    try {
      await until(() => page.#send("GET", "/status").catch(() => false), "WebKitWebDriver did not start");
      const capabilities = { alwaysMatch: { timeouts: { script: 120_000 } } };
      page.#url += `/session/${(await page.#send("POST", "/session", { capabilities })).sessionId}`;
    } catch (error) {
      page.#driver.kill();
      throw error;
    }
    return page;
  }

  async #send(method, path, body) {
    const response = await fetch(this.#url + path, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  }

  async #perform(source) {
    await this.#send("POST", "/actions", { actions: [source] });
  }

  async evaluate(action, ...args) {
    const script = `(${settle})(async () => (${asCall(action, ...args)})).then(arguments[0])`;
    const { result, error, events } = JSON.parse(await this.#send("POST", "/execute/async", { script, args: [] }));
    for (const { type, text } of events) {
      if (type === "pageerror") this.emit(type, new Error(text));
      else this.emit("console", { type: () => type, text: () => text, args: () => [text] });
    }
    if (error) throw new Error(error);
    return result;
  }

  evaluateOnNewDocument(action, ...args) {
    this.#scripts.push(asCall(action, ...args));
  }

  async goto(url) {
    await this.evaluate("0");
    setPrelude(this.#scripts.join(";\n"));
    await this.#send("POST", "/url", { url });
    // A page from another server has had no prelude.
    await this.evaluate(recordEvents);
  }

  waitForFunction(action, { timeout } = {}, ...args) {
    return until(() => this.evaluate(`(async () => Boolean(await (${asCall(action, ...args)})))()`), action, timeout);
  }

  async setViewport({ width, height }) {
    const [dx, dy] = await this.evaluate(() => [outerWidth - innerWidth, outerHeight - innerHeight]);
    await this.#send("POST", "/window/rect", { width: width + dx, height: height + dy });
  }

  async screenshot() {
    return Buffer.from(await this.#send("GET", "/screenshot"), "base64");
  }

  isClosed() {
    return this.#driver.killed;
  }

  async close() {
    try {
      await this.evaluate("0");
    } finally {
      await this.#send("DELETE", "").finally(() => this.#driver.kill());
    }
  }
}

function asCall(action, ...args) {
  return typeof action === "string" ? action : `(${action})(...${JSON.stringify(args)})`;
}

async function until(check, what, timeout = 30_000) {
  for (const end = Date.now() + timeout; !(await check()); await sleep(50)) {
    if (Date.now() > end) throw new Error(`Gave up after ${timeout} ms: ${what}`);
  }
}

/** Runs in the page. */
function recordEvents() {
  if (window.$events) return;
  window.$events = [];
  const record = (type, ...values) => window.$events.push({ type, text: values.map(String).join(" ") });
  for (const type of ["log", "warn", "error"]) console[type] = (...values) => record(type, ...values);
  addEventListener("error", (event) => record("pageerror", event.message));
  addEventListener("unhandledrejection", (event) => record("pageerror", event.reason));
}

/** Runs in the page. */
async function settle(action) {
  const outcome = await action().then(
    (result) => ({ result }),
    (error) => ({ error: `${error}\n${error?.stack ?? ""}` }),
  );
  return JSON.stringify({ ...outcome, events: window.$events?.splice(0) ?? [] });
}
