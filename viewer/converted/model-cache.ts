import { hashOf } from "./content-hash";

/** The cache takes no more than this, nor more than a share of what the browser allows the site. */
const MOST_BYTES = 2 ** 30;
const SHARE_OF_QUOTA = 0.25;

/** A browser may leave a database opening for ever. */
const OPEN_MILLISECONDS = 5000;

const DATABASE = "cutaway-models";

/** A converted model, and what opening its source would have shown beside. */
export interface CachedModel {
  archive: Blob;
  warnings: string[];
  /** Whether the model is named after the file that was given, which may have another name next time. */
  hasFileName: boolean;
}

/** Kept apart from the models, so that noting a use does not write an archive again. */
interface Use {
  key: string;
  size: number;
  time: number;
}

/** Converted models in the browser's storage, of which those unused for longest make way. Any method may reject. */
export class ModelCache {
  /** Gives an archive that has been checked, and that no longer depends on the storage. */
  async get(key: string): Promise<CachedModel | undefined> {
    const found = await transact("readonly", (models) => resultOf<CachedModel & { hash: string }>(models.get(key)));
    if (!found) return undefined;
    const pieces: Blob[] = [];
    if ((await hashOf(found.archive, (piece) => pieces.push(new Blob([piece])))) !== found.hash) return undefined;
    const use: Use = { key, size: found.archive.size, time: Date.now() };
    // A full disk need not keep what is there from being read.
    await transact("readwrite", (_, uses) => resultOf(uses.put(use, key))).catch(() => {});
    return { ...found, archive: new Blob(pieces) };
  }

  async put(key: string, model: CachedModel, signal: AbortSignal): Promise<void> {
    const { size } = model.archive;
    const { quota = Infinity } = (await navigator.storage?.estimate?.()) ?? {};
    const room = Math.min(MOST_BYTES, quota * SHARE_OF_QUOTA);
    if (size > room) return;
    const hash = await hashOf(model.archive);
    await transact("readwrite", async (models, uses) => {
      const others = (await resultOf<Use[]>(uses.getAll())).filter((use) => use.key !== key);
      if (signal.aborted) return;
      let total = size;
      for (const other of others.sort((a, b) => b.time - a.time)) {
        if ((total += other.size) > room) for (const store of [models, uses]) store.delete(other.key);
      }
      models.put({ ...model, hash }, key);
      uses.put({ key, size, time: Date.now() } satisfies Use, key);
    });
  }

  /** Resolves to the number of bytes that it has freed. */
  clear(): Promise<number> {
    return transact("readwrite", async (models, uses) => {
      const all = await resultOf<Use[]>(uses.getAll());
      for (const store of [models, uses]) store.clear();
      return all.reduce((sum, { size }) => sum + size, 0);
    });
  }
}

function resultOf<Result>(request: IDBRequest): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** Resolves once all that `work` has changed is stored. */
async function transact<Result>(
  mode: IDBTransactionMode,
  work: (models: IDBObjectStore, uses: IDBObjectStore) => Promise<Result>,
): Promise<Result> {
  const names = ["models", "uses"];
  const opening = indexedDB.open(DATABASE);
  opening.onupgradeneeded = () => names.forEach((name) => opening.result.createObjectStore(name));
  const database = await new Promise<IDBDatabase>((resolve, reject) => {
    resultOf<IDBDatabase>(opening).then(resolve, reject);
    setTimeout(() => reject(new Error("the browser's storage does not answer")), OPEN_MILLISECONDS);
  });
  try {
    const transaction = database.transaction(names, mode);
    const stored = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    const [result] = await Promise.all([
      work(transaction.objectStore("models"), transaction.objectStore("uses")),
      stored,
    ]);
    return result;
  } finally {
    database.close();
  }
}
