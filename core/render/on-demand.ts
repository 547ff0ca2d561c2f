import { messageOf } from "../../backends/errors";

/** A part of the renderer whose code is fetched when a scene first wants it. */
export class OnDemand<T> {
  loaded: T | null = null;
  /** Set while the code is on its way. It never rejects. */
  fetching: Promise<void> | null = null;
  private isRequested = false;

  /** @param failure Says what could not be loaded, and what follows from that. */
  constructor(
    private readonly load: () => Promise<T>,
    private readonly failure: string,
    private readonly onError: (message: string) => void,
  ) {}

  want(): Promise<void> | null {
    if (!this.isRequested) this.fetching = this.fetch();
    this.isRequested = true;
    return this.fetching;
  }

  private async fetch(): Promise<void> {
    try {
      this.loaded = await this.load();
    } catch (error) {
      this.onError(`${this.failure}: ${messageOf(error)}`);
    }
    this.fetching = null;
  }
}
