import type { LoadContext } from "../load-context";
import type { LoadedFile } from "../source";
import { type MaterialInfo, parseMtl } from "./parse-mtl";

const KIND = "material library";

/** Spaces part the names of several libraries, but a name may hold spaces too. */
function namesIn(statement: string): string[] {
  return statement
    .split(/(?<=\.mtl"?)\s+/i)
    .map((name) => name.replaceAll('"', ""))
    .filter(Boolean);
}

/** A pair of files that has been renamed still names the old library within. */
async function readLibrary(context: LoadContext, name: string, isOnly: boolean): Promise<LoadedFile | null> {
  const namesake = context.file.name.replace(/\.obj$/i, ".mtl");
  if (!isOnly || namesake === name || namesake === context.file.name) return context.readOptional(name, KIND);
  return context
    .read(name, KIND)
    .catch(() => context.read(namesake, KIND))
    .catch(() => context.readOptional(name, KIND));
}

/**
 * The materials that a model can use, by name.
 *
 * @param statements What follows each "mtllib".
 * @param text Stands in for all the libraries.
 */
export async function readLibraries(
  context: LoadContext,
  statements: Iterable<string>,
  text: string | undefined,
): Promise<Map<string, MaterialInfo>> {
  const materials = new Map<string, MaterialInfo>();
  if (text !== undefined) {
    await parseMtl(context, { name: "mtl", path: context.file.path, bytes: new TextEncoder().encode(text) }, materials);
    return materials;
  }
  const names = [...new Set([...statements].flatMap(namesIn))];
  // The first library that has a name decides, so it is read last.
  for (const name of names.toReversed()) {
    const library = await readLibrary(context, name, names.length === 1);
    if (library) await parseMtl(context, library, materials);
  }
  return materials;
}
