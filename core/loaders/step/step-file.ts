import type { LoadContext } from "../load-context";
import type { LoadedFile } from "../source";
import { readTextBlocks } from "../text-blocks";
import { ExchangeFile } from "./exchange-file";
import { type Mesher, tooLarge } from "./mesher";
import { readProducts } from "./products";
import type { Product } from "./types";

/** About the longest string that a browser makes. */
const LARGEST_FILE = 500e6;

async function readText(context: LoadContext, bytes: Uint8Array): Promise<string> {
  const blocks = await readTextBlocks(context, bytes);
  for (const [index, block] of blocks.entries()) {
    blocks[index] = block.split(/\r?\n|\r/).join("");
    await context.pace();
  }
  return blocks.join("");
}

/** The top products of a STEP file. Their bodies are meshed when they are asked to be. */
export async function readStepFile(context: LoadContext, source: LoadedFile, mesher: Mesher): Promise<Product[]> {
  if (source.bytes.length > LARGEST_FILE) throw tooLarge(source.bytes.length, LARGEST_FILE);
  const file = await ExchangeFile.read(context, await readText(context, source.bytes));
  const products = await readProducts(context, file, mesher);
  const [first] = file.faults;
  const place = first === undefined ? file.stray && `"${file.stray}"` : `entity #${first}`;
  const subject = source === context.file ? "it" : `"${source.name}"`;
  if (place) context.warn(`${subject} is damaged at ${place}, so parts or colours may be missing or out of place`);
  return products;
}
