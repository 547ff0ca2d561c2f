/** A vector, matrix or boundary. Properties take any of these, and give back a Float64Array. */
export type Numbers = number[] | Float32Array | Float64Array;

/** Numbers that a function only reads. */
export type Vector = ArrayLike<number>;
