import type { Model } from "../../objects/model";
import type { Reader } from "../file-model";
import type { LoadContext } from "../load-context";
import { buildAssembly } from "./build-assembly";
import { linkFiles } from "./external-files";
import { readIgesFile } from "./iges-file";
import { Mesher } from "./mesher";
import { readStepFile } from "./step-file";
import type { STEPOptions } from "./step-model";
import type { Fineness } from "./types";

/** In metres. Finer than this, a small fillet fills the decoder's memory. */
const FINEST = 1e-7;

function finenessOf({ tolerance, angularTolerance = 20 }: STEPOptions): Fineness {
  if (tolerance !== undefined && !(Number.isFinite(tolerance) && tolerance >= FINEST)) {
    throw new Error(`tolerance must be a length in metres, of at least ${FINEST}, not ${tolerance}`);
  }
  if (!(angularTolerance >= 1 && angularTolerance <= 90)) {
    throw new Error(`angularTolerance must be from 1 to 90 degrees, not ${angularTolerance}`);
  }
  return { tolerance, angularTolerance };
}

function readerOf(readFile: typeof readStepFile): Reader<STEPOptions> {
  return async (model: Model, context: LoadContext, options: STEPOptions) => {
    const mesher = new Mesher(context, finenessOf(options));
    const roots = await readFile(context, context.file, mesher);
    await buildAssembly(model, context, options, roots, await linkFiles(context, roots, mesher));
  };
}

export const readStep = readerOf(readStepFile);
export const readIges = readerOf(readIgesFile);
