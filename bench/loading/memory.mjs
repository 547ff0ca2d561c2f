// Memory as the operating system counts it, so that it is the same for every engine: heaps, workers and wasm alike.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const SAMPLE_MS = 50;
/** What the allocators need to hand freed pages back. */
const RELEASE_MS = 1500;

/** Watches the process of a puppeteer page, and its browser's GPU process. Figures are `{ tab, gpu }`, in bytes. */
export async function watchMemory(page) {
  const processes = { tab: await tabProcessOf(page), gpu: await gpuProcessOf(page.browser()) };
  const read = () => ({ tab: footprintOf(processes.tab), gpu: footprintOf(processes.gpu) });
  return {
    async atRest() {
      const sessions = [await page.createCDPSession(), ...page.workers().map((worker) => worker.client)];
      // A worker may end meanwhile, which frees more than a collection would.
      await Promise.allSettled(sessions.map((session) => session.send("HeapProfiler.collectGarbage")));
      await sleep(RELEASE_MS);
      return read();
    },
    /** Resolves to the `result` of some work, and the `peak` while it ran. */
    async during(work) {
      const peak = read();
      const sample = () =>
        Object.entries(read()).forEach(([name, bytes]) => (peak[name] = Math.max(peak[name], bytes)));
      const timer = setInterval(sample, SAMPLE_MS);
      const result = await work().finally(() => clearInterval(timer));
      sample();
      return { result, peak };
    },
  };
}

/** On Linux, the "Memory footprint" of Chromium's task manager. Elsewhere, the resident size. 0 once it has ended. */
function footprintOf(pid) {
  try {
    if (process.platform !== "linux") return Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)])) * 1024;
    const lines = readFileSync(`/proc/${pid}/status`, "utf8").matchAll(/^(?:RssAnon|VmSwap):\s*(\d+) kB/gm);
    return [...lines].reduce((total, [, kilobytes]) => total + kilobytes * 1024, 0);
  } catch {
    return 0;
  }
}

/** Only a trace says which process a page is in. */
async function tabProcessOf(page) {
  await page.tracing.start({ categories: ["-*", "disabled-by-default-devtools.timeline"] });
  const { traceEvents } = JSON.parse(Buffer.from(await page.tracing.stop()));
  const { frames } = traceEvents.find(({ name }) => name === "TracingStartedInBrowser").args.data;
  const { processId } = frames.find(({ url }) => url === page.url());
  if (footprintOf(processId) === 0) throw new Error("the memory of a process cannot be read on this system");
  return processId;
}

async function gpuProcessOf(browser) {
  const session = await browser.target().createCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  return processInfo.find(({ type }) => type === "GPU").id;
}
