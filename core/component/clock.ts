import { callSafely } from "./events";

/** What the `tick` event carries. Times are milliseconds since 1970. */
export interface Tick {
  sceneId: string;
  startTime: number;
  time: number;
  prevTime: number;
  deltaTime: number;
}

/** Tasks may take this long in one frame. The rest wait for the next. */
const TASK_MILLISECONDS = 10;

const tickers = new Set<(time: number) => void>();
let tasks: { callback: () => void; scope: unknown }[] = [];
let isScheduled = false;

/** Runs a function before the next frame, or before a later one if many are waiting. */
export function scheduleTask(callback: () => void, scope?: unknown): void {
  tasks.push({ callback, scope });
  schedule();
}

/** Calls back on every animation frame, until the function that it returns is called. */
export function startTicking(ticker: (time: number) => void): () => void {
  tickers.add(ticker);
  schedule();
  return () => tickers.delete(ticker);
}

function schedule(): void {
  if (isScheduled || (tickers.size === 0 && tasks.length === 0)) return;
  isScheduled = true;
  if (typeof requestAnimationFrame === "function") requestAnimationFrame(runFrame);
  // With no page, a timer stands in, and must not keep the process alive.
  else (setTimeout(runFrame, 16) as { unref?: () => void }).unref?.();
}

function runFrame(frameTime: number = performance.now()): void {
  isScheduled = false;
  const deadline = performance.now() + TASK_MILLISECONDS;
  const due = tasks.length;
  let done = 0;
  for (; done < due && performance.now() < deadline; done++)
    callSafely(tasks[done].callback, tasks[done].scope, undefined);
  if (done > 0) tasks = tasks.slice(done);
  for (const ticker of tickers) callSafely(ticker, undefined, performance.timeOrigin + frameTime);
  schedule();
}
