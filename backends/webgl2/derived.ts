/** A resource that others are made from, and that takes them with it when it is freed. */
export interface Source {
  readonly dependents: Set<() => void>;
}

interface Node<Value> {
  next?: WeakMap<object, Node<Value>>;
  value?: Value;
}

/** Caches framebuffers or vertex arrays by the list of things that each is made from. A look-up allocates nothing. */
export class DerivedObjects<Value> {
  private readonly root: Node<Value> = {};

  constructor(private readonly free: (value: Value) => void) {}

  get(keys: readonly object[]): Value | undefined {
    return this.find(keys).value;
  }

  /** The value lives until the first of its sources is freed. */
  add(keys: readonly object[], sources: readonly Source[], value: Value): Value {
    const node = this.find(keys);
    const remove = (): void => {
      for (const source of sources) source.dependents.delete(remove);
      node.value = undefined;
      this.free(value);
    };
    for (const source of sources) source.dependents.add(remove);
    return (node.value = value);
  }

  private find(keys: readonly object[]): Node<Value> {
    let node = this.root;
    for (const key of keys) {
      const next = (node.next ??= new WeakMap());
      if (!next.has(key)) next.set(key, {});
      node = next.get(key) as Node<Value>;
    }
    return node;
  }
}
