import url from "asset:naga-wasm/dist/wasm/naga_bg.wasm";
import * as naga from "naga-wasm";

export type Naga = typeof naga;

let loading: Promise<Naga> | undefined;

/** Fetches the translator once. After a failure, the next shader tries again. */
export function loadNaga(): Promise<Naga> {
  return (loading ??= naga.init({ module_or_path: url }).then(
    () => naga,
    (cause: Error) => {
      loading = undefined;
      throw new Error(`The shader translator could not be loaded from ${url}: ${cause.message}`, { cause });
    },
  ));
}
