type Storage = Float64Array | Float32Array | Int32Array | Uint32Array;

/** A typed array that grows. */
export class NumberList<T extends Storage> {
  /** It is replaced as the list grows, and runs on past `length`. */
  data: T;
  length = 0;

  constructor(
    private readonly type: new (length: number) => T,
    capacity = 16,
  ) {
    this.data = new type(capacity);
  }

  get values(): T {
    return this.data.subarray(0, this.length) as T;
  }

  push(value: number): void {
    if (this.length === this.data.length) this.grow();
    this.data[this.length++] = value;
  }

  push3(a: number, b: number, c: number): void {
    if (this.length + 3 > this.data.length) this.grow();
    const { data, length } = this;
    data[length] = a;
    data[length + 1] = b;
    data[length + 2] = c;
    this.length += 3;
  }

  private grow(): void {
    const larger = new this.type(this.data.length * 2 + 3);
    larger.set(this.data);
    this.data = larger;
  }
}
