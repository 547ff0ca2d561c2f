/** Makes something, and takes the error that the device would report of it later. A loss is no error. */
export function withErrorScope<T>(gpu: GPUDevice, make: () => T): { handle: T; error: Promise<string | undefined> } {
  const filters = ["validation", "internal"] as const;
  const pop = (): Promise<GPUError | null>[] => filters.map(() => gpu.popErrorScope().catch(() => null));
  for (const filter of filters) gpu.pushErrorScope(filter);
  try {
    return { handle: make(), error: Promise.all(pop()).then((errors) => errors.find(Boolean)?.message) };
  } catch (error) {
    void pop();
    throw error;
  }
}
