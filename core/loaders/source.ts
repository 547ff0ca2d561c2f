/** Files by their paths: a FileList, an array of Files, or a Map from paths to Blobs. */
export type FileSet = Iterable<File | readonly [path: string, file: Blob]>;

/** A URL, the bytes of a file, a File, or a model's file together with those that it refers to. */
export type ModelSource = string | URL | ArrayBuffer | ArrayBufferView | Blob | FileSet;

/** A file that has been read. */
export interface LoadedFile {
  /** For messages: its name without folders. */
  name: string;
  /** Where it was found, as a URL or as a path among the given files. Its references start from here. */
  path: string;
  bytes: Uint8Array;
}

export function toBytes(data: ArrayBuffer | ArrayBufferView): Uint8Array {
  return ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
}
