/** The decoder's side of a DecoderThread. */

/** It lists in `transfer` the buffers of its result. */
export type Decode<Job, Result> = (job: Job, transfer: Transferable[]) => Promise<Result>;

export interface Reply<Result> {
  id: number;
  result?: Result;
  error?: string;
}

/** Makes the worker that calls this answer jobs. */
export function serve<Job, Result>(decode: Decode<Job, Result>): void {
  self.onmessage = async ({ data: { id, job } }: MessageEvent<{ id: number; job: Job }>) => {
    const transfer: Transferable[] = [];
    try {
      self.postMessage({ id, result: await decode(job, transfer) }, { transfer });
    } catch (error) {
      self.postMessage({ id, error: error instanceof Error ? error.message : String(error) });
    }
  };
}

interface NodeProcess {
  getBuiltinModule(name: "fs"): { readFileSync(url: URL): Uint8Array };
}

/** Undefined in a browser. */
export const nodeProcess = (globalThis as { process?: NodeProcess }).process;

/** Reads a file that ships with the package. */
export async function readAsset(url: string): Promise<Uint8Array> {
  if (nodeProcess && url.startsWith("file:")) return nodeProcess.getBuiltinModule("fs").readFileSync(new URL(url));
  const response = await fetch(url).catch(() => null);
  if (!response?.ok) throw new Error(`the decoder ${url} could not be fetched; serve all of the package's dist folder`);
  return new Uint8Array(await response.arrayBuffer());
}
