import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";

/** A project outside the checkout, which installs the package as a user's would. */
export class Application {
  folder = realpathSync(mkdtempSync(join(tmpdir(), "cutaway-application-")));

  constructor() {
    this.write({ "package.json": '{ "private": true, "type": "module" }' });
  }

  path(name) {
    return join(this.folder, name);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  /** Resolves to what a command prints, and rejects with it when the command fails. */
  async run(command, ...args) {
    // What `npm run` has set for this checkout must not steer the application's npm.
    const env = Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^(npm_config_(local_)?prefix|NODE_ENV)$/.test(name)),
    );
    const { stdout } = await promisify(execFile)(command, args, { cwd: this.folder, env }).catch((error) => {
      throw new Error(error.message + error.stdout);
    });
    return stdout;
  }

  install(...args) {
    return this.run("npm", "install", "--no-audit", "--no-fund", ...args);
  }

  remove() {
    rmSync(this.folder, { recursive: true });
  }
}
