import wasmUrl from "asset:occt-import-js/dist/occt-import-js.wasm";
import type { LoadContext } from "../load-context";
import { Damaged, type Fineness, type Jobs, type Request } from "./types";
import { askWorker } from "./workers";

/** The most text that the decoder takes at once: it needs tens of times as much memory, and has 2 GiB. */
export const LARGEST_JOB = 100e6;

/** On damaged geometry the decoder may never return. This is long, so that a busy computer loses no sound body. */
const PATIENCE = { seconds: 600, bytesPerSecond: 5000 };

export function tooLarge(size: number, most: number): Error {
  const [given, allowed] = [size, most].map((bytes) => Math.ceil(bytes / 1e6));
  return new Error(`${given} MB is too large for the decoder, which takes ${allowed} MB; export it in smaller pieces`);
}

/** The decoder, as one load uses it. */
export class Mesher {
  constructor(
    private readonly context: LoadContext,
    private readonly fineness: Fineness,
  ) {}

  /** @param size Of the input, in bytes. */
  async run<Kind extends keyof Jobs>(kind: Kind, input: Jobs[Kind]["input"], size: number) {
    if (size > LARGEST_JOB) throw tooLarge(size, LARGEST_JOB);
    const { context, fineness } = this;
    const request = { kind, input, fineness, wasmUrl } as Request;
    const seconds = PATIENCE.seconds + size / PATIENCE.bytesPerSecond;
    const reply = await context.wait(askWorker(request, context.signal, seconds));
    if ("output" in reply) return reply.output as Jobs[Kind]["output"];
    throw reply.isDamage ? new Damaged(reply.error) : new Error(reply.error);
  }
}
