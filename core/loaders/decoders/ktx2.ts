import scriptUrl from "asset:@loaders.gl/textures/dist/libs/basis_transcoder.js";
import wasmUrl from "asset:@loaders.gl/textures/dist/libs/basis_transcoder.wasm";
import workerUrl from "worker:./basis.worker.ts";
import type { PixelData } from "../../store/types";
import type { LoadContext } from "../load-context";
import type { BasisJob } from "./decode-basis";
import { DecoderThread } from "./decoder-thread";

const threads = new WeakMap<LoadContext, DecoderThread<BasisJob, PixelData[]>>();

/** Gives the mip levels of a Basis Universal texture as 8-bit RGBA. */
export function transcodeKtx2(context: LoadContext, bytes: Uint8Array): Promise<PixelData[]> {
  let thread = threads.get(context);
  thread ??= new DecoderThread(context, workerUrl, async () => (await import("./decode-basis")).decodeBasis);
  threads.set(context, thread);
  return thread.run({ scriptUrl, wasmUrl, bytes: bytes.slice() });
}
