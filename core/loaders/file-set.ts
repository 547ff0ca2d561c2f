import { formatOfContent, formatOfName } from "./detect-format";
import { type FileSet, toBytes } from "./source";

export function filesByPath(files: FileSet): Map<string, Blob> {
  const byPath = new Map<string, Blob>();
  for (const entry of files) {
    if (entry instanceof Blob) byPath.set(entry.webkitRelativePath || entry.name || "model", entry);
    else if (entry?.[1] instanceof Blob) byPath.set(entry[0], entry[1]);
    else throw new Error("a list of files must hold Files, or pairs of a path and a Blob");
  }
  return byPath;
}

/**
 * The paths of the models among some files, leaving out their buffers, materials and textures. To open them all,
 * call `loadModel` with the same files and each path as its `main`.
 */
export async function findModels(files: FileSet): Promise<string[]> {
  const models: string[] = [];
  for (const [path, file] of filesByPath(files)) {
    // macOS puts a "._" twin of each file into archives.
    if (/(^|[\\/])\._|\.(bin|mtl|png|jpe?g|webp|ktx2)$/i.test(path)) continue;
    const head = async (): Promise<Uint8Array> => toBytes(await file.slice(0, 65_536).arrayBuffer());
    if (formatOfName(path) ?? formatOfContent(await head(), file.size)) models.push(path);
  }
  return models;
}
