/** Writes a record into an XML element by its layout, with all that its reader did not understand. */
import type { BCFElement, BCFUnknown } from "../types";
import { type Field, type Layout, type Values, splitPath } from "./layouts";
import { type WrittenVersion, date, isOfKind, number } from "./scalars";
import { COMMENT, type Warn, append, childrenOf, element, obtain, select } from "./xml";

/**
 * Begins an XML comment that keeps what a schema has no place for, or allows only a nearby value of, while the file
 * stays valid. JSON follows: by each field's key, its true value and the text that was written in its stead, if any.
 */
export const REMARK = "cutaway ";

export type Remark = Record<string, [value: unknown, written?: string]>;

export interface Writing {
  version: WrittenVersion;
  warn: Warn;
}

export function isMissing(value: unknown): boolean {
  if (Array.isArray(value)) return value.length === 0;
  return value === undefined || value === null || (typeof value === "string" && !value.trim());
}

function expected(key: string, what: string, value: unknown): never {
  throw new Error(`${key} must be ${what}, not ${String(JSON.stringify(value)).slice(0, 60)}`);
}

/** Gives the text that it wrote, for a value that is text. */
function writeValue(to: BCFElement, path: string, field: Field, value: unknown, writing: Writing): string | undefined {
  const { key, kind } = field;
  if (kind === "point") {
    const point = typeof value === "object" ? Array.from(value as ArrayLike<unknown>) : [];
    if (point.length !== 3 || !point.every((each) => isOfKind(number, each))) expected(key, "three numbers", value);
    append(to, path).children = point.map((each, axis) => element("XYZ"[axis], {}, String(each)));
  } else if ("parse" in kind) {
    if (!isOfKind(kind, value)) expected(key, kind.what, value);
    const text = kind.format(value as never, writing.version);
    if (text === undefined) return undefined;
    const [elements, attribute] = splitPath(path);
    if (attribute) (field.isList ? append : obtain)(to, elements).attributes[attribute] = text;
    else append(to, elements).children = text ? [text] : [];
    return text;
  } else {
    if (typeof value !== "object") expected(key, "an object", value);
    writeRecord(append(to, path), kind, value as Values, writing);
  }
  return undefined;
}

/** Gives the text that it wrote, for a field that is one value of text. It throws if the value is of another kind. */
export function writeField(
  to: BCFElement,
  path: string,
  field: Field,
  value: unknown,
  writing: Writing,
): string | void {
  if (!field.isList) return writeValue(to, path, field, value, writing);
  if (!Array.isArray(value)) expected(field.key, "an array", value);
  for (const item of value) if (!isMissing(item)) writeValue(to, path, field, item, writing);
}

export function writeRecord(to: BCFElement, layout: Layout, record: Values, writing: Writing): BCFElement {
  const { version } = writing;
  const remark: Remark = {};
  for (const field of layout) {
    const { key, kind } = field;
    const given = record[key];
    const value = kind === date && given instanceof Date ? given.toISOString() : given;
    const path = field.isDisplaced?.(version, record) ? null : field.paths[version];
    const fallBack = (): string | void => {
      const fallback = field.fallback?.(version, record);
      if (path !== null && fallback !== undefined) return writeField(to, path, field, fallback, writing);
    };
    if (isMissing(value)) {
      if (field.isNeeded) throw new Error(`${key} is missing`);
      fallBack();
    } else if (path === null) {
      writeField(element(""), "Check", field, value, writing);
      remark[key] = [ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value];
    } else {
      const text = writeField(to, path, field, value, writing);
      if (field.isList || kind === "point" || !("parse" in kind)) continue;
      if (text !== undefined && kind.parse(text) === kind.parse(String(value))) continue;
      if (text === undefined) writing.warn(`other programs will not see the ${key} "${value}", which BCF forbids`);
      const written = text ?? fallBack();
      remark[key] = written === undefined ? [value] : [value, written];
    }
  }
  for (const unknown of (record.unknown as BCFUnknown[] | undefined) ?? []) restore(to, layout, unknown, version);
  if (Object.keys(remark).length > 0) {
    to.children.push(element(COMMENT, {}, REMARK + JSON.stringify(remark).replace(/-(?=-)/g, "\\u002d")));
  }
  return to;
}

/** The place in this version of an element that was read from either. */
function translate(path: string, layout: Layout, version: WrittenVersion): string {
  const places = layout.map(({ paths }) => {
    const [own, other] = [paths[version], paths[version === "2.1" ? "3.0" : "2.1"]];
    return { own: own && splitPath(own)[0], other: other && splitPath(other)[0] };
  });
  if (version === "2.1" && places.some(({ own }) => own === path)) return path;
  return places.find(({ other }) => other === path)?.own ?? path;
}

function restore(to: BCFElement, layout: Layout, unknown: BCFUnknown, version: WrittenVersion): void {
  const path = translate(unknown.path, layout, version);
  const home = select(to, path)[unknown.index] ?? obtain(to, path);
  home.attributes = { ...unknown.attributes, ...home.attributes };
  // Last first, so that those which followed one element end up in their order.
  const known = new Map(childrenOf(home).map((child) => [child.name, child]));
  const end = home.children.length;
  const places = unknown.elements.map(({ element: added, after }) => {
    const before = known.get(after);
    return { added, at: before ? home.children.indexOf(before) + 1 : after ? end : 0 };
  });
  for (const { added, at } of places.sort((a, b) => a.at - b.at).reverse()) home.children.splice(at, 0, added);
}
