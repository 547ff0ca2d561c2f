import type { LoadContext } from "../load-context";
import type { StoredFile } from "../stored-file";
import { archiveKindOf } from "./signatures";
import { listTar } from "./tar";
import { listZip } from "./zip";

export { gunzip, gunzipStart } from "./gzip";
export { listZip };

/**
 * The files of a ZIP or tar archive, by their paths. They live in memory alone, and each counts towards the `bytes`
 * limit when it is read. An archive whose directory adds up to more than that is refused before any is unpacked.
 */
export async function openArchive(context: LoadContext, bytes: Uint8Array): Promise<Map<string, StoredFile>> {
  const pace = (): Promise<void> | undefined => context.pace();
  const { encoding } = context.options;
  const files = await (archiveKindOf(bytes) === "tar"
    ? listTar(bytes, pace)
    : listZip(bytes.length, async (start, end) => bytes.subarray(start, end), { encoding, pace }));
  let total = 0;
  for (const [path, file] of files) {
    total += file.size;
    const read = (length = file.size): Promise<Uint8Array> => {
      if (length >= file.size) context.countUnpacked(file.size);
      return file.read(length, pace);
    };
    files.set(path, { size: file.size, read });
  }
  context.limitUnpacked(total);
  return files;
}
