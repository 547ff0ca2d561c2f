export type Listener<T = never> = (value: T) => void;

interface Subscription {
  event: string;
  callback: Listener<unknown>;
  scope: unknown;
}

let subscriptionCount = 0;

/** The subscribers and retained events of one component, made when it first has either. */
export class Events {
  readonly retained = new Map<string, unknown>();
  private readonly byId = new Map<string, Subscription>();
  private readonly byEvent = new Map<string, Set<Subscription>>();

  add(event: string, callback: Listener, scope: unknown): string {
    const id = String(++subscriptionCount);
    const subscription = { event, callback: callback as Listener<unknown>, scope };
    this.byId.set(id, subscription);
    this.byEvent.set(event, (this.byEvent.get(event) ?? new Set<Subscription>()).add(subscription));
    return id;
  }

  remove(id: string): void {
    const subscription = this.byId.get(id);
    if (!subscription) return;
    this.byId.delete(id);
    this.byEvent.get(subscription.event)?.delete(subscription);
  }

  has(event: string): boolean {
    return Boolean(this.byEvent.get(event)?.size);
  }

  /** Calls those who were subscribed when it began and still are. One that throws does not stop the rest. */
  emit(event: string, value: unknown): void {
    const subscriptions = this.byEvent.get(event);
    if (!subscriptions?.size) return;
    for (const subscription of [...subscriptions]) {
      if (subscriptions.has(subscription)) callSafely(subscription.callback, subscription.scope, value);
    }
  }
}

/** Calls an application's function. What it throws is reported as an uncaught error, and the engine carries on. */
export function callSafely<T>(callback: Listener<T>, scope: unknown, value: T): void {
  try {
    callback.call(scope, value);
  } catch (error) {
    if (typeof reportError === "function") reportError(error);
    else console.error(error);
  }
}
