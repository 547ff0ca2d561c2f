import { IfcAPI } from "web-ifc";
import { node } from "../../../../backends/thread";

async function readWasm(url: string): Promise<ArrayBuffer | Uint8Array<ArrayBuffer>> {
  if (node) return node.getBuiltinModule("fs").readFileSync(new URL(url));
  const response = await fetch(url).catch(() => null);
  const bytes = response?.ok ? await response.arrayBuffer() : null;
  if (bytes && new TextDecoder().decode(bytes.slice(0, 4)) === "\0asm") return bytes;
  throw new Error(`the IFC reader ${url} could not be fetched; serve all of the package's dist folder`);
}

/**
 * Starts web-ifc. It takes no options for the console that it writes to or for how it gets its wasm, so this
 * replaces globals, which are this worker's own.
 *
 * @param log Gets each line that it would have written to the console.
 */
export async function startWebIfc(wasmUrl: string, log: (line: string) => void): Promise<IfcAPI> {
  const wasm = await readWasm(wasmUrl);
  const replace = (name: string, value: unknown): unknown => Object.defineProperty(globalThis, name, { value });
  replace("fetch", async () => new Response(wasm, { headers: { "content-type": "application/wasm" } }));
  for (const level of ["log", "warn", "error"] as const) console[level] = (...words: unknown[]) => log(words.join(" "));
  if (node) {
    // Its browser build runs in Node, but refuses to. Node's fetch classes read `process` when they are first used.
    void Response;
    replace("WorkerGlobalScope", Object);
    replace("process", Object.create(node, { versions: { value: {} } }));
  }
  const api = new IfcAPI();
  await api.Init(() => "web-ifc.wasm", true);
  return api;
}
