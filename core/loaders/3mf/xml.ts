/** Streams XML from a file. A DOCTYPE is refused, so no entity is ever declared, expanded or fetched. */
import { SaxesParser } from "saxes";
import type { LoadContext } from "../load-context";
import { OverLimit } from "../limits";
import { readTextBlocks } from "../text-blocks";
import { messageOf } from "../transfer";

/** A few milliseconds of parsing. */
const LETTERS_IN_A_STEP = 65_536;

/** 3MF needs 7. */
const DEEPEST_NESTING = 100;

/** By their names as written, with any prefix. */
export type Attributes = Record<string, string | undefined>;

/** The namespaces that are in force, by their prefixes. The default one's is "". */
export type Scope = Record<string, string | undefined>;

/** Takes the children of an element. It returns what takes a child's own, or nothing to pass over those. */
export type Visitor = (name: string, attributes: Attributes, scope: Scope) => Visitor | void;

/**
 * @param path The file's, for messages.
 * @param namespaces Elements in these, or in none, are visited by their local names. Others are passed over whole.
 * @param onProgress Gets the share that has been read.
 */
export async function readXml(
  context: LoadContext,
  { path, bytes }: { path: string; bytes: Uint8Array },
  namespaces: Set<string>,
  root: Visitor,
  onProgress?: (share: number) => void,
): Promise<void> {
  // The parser's own handling of namespaces takes as long again as the parsing.
  const parser = new SaxesParser({ xmlns: false });
  const visitors: (Visitor | void)[] = [root];
  const scopes: Scope[] = [Object.create(null)];
  parser.on("doctype", () => {
    throw new Error("it has a DOCTYPE, which 3MF forbids; export the file again");
  });
  parser.on("error", ({ message }) => {
    throw new Error(`the XML is damaged (${message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 100)})`);
  });
  parser.on("opentag", ({ name, attributes }) => {
    if (visitors.length > DEEPEST_NESTING) throw new Error(`its elements are nested over ${DEEPEST_NESTING} deep`);
    const scope = scopeOf(attributes, scopes[scopes.length - 1]);
    const colon = name.indexOf(":");
    const namespace = scope[colon < 0 ? "" : name.slice(0, colon)];
    const visit = !namespace || namespaces.has(namespace) ? visitors[visitors.length - 1] : undefined;
    visitors.push(visit ? visit(name.slice(colon + 1), attributes, scope) : undefined);
    scopes.push(scope);
  });
  parser.on("closetag", () => {
    visitors.pop();
    scopes.pop();
  });

  const write = (text: string | null): void => {
    try {
      parser.write(text);
    } catch (cause) {
      if (cause instanceof OverLimit) throw cause;
      throw new Error(`${path}, line ${parser.line}: ${messageOf(cause)}`, { cause });
    }
  };
  const blocks = await readTextBlocks(context, bytes);
  for (const [index, block] of blocks.entries()) {
    blocks[index] = "";
    for (let at = 0; at < block.length; at += LETTERS_IN_A_STEP) {
      write(block.slice(at, at + LETTERS_IN_A_STEP));
      onProgress?.((index + at / block.length) / blocks.length);
      await context.pace();
    }
  }
  write(null);
}

function scopeOf(attributes: Attributes, outer: Scope): Scope {
  let scope = outer;
  for (const name in attributes) {
    if (name !== "xmlns" && !name.startsWith("xmlns:")) continue;
    if (scope === outer) scope = Object.create(outer);
    scope[name.slice("xmlns:".length)] = attributes[name];
  }
  return scope;
}
