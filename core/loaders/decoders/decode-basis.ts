import type { PixelData } from "../../store/types";
import { nodeProcess, readAsset } from "./serve";

export interface BasisJob {
  scriptUrl: string;
  wasmUrl: string;
  bytes: Uint8Array;
}

/** A level, a layer and a face. */
type Slice = [number, number, number];

/** The part of Basis Universal's Emscripten interface that is used. */
interface Basis {
  initializeBasis(): void;
  KTX2File: new (bytes: Uint8Array) => {
    isValid(): boolean;
    startTranscoding(): boolean;
    getWidth(): number;
    getHeight(): number;
    getLevels(): number;
    transcodeImage(...args: [Uint8Array, ...Slice, format: number, flags: number, ...channels: number[]]): boolean;
    close(): void;
    delete(): void;
  };
}

const RGBA32 = 13;

let started: Promise<Basis> | undefined;

/** The transcoder is published as a classic script, which neither a module worker nor Node can import. */
async function start({ scriptUrl, wasmUrl }: BasisJob): Promise<Basis> {
  const [script, wasmBinary] = await Promise.all([readAsset(scriptUrl), readAsset(wasmUrl)]);
  const evaluate = new Function("require", "__dirname", `${new TextDecoder().decode(script)}\n;return BASIS;`);
  const basis: Basis = await evaluate(nodeProcess?.getBuiltinModule, "")({ wasmBinary });
  basis.initializeBasis();
  return basis;
}

/** Gives the mip levels of a KTX2 file as 8-bit RGBA. */
export async function decodeBasis(job: BasisJob, transfer: Transferable[]): Promise<PixelData[]> {
  try {
    const file = new (await (started ??= start(job))).KTX2File(job.bytes);
    if (!file.isValid() || !file.startTranscoding()) throw new Error("it holds no valid ETC1S or UASTC data");
    const levels: PixelData[] = [];
    const longest = Math.max(file.getWidth(), file.getHeight());
    for (let level = 0; level < file.getLevels() && longest >> level > 0; level++) {
      const [width, height] = [file.getWidth(), file.getHeight()].map((side) => Math.max(1, side >> level));
      const data = new Uint8Array(width * height * 4);
      if (!file.transcodeImage(data, level, 0, 0, RGBA32, 0, -1, -1)) throw new Error(`its level ${level} is damaged`);
      levels.push({ width, height, data });
      transfer.push(data.buffer);
    }
    file.close();
    file.delete();
    return levels;
  } catch (error) {
    // After a failure its memory is not to be trusted.
    started = undefined;
    throw error;
  }
}
