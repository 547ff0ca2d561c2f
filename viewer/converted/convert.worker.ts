import type * as Converter from "cutaway/convert";
import type { Report } from "./conversion";

const report = (message: Report): void => self.postMessage(message);

self.onmessage = async ({ data: inputs }: MessageEvent<Converter.ConvertInput[]>) => {
  try {
    // Not bundled into this worker: the converter finds its own workers and wasm from where it lies.
    const { convert, pack3tz }: typeof Converter = await import(new URL("../../convert.js", import.meta.url).href);
    const { files, warnings, lost } = await convert(inputs, {
      onProgress: ({ fraction }) => report({ fraction }),
    });
    const chunks: BlobPart[] = [];
    for await (const chunk of pack3tz(files)) chunks.push(chunk as Uint8Array<ArrayBuffer>);
    report({ conversion: { archive: new Blob(chunks), warnings, lost } });
  } catch (error) {
    report({ failure: (error as Error).message });
  }
};
