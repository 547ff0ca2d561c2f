/** XML as a tree, both ways. A DOCTYPE is refused, so no entity is ever declared, expanded or fetched. */
import { SaxesParser } from "saxes";
import { markedEncoding } from "../../loaders/text";
import { guessEncoding } from "../../loaders/text-blocks";
import { messageOf } from "../../loaders/transfer";
import type { BCFElement } from "../types";

export type Warn = (message: string) => void;

export const COMMENT = "#comment";

/** BCF needs 7. */
const DEEPEST_NESTING = 100;

/** A tree takes many times the memory of its text. A list of 100,000 components has 10 MB. */
const MOST_BYTES = 1 << 26;

const NAME = /^[\p{L}_:][^\s<>&"'=/]*$/u;

/** What XML 1.0 cannot hold, even as a character reference. */
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export function element(
  name: string,
  attributes: Record<string, string> = {},
  ...children: BCFElement["children"]
): BCFElement {
  return { name, attributes, children };
}

export function childrenOf({ children }: BCFElement): BCFElement[] {
  return children.filter((child) => typeof child !== "string");
}

export function textOf({ children }: BCFElement): string {
  return children.filter((child) => typeof child === "string").join("");
}

/** The elements at a path such as "Comments/Comment". The empty path is the element itself. */
export function select(from: BCFElement, path: string): BCFElement[] {
  let found = [from];
  for (const step of path ? path.split("/") : []) found = found.flatMap(childrenOf).filter(({ name }) => name === step);
  return found;
}

/** Adds an element at a path, below those that are there already. */
export function append(to: BCFElement, path: string): BCFElement {
  const slash = path.lastIndexOf("/");
  const added = element(path.slice(slash + 1));
  obtain(to, path.slice(0, Math.max(0, slash))).children.push(added);
  return added;
}

/** The first element at a path, which is added if there is none. */
export function obtain(from: BCFElement, path: string): BCFElement {
  return select(from, path)[0] ?? append(from, path);
}

/** A byte-order mark counts first, then valid UTF-8, since programs that declare another encoding often write that. */
function decode(bytes: Uint8Array, warn: Warn): string {
  try {
    return new TextDecoder(markedEncoding(bytes) ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    const head = new TextDecoder().decode(bytes.subarray(0, 200));
    const declared = /<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(head)?.[1];
    if (declared && !/^utf/i.test(declared)) return new TextDecoder(declared).decode(bytes);
    const encoding = markedEncoding(bytes) ?? guessEncoding(bytes);
    warn(`its text is not valid Unicode, and was read as ${encoding}; some letters may be wrong`);
    return new TextDecoder(encoding).decode(bytes);
  }
}

/** @param root The name that the topmost element must have. */
export function parseXml(bytes: Uint8Array, warn: Warn, root?: string): BCFElement {
  if (bytes.length > MOST_BYTES)
    throw new Error(`its ${bytes.length} bytes of XML are over the limit of ${MOST_BYTES}`);
  const parser = new SaxesParser({ xmlns: false });
  const open = [element("")];
  const add = (child: BCFElement | string): void => void open[open.length - 1].children.push(child);
  parser.on("doctype", () => {
    throw new Error("it has a DOCTYPE, which BCF does not use; export the file again");
  });
  parser.on("error", ({ message }) => {
    throw new Error(`the XML is damaged (${message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 100)})`);
  });
  parser.on("opentag", ({ name, attributes }) => {
    if (open.length > DEEPEST_NESTING) throw new Error(`its elements are nested over ${DEEPEST_NESTING} deep`);
    const opened = element(name, { ...attributes });
    add(opened);
    open.push(opened);
  });
  parser.on("closetag", () => open.pop());
  parser.on("text", add);
  parser.on("cdata", add);
  parser.on("comment", (text) => add(element(COMMENT, {}, text)));
  // Editors leave a blank line before the declaration, and some programs pad the file with zeros.
  const text = decode(bytes, warn).trimStart().replace(FORBIDDEN, "");
  try {
    parser.write(text);
    parser.write(null);
  } catch (cause) {
    throw new Error(`line ${parser.line}: ${messageOf(cause)}`, { cause });
  }
  const top = childrenOf(open[0]).filter(({ name }) => name !== COMMENT)[0];
  if (root && top.name !== root) throw new Error(`it holds <${top.name.slice(0, 100)}> in place of <${root}>`);
  return top;
}

function escape(text: string, special: RegExp): string {
  return text.replace(FORBIDDEN, "").replace(special, (letter) => ESCAPES[letter] ?? `&#${letter.charCodeAt(0)};`);
}

/** @param indent Null within text, where white space would change it. */
export function toText(node: BCFElement | string, indent: string | null = ""): string {
  if (typeof node === "string") return escape(node, /[&<>\r]/g);
  const { name, attributes, children } = node;
  if (name === COMMENT)
    return `<!--${textOf(node)
      .replace(FORBIDDEN, "")
      .replace(/-(?=-|$)/g, "- ")}-->`;
  const unfit = [name, ...Object.keys(attributes)].find((each) => !NAME.test(each));
  if (unfit !== undefined) throw new Error(`"${unfit}" cannot be a name in XML`);
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escape(value, /[&<>"\t\n\r]/g)}"`);
  if (children.length === 0) return `<${name}${pairs.join("")}/>`;
  const inner = indent === null || textOf(node) ? null : `${indent}  `;
  const lines = children.map((child) => (inner === null ? "" : `\n${inner}`) + toText(child, inner));
  return `<${name}${pairs.join("")}>${lines.join("")}${inner === null ? "" : `\n${indent}`}</${name}>`;
}

export function toXmlFile(root: BCFElement): Uint8Array {
  return new TextEncoder().encode(`<?xml version="1.0" encoding="UTF-8"?>\n${toText(root)}\n`);
}
