/** Reads a record from an XML element by its layout, and keeps all that is left over. */
import { messageOf } from "../../loaders/transfer";
import type { BCFElement, BCFUnknown } from "../types";
import { type Field, type Layout, type Values, splitPath } from "./layouts";
import { type Scalar, number } from "./scalars";
import { REMARK, type Remark, isMissing, writeField } from "./write-record";
import { COMMENT, type Warn, childrenOf, element, select, textOf, toText } from "./xml";

/** They say where the schema is, which may be another's by the time that it is written. */
const SCHEMA_HINT = /^xsi:(noNamespaceS|s)chemaLocation$/;

/** What has been understood of one record's element. */
class Reading {
  /** For each known element, the attributes that have been read. */
  private readonly known = new Map<BCFElement, Set<string>>();
  /** These answer for all that is in them: records of their own, and remarks. */
  private readonly done = new Set<BCFElement>();
  /** Known by their place, but their values could not be read. */
  private readonly refused = new Set<BCFElement>();

  constructor(
    private readonly root: BCFElement,
    private readonly warn: Warn,
  ) {
    this.known.set(root, new Set());
  }

  /** Either version's place will do, since real files mix them. */
  field(field: Field): unknown {
    const paths = [...new Set([field.paths["3.0"], field.paths["2.1"]])].filter((path) => path !== null);
    const values: unknown[] = [];
    for (const path of paths) {
      const [elements, attribute] = splitPath(path);
      for (const found of this.find(elements)) {
        if (!field.isList && values.length > 0) break;
        const value = this.value(found, attribute, field);
        if (value !== undefined) values.push(value);
      }
    }
    return field.isList && values.length > 0 ? values : values[0];
  }

  /** Puts back the values that Cutaway kept in a comment, unless another program has changed their stand-ins since. */
  applyRemarks(layout: Layout, record: Values): void {
    for (const comment of select(this.root, COMMENT).filter((each) => textOf(each).startsWith(REMARK))) {
      this.done.add(comment);
      try {
        const remark: Remark = JSON.parse(textOf(comment).slice(REMARK.length));
        for (const field of layout.filter(({ key }) => key in remark)) {
          const [value, written] = remark[field.key];
          const check = element("Check");
          writeField(check, "Check", field, value, { version: "3.0", warn() {} });
          toText(check);
          const standIn = written === undefined ? undefined : (field.kind as Scalar).parse(written);
          if (record[field.key] === standIn) record[field.key] = value;
        }
      } catch (error) {
        this.warn(`a comment of Cutaway's in <${this.root.name}> is damaged (${messageOf(error)})`);
      }
    }
  }

  leftovers(): BCFUnknown[] {
    const all: BCFUnknown[] = [];
    const counts = new Map<string, number>();
    const visit = (at: BCFElement, path: string): void => {
      const read = this.known.get(at) as Set<string>;
      const index = counts.get(path) ?? 0;
      counts.set(path, index + 1);
      const pairs = Object.entries(at.attributes).filter(([name]) => !read.has(name) && !SCHEMA_HINT.test(name));
      const elements: BCFUnknown["elements"] = [];
      let after = "";
      for (const child of childrenOf(at)) {
        const isKnown = this.known.has(child) && !this.refused.has(child);
        if (!isKnown && !this.done.has(child)) elements.push({ element: child, after });
        else if (child.name !== COMMENT) after = child.name;
        if (isKnown && !this.done.has(child)) visit(child, path ? `${path}/${child.name}` : child.name);
      }
      if (pairs.length + elements.length > 0)
        all.push({ path, index, attributes: Object.fromEntries(pairs), elements });
    };
    visit(this.root, "");
    return all;
  }

  /** The elements at a path. Those on the way to them are known from then on. */
  private find(path: string): BCFElement[] {
    const steps = path ? path.split("/") : [];
    let found = [this.root];
    for (const step of steps) {
      for (const each of found) this.know(each);
      found = found.flatMap((each) => select(each, step));
    }
    return found;
  }

  private know(known: BCFElement): Set<string> {
    if (!this.known.has(known)) this.known.set(known, new Set());
    return this.known.get(known) as Set<string>;
  }

  private value(found: BCFElement, attribute: string | undefined, field: Field): unknown {
    const { kind } = field;
    const read = this.know(found);
    try {
      if (kind === "point") return ["X", "Y", "Z"].map((axis) => this.coordinate(found, axis));
      if (!("parse" in kind)) {
        const record = readRecord(found, kind, this.warn);
        this.done.add(found);
        return record;
      }
      const text = attribute ? found.attributes[attribute] : textOf(found);
      const value = isMissing(text) ? undefined : parse(kind, text, attribute ?? found.name);
      if (attribute) read.add(attribute);
      return value;
    } catch (error) {
      if (field.isNeeded) throw error;
      if (!attribute) this.refused.add(found);
      this.warn(`<${found.name}> is passed over: ${messageOf(error)}`);
      return undefined;
    }
  }

  private coordinate(point: BCFElement, axis: string): unknown {
    const [found] = select(point, axis);
    if (!found) throw new Error(`${point.name} has no ${axis}`);
    this.know(found);
    return parse(number, textOf(found), `${axis} of ${point.name}`);
  }
}

function parse(kind: Scalar, text: string, name: string): unknown {
  const value = kind.parse(text);
  if (value === undefined) throw new Error(`${name} must be ${kind.what}, not "${text.trim().slice(0, 60)}"`);
  return value;
}

/** A value that cannot be read is reported and kept as an unknown. It throws if the record cannot do without it. */
export function readRecord(from: BCFElement, layout: Layout, warn: Warn): Values {
  const reading = new Reading(from, warn);
  const record: Values = {};
  for (const field of layout) {
    const value = reading.field(field);
    if (value !== undefined) record[field.key] = value;
    else if (field.isNeeded) throw new Error(`it has no ${field.paths["3.0"]?.replace("@", "")}`);
  }
  reading.applyRemarks(layout, record);
  const unknown = reading.leftovers();
  return unknown.length > 0 ? { ...record, unknown } : record;
}
