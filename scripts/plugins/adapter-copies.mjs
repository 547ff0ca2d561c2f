import { join } from "node:path";

/** The files of backends/ that only the adapters use. They hold no state. */
const SHARED = ["allocation", "images", "ledger", "samplers", "skipped-pass"];

/**
 * Gives each adapter its own copy of the code that the two share. A page uses one adapter, and bundlers would make that
 * code a chunk of its own: one more request, which compresses worse.
 */
export function adapterCopies() {
  return {
    name: "adapter-copies",
    resolveId(id, importer) {
      const [, backends, adapter, isCopy] = /^(.*backends).(webgl2|webgpu).(shared\b)?/.exec(importer) ?? [];
      const name = adapter && (isCopy ? /^\.\/([\w-]+)$/ : /^\.\.\/([\w-]+)$/).exec(id)?.[1];
      if (!name) return null;
      return SHARED.includes(name) ? join(backends, adapter, "shared", `${name}.js`) : join(backends, `${name}.ts`);
    },
    async load(id) {
      const [, backends, name] = /^(.*backends).\w+.shared.([\w-]+)\.js$/.exec(id) ?? [];
      return name ? (await this.load({ id: join(backends, `${name}.ts`) })).code : null;
    },
  };
}
