import script, { type CreateOcct, type Occt, type OcctResult } from "occt-import-js";
import { readAsset } from "../../decoders/serve";
import { node } from "../../../../backends/thread";
import { Damaged, type Fineness } from "../types";

/** The decoder works in millimetres, for which its own tolerances are made. */
export const MILLIMETRE = 1e-3;

/** It never frees what it has read, so past this much memory a new one takes its place. */
const WORN_HEAP = 2 ** 27;
/** Its heap ends at 2 GiB. Close to that it has failed to allocate, and may have left out faces without a word. */
const FULL_HEAP = 1.9e9;

const TOLERANCE_BY_SIZE = 0.001;

let compiled: Promise<WebAssembly.Module> | undefined;
let running: Occt | undefined;

async function compile(url: string): Promise<WebAssembly.Module> {
  const bytes = (await readAsset(url)) as Uint8Array<ArrayBuffer>;
  return WebAssembly.compile(bytes).catch(() => {
    throw new Error(`the decoder ${url} is not WebAssembly that runs here; serve all of the package's dist folder`);
  });
}

async function start(wasmUrl: string): Promise<Occt> {
  const module = await (compiled ??= compile(wasmUrl));
  // In Node it would ask for `require`, unless it takes itself to be in a page of Electron.
  if (node) Object.assign(node, { type: "renderer" });
  // The script makes its own bindings in this way too, so this asks no more of a content security policy.
  const createOcct = (new Function(`${script}\nreturn occtimportjs;`) as () => CreateOcct)();
  return new Promise((resolve, reject) => {
    const instantiateWasm = (imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): object =>
      WebAssembly.instantiate(module, imports).then(done, reject);
    createOcct({ instantiateWasm, print: () => {}, printErr: () => {} }).then(resolve, reject);
  });
}

/** Reads and meshes a whole file. */
export async function decode(
  format: "step" | "iges",
  content: Uint8Array,
  { tolerance, angularTolerance }: Fineness,
  wasmUrl: string,
): Promise<OcctResult> {
  const occt = running ?? (await start(wasmUrl));
  // After any failure its memory is not to be trusted.
  running = undefined;
  let result: OcctResult | undefined;
  try {
    result = occt.ReadFile(format, content, {
      linearUnit: "millimeter",
      linearDeflectionType: tolerance ? "absolute_value" : "bounding_box_ratio",
      linearDeflection: tolerance ? tolerance / MILLIMETRE : TOLERANCE_BY_SIZE,
      angularDeflection: (angularTolerance * Math.PI) / 180,
    });
    const isSound =
      result.success && result.meshes.every((mesh) => mesh.brep_faces.every((face) => face.last >= face.first));
    if (isSound && occt.HEAPU8.length < WORN_HEAP) running = occt;
  } catch {
    // What it throws is a C++ exception or a trap, and says nothing.
  }
  if (occt.HEAPU8.length > FULL_HEAP) {
    throw new Error(
      "it is too large for the decoder's 2 GiB of memory; raise tolerance, or export it in smaller pieces",
    );
  }
  if (!result?.success) throw new Damaged("the decoder cannot read its geometry");
  return result;
}
