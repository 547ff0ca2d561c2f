import type { ConvertInput } from "cutaway/convert";
import workerUrl from "worker:./convert.worker.ts";

export interface Conversion {
  /** A .3tz. */
  archive: Blob;
  warnings: string[];
  /** What the files had and the archive lacks. */
  lost: string[];
}

export type Report = { fraction: number } | { conversion: Conversion } | { failure: string };

/** Converts in a worker of its own, whose end frees its memory. So inputs hold no functions, and whole URLs. */
export function convertInWorker(
  inputs: ConvertInput[],
  signal: AbortSignal,
  onProgress?: (fraction: number) => void,
): Promise<Conversion> {
  signal.throwIfAborted();
  const worker = new Worker(workerUrl, { type: "module" });
  return new Promise<Conversion>((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason));
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new Error(event.message || "the converter could not be started; check the connection"));
    };
    worker.onmessage = ({ data }: MessageEvent<Report>) => {
      if ("fraction" in data) onProgress?.(data.fraction);
      else if ("conversion" in data) resolve(data.conversion);
      else reject(new Error(data.failure));
    };
    worker.postMessage(inputs);
  }).finally(() => worker.terminate());
}
