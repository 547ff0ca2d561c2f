import type { LoadContext } from "../load-context";
import { NumberList } from "../parts/number-list";
import { Entity, type EntitySource } from "./entity";
import { COMMENT, STRING, parseInstance } from "./syntax";
import { Damaged } from "./types";

const BLANKS = `(?:\\s|${COMMENT})*`;
const INSTANCE = new RegExp(`${BLANKS}#(\\d+)${BLANKS}=${BLANKS}(\\w*)`, "y");
const KEYWORD = new RegExp(`${BLANKS}([\\w-]*)`, "y");
/** A semicolon ends a statement, outside strings and comments. The last two choices are those that never close. */
const DELIMITER = new RegExp(`;|${STRING}|${COMMENT}|('|/\\*)`, "g");

const STATEMENTS_BETWEEN_PAUSES = 2048;

/** An index of a STEP file's instances. Few are ever parsed: the geometry goes to the decoder as text. */
export class ExchangeFile implements EntitySource {
  /** The entities that have been asked for, and are missing or malformed, and those that are defined twice. */
  readonly faults = new Set<number>();
  /** The start of the first statement among the data that is no instance. */
  stray = "";
  /** Where each instance's start and end are in `spans`. */
  private readonly places = new Map<number, number>();
  private readonly spans = new NumberList(Uint32Array);
  private readonly idsByType = new Map<string, number[]>();
  private readonly parsed = new Map<number, Entity>();

  private constructor(private readonly text: string) {}

  /** @param text Without its line ends, which mean nothing and may fall within a token. */
  static async read(context: LoadContext, text: string): Promise<ExchangeFile> {
    const file = new ExchangeFile(text);
    const delimiter = new RegExp(DELIMITER);
    let isInData = false;
    let start = 0;
    let count = 0;
    for (let found = delimiter.exec(text); found && !found[1]; found = delimiter.exec(text)) {
      if (found[0] !== ";") continue;
      if (!file.addInstance(start, found.index)) {
        KEYWORD.lastIndex = start;
        const keyword = KEYWORD.exec(text)?.[1].toUpperCase() ?? "";
        if (/^(DATA|ENDSEC|END-ISO-10303-21)$/.test(keyword)) isInData = keyword === "DATA";
        else if (isInData) file.stray ||= text.slice(start, Math.min(found.index, start + 40)).trim();
      }
      start = delimiter.lastIndex;
      if (++count % STATEMENTS_BETWEEN_PAUSES === 0) await context.pace();
    }
    if (isInData) throw new Damaged("the file is cut short in its data; download or export it again");
    if (file.places.size === 0) throw new Damaged("the file holds no STEP data; download or export it again");
    return file;
  }

  /** What follows an instance's "=". */
  textOf(id: number): string | undefined {
    const place = this.places.get(id);
    if (place === undefined) return void this.faults.add(id);
    return this.text.slice(this.spans.data[place], this.spans.data[place + 1]);
  }

  get(id: number): Entity | undefined {
    let entity = this.parsed.get(id);
    if (entity || (this.faults.has(id) && !this.places.has(id))) return entity;
    const types = parseInstance(this.textOf(id) ?? "");
    if (types) this.parsed.set(id, (entity = new Entity(this, id, types)));
    else this.discard(id);
    return entity;
  }

  /** Calls `visit` with each instance of these types in the file's order, and gives the page its turns meanwhile. */
  async each(context: LoadContext, types: string[], visit: (entity: Entity) => void): Promise<void> {
    const ids = new Set(types.flatMap((type) => this.idsByType.get(type) ?? []));
    for (const id of Float64Array.from(ids).sort()) {
      const entity = this.get(id);
      if (entity) visit(entity);
      await context.pace();
    }
  }

  private discard(id: number): void {
    this.faults.add(id);
    this.places.delete(id);
  }

  private addInstance(start: number, end: number): boolean {
    INSTANCE.lastIndex = start;
    const [, number, type] = INSTANCE.exec(this.text) ?? [];
    if (!number) return false;
    const id = Number(number);
    const from = INSTANCE.lastIndex - type.length;
    if (this.places.has(id)) this.faults.add(id);
    this.places.set(id, this.spans.length);
    this.spans.push(from);
    this.spans.push(end);
    for (const name of type ? [type] : (this.text.slice(from, end).match(/\b\w+(?=\s*\()/g) ?? [])) {
      const key = name.toUpperCase();
      if (!this.idsByType.get(key)?.push(id)) this.idsByType.set(key, [id]);
    }
    return true;
  }
}
