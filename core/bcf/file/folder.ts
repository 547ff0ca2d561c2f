import { segmentsOf } from "../../loaders/paths";

function isSameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a === b || (a.length === b.length && a.every((byte, i) => byte === b[i]));
}

/** Files by their paths, which never lead out of it. As on Windows, where most BCF is made, case does not count. */
export class Folder {
  private readonly entries = new Map<string, [path: string, bytes: Uint8Array]>();

  constructor(files: Iterable<readonly [string, Uint8Array]> = []) {
    for (const [path, bytes] of files) this.add(path, bytes);
  }

  get files(): Map<string, Uint8Array> {
    return new Map(this.entries.values());
  }

  get(path: string): Uint8Array | undefined {
    return this.entries.get(keyOf(path))?.[1];
  }

  set(path: string, bytes: Uint8Array): void {
    const key = keyOf(path);
    this.entries.set(key, [this.entries.get(key)?.[0] ?? segmentsOf(path).join("/"), bytes]);
  }

  delete(path: string): void {
    this.entries.delete(keyOf(path));
  }

  /** Adds a file, and gives its path: the one asked for, or a numbered one if other bytes have that. */
  add(wanted: string, bytes: Uint8Array): string {
    if (!(bytes instanceof Uint8Array)) throw new Error(`the file "${wanted}" must be a Uint8Array`);
    const first = segmentsOf(wanted).join("/") || "file";
    for (let count = 1; ; count++) {
      const path = count === 1 ? first : first.replace(/(\.[^./]*)?$/, `-${count}$1`);
      const holder = this.get(path);
      // The ZIP writer keeps paths as the keys of an object.
      if (path === "__proto__" || (holder && !isSameBytes(holder, bytes))) continue;
      this.set(path, bytes);
      return path;
    }
  }
}

function keyOf(path: string): string {
  return segmentsOf(path).join("/").toLowerCase();
}
