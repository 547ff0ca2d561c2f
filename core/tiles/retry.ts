import { OverLimit } from "../loaders/limits";

/** The pauses before the second try and the third. */
const PAUSES = [200, 1000];

/** Tries something up to three times, and rejects as the last try does. */
export async function withRetries<T>(signal: AbortSignal, attempt: () => Promise<T>): Promise<T> {
  for (const pause of PAUSES) {
    try {
      return await attempt();
    } catch (error) {
      if (signal.aborted || error instanceof OverLimit) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
    signal.throwIfAborted();
  }
  return attempt();
}
