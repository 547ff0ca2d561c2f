/** Reads tar archives: ustar, with the long names of GNU tar and of pax. */
import { segmentsOf } from "../paths";
import type { Pace, StoredFile } from "../stored-file";

const BLOCK = 512;

const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).split("\0", 1)[0];

/** The plain files of an archive by their paths. Links are not followed. */
export async function listTar(bytes: Uint8Array, pace: Pace): Promise<Map<string, StoredFile>> {
  const files = new Map<string, StoredFile>();
  let longName: string | undefined;
  for (let at = 0; at < bytes.length && bytes[at] !== 0;) {
    const field = (start: number, length: number): string => textOf(bytes.subarray(at + start, at + start + length));
    const size = parseInt(field(124, 12), 8);
    if (!(size >= 0 && at + BLOCK + size <= bytes.length)) {
      throw new Error("the tar archive is damaged or has been cut short; get it again");
    }
    const content = bytes.subarray(at + BLOCK, at + BLOCK + size);
    const type = field(156, 1);
    if (type === "0" || type === "") {
      // GNU tar, whose signature ends in spaces, keeps other things where the folder would be.
      const folder = field(257, 6) === "ustar" ? field(345, 155) : "";
      const path = segmentsOf(longName ?? `${folder}/${field(0, 100)}`).join("/");
      files.set(path, { size, read: async (length) => content.subarray(0, length) });
    }
    longName = type === "L" ? textOf(content) : type === "x" ? /^\d+ path=(.*)/m.exec(textOf(content))?.[1] : undefined;
    at += BLOCK + Math.ceil(size / BLOCK) * BLOCK;
    await pace();
  }
  return files;
}
