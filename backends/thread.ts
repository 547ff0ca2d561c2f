/** One way to start and to be a worker, in a browser and in Node. */

interface NodePort {
  on(event: string, listener: (value: never) => void): void;
  postMessage(message: unknown, transfer?: Transferable[]): void;
  terminate(): void;
  ref(): void;
  unref(): void;
}

interface NodeProcess {
  getBuiltinModule(name: "worker_threads"): {
    Worker: new (url: URL, options: object) => NodePort;
    parentPort: NodePort;
  };
  getBuiltinModule(name: "fs"): { readFileSync(url: URL): Uint8Array<ArrayBuffer> };
}

/** Undefined in a browser. */
export const node =
  "Worker" in globalThis || "WorkerGlobalScope" in globalThis
    ? undefined
    : (globalThis as { process?: NodeProcess }).process;

/** Sends a copy of a message. The buffers in `transfer` are moved instead, and are empty here afterwards. */
export type Post = (message: unknown, transfer?: Transferable[]) => void;

export interface Thread {
  post: Post;
  /** Whether Node must wait for it before it exits. */
  setBusy(isBusy: boolean): void;
  end(): void;
}

export function startThread<Message>(
  url: string,
  onMessage: (message: Message) => void,
  onFailure: (cause?: string) => void,
): Thread {
  if (node) {
    const worker = new (node.getBuiltinModule("worker_threads").Worker)(new URL(url), { execArgv: [] });
    worker.on("message", onMessage);
    worker.on("error", (error: Error) => onFailure(error.message));
    return {
      post: (message, transfer) => worker.postMessage(message, transfer),
      setBusy: (isBusy) => (isBusy ? worker.ref() : worker.unref()),
      end: () => worker.terminate(),
    };
  }
  // A worker must be of the page's origin, but what it imports need not be.
  const isForeign = new URL(url).origin !== location.origin;
  const entry = isForeign ? `data:text/javascript,import ${encodeURIComponent(JSON.stringify(url))}` : url;
  const worker = new Worker(entry, { type: "module" });
  worker.onmessage = ({ data }: MessageEvent<Message>) => onMessage(data);
  worker.onerror = (event) => {
    event.preventDefault();
    onFailure(event.message);
  };
  return {
    post: (message, transfer) => worker.postMessage(message, { transfer }),
    setBusy: () => {},
    end: () => worker.terminate(),
  };
}

/** In the worker: listens to the page, and gives the function that answers it. */
export function joinPage<Message>(onMessage: (message: Message) => void): Post {
  if (!node) {
    self.onmessage = ({ data }: MessageEvent<Message>) => onMessage(data);
    return (message, transfer) => self.postMessage(message, { transfer });
  }
  const { parentPort } = node.getBuiltinModule("worker_threads");
  parentPort.on("message", onMessage);
  return (message, transfer) => parentPort.postMessage(message, transfer);
}
