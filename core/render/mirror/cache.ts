import type { Resource } from "../../../backends/device";

/** GPU resources by the thing that they were made from. */
export class Cache<Key, Value extends Resource> extends Map<Key, Value> implements Resource {
  obtain(key: Key, make: () => Value): Value {
    let value = this.get(key);
    if (!value) this.set(key, (value = make()));
    return value;
  }

  drop(key: Key): void {
    this.get(key)?.destroy();
    this.delete(key);
  }

  keepOnly(keys: ReadonlySet<unknown>): void {
    for (const key of this.keys()) if (!keys.has(key)) this.drop(key);
  }

  destroy(): void {
    this.keepOnly(new Set());
  }
}
