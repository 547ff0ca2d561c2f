import { IFCCARTESIANPOINT, IFCDIRECTION, type IfcAPI } from "web-ifc";
import { type Entity, Unfit, linesIn } from "./attributes";
import { startWebIfc } from "./start-web-ifc";
import { type PreparedText, prepareText } from "./text/prepare-text";

/** The sides of a full circle, plus one. */
const CIRCLE_POINTS = 25;

/** An IFC file that web-ifc has open. */
export class IfcFile {
  readonly warnings = new Set<string>();
  private readonly classNames = new Map<number, string>();

  /** @param complaints What web-ifc has logged. Whoever can say what they are about takes them out. */
  private constructor(
    readonly api: IfcAPI,
    readonly id: number,
    readonly complaints: string[],
    readonly text: Omit<PreparedText, "bytes">,
  ) {}

  static async open(blocks: string[], wasmUrl: string): Promise<IfcFile> {
    const { bytes, ...text } = prepareText(blocks);
    const complaints: string[] = [];
    const api = await startWebIfc(wasmUrl, (line) => complaints.push(line.replace(/^(\[.*?\]|ERROR:|\s)+/, "")));
    const id = api.OpenModel(bytes, { CIRCLE_SEGMENTS: CIRCLE_POINTS });
    if (id < 0) throw new Error(`web-ifc cannot read it (${complaints[0] ?? "no reason given"})`);
    const file = new IfcFile(api, id, complaints, text);
    file.checkDecimalMarks();
    return file;
  }

  get schema(): string {
    return this.text.schema;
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

  /** The entity that another cannot do without. */
  need(entity: Entity, name: string): Entity {
    const [line] = linesIn(entity[name]);
    if (line === undefined) throw new Unfit(`#${entity.expressID} has no ${name}`);
    return this.needLine(line);
  }

  needLine(line: number): Entity {
    const entity = this.classAt(line) && this.entity(line);
    if (!entity) throw new Unfit(`#${line} is missing from the file, or damaged`);
    return entity;
  }

  /** A line's attributes in their order, which is quicker for long lists and keeps what does not fit the schema. */
  rawAttributes(line: number): unknown[] {
    return this.api.GetRawLineData(this.id, line)?.arguments ?? [];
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
  classOf({ type }: Pick<Entity, "type">): string {
    if (!this.classNames.has(type)) this.classNames.set(type, this.api.GetNameFromTypeCode(type));
    return this.classNames.get(type) as string;
  }

  /** The class of a line, without reading it. "" if there is no such line. */
  classAt(line: number): string {
    const type: number = this.api.GetLineType(this.id, line);
    return type ? this.classOf({ type }) : "";
  }

  /** Commas part the numbers of a list, so a decimal comma would silently make two of one. */
  private checkDecimalMarks(): void {
    for (const type of [IFCCARTESIANPOINT, IFCDIRECTION]) {
      for (const line of this.linesOf(type).slice(0, 1000)) {
        const [numbers] = this.rawAttributes(line);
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
