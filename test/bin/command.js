import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

const bin = fileURLToPath(new URL("../../bin/cutaway.js", import.meta.url));

/** A folder with these files, for as long as the test runs. */
export function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), "cutaway-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Runs the bin until it prints its URL or ends. */
export function cutaway(args, options, script = bin) {
  const child = spawn(process.execPath, [script, ...args], options);
  onTestFinished(() => child.kill());
  return new Promise((resolve) => {
    let [stdout, stderr] = ["", ""];
    child.stderr.on("data", (data) => (stderr += data));
    child.stdout.on("data", (data) => {
      const [url] = /http:\S+(?=\n)/.exec((stdout += data)) ?? [];
      if (url) resolve({ url: new URL(url) });
    });
    child.on("close", (status) => resolve({ status, stdout, stderr }));
  });
}
