import type { LoadContext } from "../load-context";
import { normalizeAt } from "../parts/corners";
import { pacedLoop } from "../parts/paced-loop";
import { Scanner, floatOrZero, quote } from "../parts/scanner";
import { NONE, ObjFile, type ObjObject, type Part, type Primitive } from "./obj-file";

const SLASH = 0x2f;
const LEAST_CORNERS = { triangles: 3, lines: 2, points: 1 };
const INDEXED = ["vertex", "texture coordinate", "normal"];
const FREE_FORM = /^(curv2?|surf)$/;
/** Statements of the format that change nothing in a picture of polygons. */
const PASSED_OVER =
  /^(vp|cstype|deg|bmat|step|parm|trim|hole|scrv|sp|end|con|mg|bevel|[cd]_interp|lod|usemap|maplib|(shadow|trace)_obj|[cs]tech)$/;

/** Reads `context.file`. It takes half of the progress. */
export function parseObj(context: LoadContext): Promise<ObjFile> {
  return new ObjParser(context).parse();
}

class ObjParser {
  private readonly file = new ObjFile();
  private readonly scanner = new Scanner(true);
  private object: ObjObject = { name: null, groups: new Map() };
  private group: string | null = null;
  private material: string | null = null;
  private smoothing = 0;
  /** Where the latest element went, until a statement changes that. */
  private part: Part | undefined;
  private nodeCount = 0;
  /** An index may come before what it names, so the highest of each kind is checked last. */
  private readonly highest = INDEXED.map(() => ({ index: 0, line: 0 }));
  /** Vertices with a word that is no number, and what to say if one is used. */
  private readonly damaged = new Map<number, string>();
  private hasFreeForms = false;
  private unknown: string | undefined;

  constructor(private readonly context: LoadContext) {}

  async parse(): Promise<ObjFile> {
    const { context, file, scanner } = this;
    await scanner.scan(context, context.file.bytes, 0.5, () => this.readStatement());
    this.highest.forEach(({ index, line }, kind) => {
      const count = this.countOf(kind);
      if (index <= count) return;
      const cause = `line ${line}: there is no ${INDEXED[kind]} ${index}; the file has ${count}`;
      // Tools that strip the normals or texture coordinates often leave their indices behind.
      if (count > 0 || kind === 0) throw new Error(cause);
    });
    if (file.objects.length === 0) await this.addPointCloud();
    await this.checkDamage();
    if (this.hasFreeForms) context.warn("its free-form curves and surfaces are left out; export them as polygons");
    if (this.unknown) context.warn(`${this.unknown}; such lines are passed over`);
    return file;
  }

  private readStatement(): void {
    const { scanner, file } = this;
    const keyword = scanner.keyword();
    switch (keyword) {
      case "v":
        return this.readVertex();
      case "vt":
        for (let i = 0; i < 2; i++) file.uv.push(floatOrZero(scanner.number()));
        return;
      case "vn":
        file.normals.push3(scanner.number(), scanner.number(), scanner.number());
        return void normalizeAt(file.normals.data, file.normals.length - 3);
      case "f":
      case "fo":
        return this.readElement("triangles");
      case "l":
        return this.readElement("lines");
      case "p":
        return this.readElement("points");
      case "s": {
        const group = scanner.keyword();
        this.smoothing = group === "on" ? 1 : Number(group) >>> 0;
        return;
      }
      case "o":
        this.object = { name: scanner.rest(), groups: new Map() };
        this.group = null;
        break;
      case "g":
        this.group = scanner.rest() || null;
        break;
      case "usemtl":
        this.material = scanner.rest();
        break;
      case "mtllib":
        return void file.libraries.add(scanner.rest());
      default:
        if (FREE_FORM.test(keyword)) this.hasFreeForms = true;
        else if (!PASSED_OVER.test(keyword))
          this.unknown ??= `line ${scanner.line}: ${quote(keyword)} is no OBJ statement`;
        return void scanner.rest();
    }
    this.part = undefined;
  }

  private readVertex(): void {
    const { scanner } = this;
    const { positions, colors } = this.file;
    const at = positions.length;
    for (let axis = 0; axis < 3; axis++) {
      if (!scanner.hasMore())
        throw this.tooShort(`a vertex has ${axis} numbers, not 3${axis ? ` (${quote(scanner.lastWord)})` : ""}`);
      const value = scanner.number();
      positions.push(value);
      if (Number.isNaN(value) && !this.damaged.has(at / 3)) {
        this.damaged.set(at / 3, `line ${scanner.line}: ${quote(scanner.lastWord)} is not a usable number`);
      }
    }
    if (!scanner.hasMore()) return;
    // One number more is a weight, which only curves use.
    const [red, green, blue] = [scanner.number(), scanner.number(), scanner.number()];
    if (!(red >= 0 && green >= 0 && blue >= 0)) return;
    while (colors.length < at) colors.push(NONE);
    colors.push3(red, green, blue);
    if (Math.max(red, green, blue) >= 2) this.file.colorScale = 255;
  }

  private readElement(primitive: Primitive): void {
    const { scanner } = this;
    const { corners } = this.file;
    const start = corners.length;
    while (scanner.hasMore()) {
      scanner.startWord();
      const position = this.readIndex(0);
      const uv = scanner.take(SLASH) ? this.readIndex(1) : NONE;
      const normal = scanner.take(SLASH) ? this.readIndex(2) : NONE;
      if (position === NONE || !scanner.endWord())
        throw this.tooShort(`${quote(scanner.lastWord)} is not the index of a vertex`);
      corners.push3(position, uv, normal);
    }
    if (corners.length - start >= LEAST_CORNERS[primitive] * 3) return this.addElement(primitive);
    if (scanner.isCutOff) throw this.tooShort("");
    corners.length = start;
    this.context.warn("faces and lines that have too few vertices are left out");
  }

  /** @param kind A place in INDEXED. */
  private readIndex(kind: number): number {
    const index = this.scanner.integer();
    if (index < 0) {
      const count = this.countOf(kind);
      if (count + index >= 0) return count + index;
      throw this.scanner.error(`there is no ${INDEXED[kind]} ${index}; ${count} come before this line`);
    }
    // Some exporters write 0 for an index that they lack.
    if (!(index > 0)) return NONE;
    const highest = this.highest[kind];
    if (index > highest.index) {
      highest.index = index;
      highest.line = this.scanner.line;
    }
    return index - 1;
  }

  private countOf(kind: number): number {
    const { positions, uv, normals } = this.file;
    return kind === 1 ? uv.length / 2 : (kind === 0 ? positions : normals).length / 3;
  }

  private tooShort(cause: string): Error {
    return this.scanner.error(this.scanner.isCutOff ? "the file ends within this line; it has been cut short" : cause);
  }

  /** Makes an element of the corners since the last one. */
  private addElement(primitive: Primitive): void {
    const { corners, starts, smoothing } = this.file;
    if (this.part?.primitive !== primitive) this.part = this.findPart(primitive);
    this.part.elements.push(smoothing.length);
    smoothing.push(this.smoothing);
    starts.push(corners.length);
  }

  private findPart(primitive: Primitive): Part {
    const { object, material, group: name } = this;
    if (object.groups.size === 0) this.file.objects.push(object);
    const group = object.groups.get(name) ?? { name, parts: new Map<string, Part>() };
    object.groups.set(name, group);
    const key = material === null ? primitive : `${primitive} ${material}`;
    if (!group.parts.has(key)) {
      this.context.limit("nodes", ++this.nodeCount);
      group.parts.set(key, { primitive, material, elements: [] });
    }
    return group.parts.get(key) as Part;
  }

  /** Scanners write vertices alone. */
  private async addPointCloud(): Promise<void> {
    const count = this.countOf(0);
    if (this.hasFreeForms) throw new Error("it holds only free-form curves and surfaces; export them as polygons");
    if (count === 0) throw new Error(this.unknown ?? "the file holds no vertices");
    await pacedLoop(this.context, count, (vertex) => {
      this.file.corners.push3(vertex, NONE, NONE);
      this.addElement("points");
    });
  }

  private async checkDamage(): Promise<void> {
    const { damaged, context } = this;
    const { corners } = this.file;
    if (damaged.size === 0) return;
    await pacedLoop(context, corners.length / 3, (corner) => {
      const cause = damaged.get(corners.data[corner * 3]);
      if (cause) throw new Error(cause);
    });
    context.warn(`${damaged.values().next().value}, in a vertex that nothing uses`);
  }
}
