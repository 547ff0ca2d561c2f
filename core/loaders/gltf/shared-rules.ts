/** The rules that both parts of the schema are made of. */
import { count, indexInto, mapOf, reals, text, unchecked } from "./checks";

export const named = { name: text, extras: unchecked };
export const toAccessor = indexInto("accessors");
export const toMaterial = indexInto("materials");
export const toNode = indexInto("nodes");
export const toView = indexInto("bufferViews");
export const attributes = mapOf(toAccessor);
export const color = reals(3, 4);
export const range = { buffer: indexInto("buffers"), byteLength: count };
