import { IFCCARTESIANPOINT, IFCDIRECTION, type IfcAPI, REF } from "web-ifc";
import { startWebIfc } from "./start-web-ifc";

/** An entity with its attributes by name, each as web-ifc wraps it. */
export interface Entity {
  expressID: number;
  type: number;
  [attribute: string]: unknown;
}

/** A value or a reference, as web-ifc wraps it. `name` is its type in the schema, such as "IFCLENGTHMEASURE". */
export interface Wrapped {
  type: number;
  value: unknown;
  name?: string;
}

/** The sides of a full circle, plus one. */
const CIRCLE_POINTS = 25;

/** The lines that an attribute refers to, whether it is one reference or a list. */
export function linesIn(attribute: unknown): number[] {
  if (Array.isArray(attribute)) return attribute.flatMap(linesIn);
  const { type, value } = (attribute ?? {}) as Partial<Wrapped>;
  if (Array.isArray(value)) return linesIn(value);
  return type === REF && typeof value === "number" ? [value] : [];
}

/** An attribute that holds text or an enumeration. "" if it is unset. */
export function textOf(attribute: unknown): string {
  const { value } = (attribute ?? {}) as Partial<Wrapped>;
  return typeof value === "string" ? value : "";
}

/** Refuses what web-ifc would take in part, or refuse without a reason. */
function checkEnds(blocks: string[]): void {
  const schema = /FILE_SCHEMA\s*\(\s*\(\s*'([^']{0,40})'/i.exec(blocks[0])?.[1];
  if (!/END-ISO-10303-21/i.test(blocks.slice(-2).join(""))) {
    const isStep = /ISO-10303-21/i.test(blocks[0]);
    throw new Error(
      isStep
        ? 'the file has no "END-ISO-10303-21" at its end; it has been cut short'
        : "this is not IFC in its STEP form; export it as .ifc",
    );
  }
  if (!schema) throw new Error("its header has no FILE_SCHEMA, so its version of IFC is unknown");
  if (!/^IFC(2X3|2X_FINAL|4)/i.test(schema))
    throw new Error(`its schema is ${schema}; export it as IFC2X3, IFC4 or IFC4X3`);
}

/** Not by way of a Blob, which WebKit cannot read in a worker that has no origin. */
function toUtf8(blocks: string[]): Uint8Array {
  const chunks = blocks.map((block) => new TextEncoder().encode(block));
  const bytes = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
  return bytes;
}

/** An IFC file that web-ifc has open. */
export class IfcFile {
  readonly warnings = new Set<string>();
  private readonly classNames = new Map<number, string>();

  /** @param complaints What web-ifc has logged. Whoever can say what they are about takes them out. */
  private constructor(
    readonly api: IfcAPI,
    readonly id: number,
    readonly complaints: string[],
  ) {}

  static async open(blocks: string[], wasmUrl: string): Promise<IfcFile> {
    checkEnds(blocks);
    const complaints: string[] = [];
    const api = await startWebIfc(wasmUrl, (line) => complaints.push(line.replace(/^(\[.*?\]|ERROR:|\s)+/, "")));
    const id = api.OpenModel(toUtf8(blocks.splice(0)), { CIRCLE_SEGMENTS: CIRCLE_POINTS });
    if (id < 0) throw new Error(`web-ifc cannot read it (${complaints[0] ?? "no reason given"})`);
    const file = new IfcFile(api, id, complaints);
    file.checkDecimalMarks();
    return file;
  }

  get schema(): string {
    return this.api.GetModelSchema(this.id);
  }

  /** The lines of a class and of those derived from it, in the order of their numbers. */
  linesOf(type: number): number[] {
    const vector = this.api.GetLineIDsWithType(this.id, type, true);
    const lines = [...vector].sort((a, b) => a - b);
    free(vector);
    return lines;
  }

  /** Null if there is no such line, or it does not fit its class. */
  entity(line: number | undefined): Entity | null {
    try {
      return line === undefined ? null : ((this.api.GetLine(this.id, line) as Entity | undefined) ?? null);
    } catch {
      this.warnings.add("entities that do not fit their class are passed over");
      return null;
    }
  }

  /** The entities that an attribute refers to. */
  follow(attribute: unknown): Entity[] {
    return linesIn(attribute).flatMap((line) => this.entity(line) ?? []);
  }

  /** For each line on the `from` side of a class of relationships, the lines on its `to` side. */
  relate(type: number, from: string, to: string): Map<number, number[]> {
    const related = new Map<number, number[]>();
    for (const line of this.linesOf(type)) {
      const relationship = this.entity(line);
      const targets = linesIn(relationship?.[to]);
      for (const source of linesIn(relationship?.[from])) {
        const known = related.get(source);
        if (known) for (const target of targets) known.push(target);
        else related.set(source, targets.slice());
      }
    }
    return related;
  }

  /** Such as "IfcWall". */
  classOf({ type }: Entity): string {
    if (!this.classNames.has(type)) this.classNames.set(type, this.api.GetNameFromTypeCode(type));
    return this.classNames.get(type) as string;
  }

  /** Commas part the numbers of a list, so a decimal comma would silently make two of one. */
  private checkDecimalMarks(): void {
    for (const type of [IFCCARTESIANPOINT, IFCDIRECTION]) {
      for (const line of this.linesOf(type).slice(0, 1000)) {
        const [numbers]: unknown[] = this.api.GetRawLineData(this.id, line).arguments;
        if (!Array.isArray(numbers) || numbers.length <= 3) continue;
        throw new Error(
          `#${line} has ${numbers.length} coordinates, as if written with decimal commas; export it with decimal points`,
        );
      }
    }
  }
}

/** Gives back the wasm memory behind one of web-ifc's objects. */
export function free(handle: object): void {
  (handle as { delete?(): void }).delete?.();
}
