import { execFileSync } from "node:child_process";
import { root } from "../scripts/paths.mjs";

/** Runs one of the project's scripts to its end. */
export function runScript(...args) {
  execFileSync(process.execPath, args, { cwd: root, stdio: "inherit" });
}
