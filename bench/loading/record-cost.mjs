// Given to a converter's process with --import. It notes what the process has used, its workers included.
import { appendFileSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

if (isMainThread) {
  process.on("exit", () =>
    appendFileSync(process.env.CUTAWAY_BENCH_COST, `${JSON.stringify(process.resourceUsage())}\n`),
  );
}
