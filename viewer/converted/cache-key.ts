import { findModels } from "cutaway";
import type { NamedFile } from "../files";
import { hashOf } from "./content-hash";

/** A smaller model opens at once as it is. */
export const LEAST_CACHED_BYTES = 2_000_000;

const STREAMED = /(\.3tz|(^|\/)tileset\.json)$/i;

export const isStreamed = (path: string): boolean => STREAMED.test(path);

/** The files of a model: first its own or the archive that holds it, and then all that it may refer to. */
export async function filesOfModel(files: NamedFile[], main: string | undefined): Promise<NamedFile[]> {
  const holds = ([path]: NamedFile, model: string): boolean => model === path || model.startsWith(`${path}/`);
  const own = files.find((file) => main !== undefined && holds(file, main));
  if (!own) return [];
  // An IFC file refers to none, so it is known again whatever it comes with.
  if (/\.ifc(zip)?$/i.test(own[0])) return [own];
  const models = await findModels(files);
  const companions = files.filter((file) => file !== own && !models.some((model) => holds(file, model)));
  return [own, ...companions.sort(([a], [b]) => (a < b ? -1 : 1))];
}

/** Of the content, and of the release, which settles the format's version. The model's name and folder do not count. */
export async function keyOf(files: NamedFile[], main = files[0][0]): Promise<string> {
  const [[own]] = files;
  const folder = own.replace(/[^/]*$/, "");
  const parts: unknown[] = [document.documentElement.dataset.version, main.slice(own.length)];
  for (const [path, file] of files) {
    parts.push(path === own ? "" : path.startsWith(folder) ? path.slice(folder.length) : path, await hashOf(file));
  }
  return hashOf(new Blob([JSON.stringify(parts)]));
}
