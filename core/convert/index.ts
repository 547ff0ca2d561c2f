/** The entry "cutaway/convert": turns model files into a model that is streamed. */
export { type Conversion, convert } from "./convert";
export type { ConvertInput, ConvertOptions, ConvertProgress, Instancing } from "./options";
export { type PackedFile, pack3tz } from "../tiles/files/write-3tz";
