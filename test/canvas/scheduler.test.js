import { expect, test } from "vitest";
import { Scheduler } from "../../core/canvas/scheduler";

/** A scheduler with a clock and a GPU that the test runs by hand. */
function setUp() {
  const log = [];
  const frames = [];
  let time = 0;
  const subject = {
    isStale: false,
    isFinal: true,
    isLoading: false,
    delay: null,
    draw(occasion) {
      subject.occasion = occasion;
      if (subject.delay) return { isDrawn: false, waitsFor: "pipelines", ready: subject.delay };
      log.push(occasion.timing);
      Object.assign(subject, { isStale: false, isFinal: occasion.timing === "resting" });
      return { isDrawn: true, finished: new Promise((resolve) => frames.push(resolve)) };
    },
    rest: () => log.push("rest"),
    trim: () => log.push("trim"),
  };
  const scheduler = new Scheduler(subject, () => time);
  const tick = (milliseconds = 16) => scheduler.tick((time += milliseconds));
  const change = (milliseconds) => ((subject.isStale = true), tick(milliseconds));
  const finish = async (milliseconds = 0) => {
    time += milliseconds;
    frames.shift()(null);
    await new Promise(setImmediate);
  };
  return { scheduler, subject, log, tick, change, finish };
}

test("draws nothing while nothing changes", () => {
  const { scheduler, log, tick } = setUp();
  for (let i = 0; i < 500; i++) tick();
  expect([scheduler.state, log]).toEqual(["idle", []]);
});

test("follows frames in motion with one resting frame, and later frees memory", async () => {
  const { scheduler, log, tick, change, finish } = setUp();
  for (let i = 0; i < 2; i++) {
    change();
    await finish();
  }
  tick(100);
  expect([scheduler.state, log]).toEqual(["moving", ["fresh", "following"]]);
  tick(30);
  await finish();
  tick(130);
  expect([scheduler.state, log.slice(2)]).toEqual(["resting", ["resting", "rest"]]);
  tick(2000);
  expect([scheduler.state, log.at(-1)]).toEqual(["idle", "trim"]);
});

test("counts rest from when the GPU has finished", async () => {
  const { log, tick, change, finish } = setUp();
  change();
  tick(1000);
  await finish();
  tick(50);
  expect(log).toEqual(["fresh"]);
});

test("queues two frames on a slow GPU, and more on a quick one", async () => {
  for (const [milliseconds, queued] of [
    [300, 2],
    [5, 6],
  ]) {
    const { log, change, finish } = setUp();
    change();
    await finish(milliseconds);
    for (let i = 0; i < 6; i++) change();
    expect(log).toHaveLength(1 + queued);
  }
});

test("leaves a load twice the time that a frame takes", async () => {
  const { subject, log, change, finish } = setUp();
  subject.isLoading = true;
  change();
  await finish(100);
  change(150);
  expect(log).toHaveLength(1);
  change(60);
  expect(log).toHaveLength(2);
});

test("waits for a frame that was put off, unless the device is lost meanwhile", async () => {
  const { scheduler, subject, log, tick, change } = setUp();
  let ready;
  subject.delay = new Promise((resolve) => (ready = resolve));
  change();
  subject.delay = null;
  tick();
  expect([scheduler.state, log]).toEqual(["waiting", []]);
  ready();
  await scheduler.waiting;
  tick();
  expect(log).toHaveLength(1);

  subject.delay = new Promise(() => {});
  change();
  subject.delay = null;
  scheduler.reset();
  tick();
  expect(log).toHaveLength(2);
});

test("learns the display's rate from the ticks, missed ones aside", () => {
  const { subject, tick, change } = setUp();
  for (const gap of [8, 8, 40, 8, 25]) tick(gap);
  change(8);
  expect(subject.occasion.displayInterval).toBe(8);
});
