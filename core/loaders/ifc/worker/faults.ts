import type { Product } from "../types";
import { linesIn } from "./attributes";
import { UNSET, causeOf } from "./complaints";
import type { IfcFile } from "./ifc-file";

/** The attributes that lead from a product to its placements, solids and profiles. */
const WAYS_DOWN =
  /^(ObjectPlacement|PlacementRelTo|Representations?|Items|Mapp(ing|ed)(Source|Representation)|\w+Operand|TreeRootExpression|\w*SweptArea|ParentProfile|Profiles)$/;

/** Long to read, and with none of those attributes. */
const FACE_LISTS = /FaceSet|Brep|SurfaceModel/;

/** More kinds of fault than this are only counted. */
const MOST_WARNINGS = 8;

/** Collects the objects whose shapes are not as the file means them, to warn once for each cause. */
export class Faults {
  private readonly kinds = new Map<string, { count: number; effect: string; example: string }>();
  /** For each line looked at, the unfit line that it uses, or 0. */
  private readonly unfitUnder = new Map<number, number>();

  /** @param unfit The lines that could not be repaired, each with the cause. */
  constructor(
    private readonly file: IfcFile,
    private readonly unfit: Map<number, string>,
  ) {}

  get warnings(): string[] {
    const countOf = (count: number): string => (count === 1 ? "1 object" : `${count} objects`);
    const kinds = [...this.kinds.values()];
    const told = kinds.slice(0, MOST_WARNINGS);
    const rest = kinds.slice(MOST_WARNINGS).reduce((total, { count }) => total + count, 0);
    return [
      ...told.map(({ count, effect, example }) => `${countOf(count)} may ${effect}, such as ${example}`),
      ...(rest > 0 ? [`${countOf(rest)} more may lack some faces, for other causes`] : []),
    ];
  }

  /** Looks into a product that has just been built, and into what web-ifc said meanwhile. */
  inspect(product: Product, complaints: string[], isEmpty: boolean): void {
    const { file, unfit } = this;
    const line = unfit.size > 0 ? this.findUnfit(product.line) : 0;
    if (line) {
      const effect = /Placement/.test(file.classAt(line)) ? "be misplaced" : "have the wrong shape";
      return this.add(product, effect, unfit.get(line) as string);
    }
    for (const complaint of new Set(complaints)) {
      const cause = causeOf(file, complaint);
      if (cause) return this.add(product, /placement/i.test(cause) ? "be misplaced" : "lack some faces", cause);
    }
    if (isEmpty && complaints.some((complaint) => UNSET.test(complaint))) {
      this.add(product, "lack some faces", "its shape is incomplete in the file");
    }
  }

  add({ entityType, line, name }: Product, effect: string, cause: string): void {
    const key = effect + cause.replace(/#\d+/g, "");
    const kind = this.kinds.get(key) ?? { count: 0, effect, example: `${entityType} #${line} "${name}": ${cause}` };
    kind.count++;
    this.kinds.set(key, kind);
  }

  /** Depth first, without recursion, since a solid can be the last of thousands of cuts. */
  private findUnfit(start: number): number {
    const { file, unfit, unfitUnder } = this;
    const path = [{ line: 0, waiting: [start] }];
    while (path.length > 0) {
      const line = path[path.length - 1].waiting.pop();
      if (line === undefined) {
        path.pop();
        continue;
      }
      const found = unfit.has(line) ? line : unfitUnder.get(line);
      if (found) {
        for (const step of path.slice(1)) unfitUnder.set(step.line, found);
        return found;
      }
      if (found === 0) continue;
      unfitUnder.set(line, 0);
      const ifcClass = file.classAt(line);
      const attributes = Object.entries((ifcClass && !FACE_LISTS.test(ifcClass) && file.entity(line)) || {});
      path.push({ line, waiting: attributes.flatMap(([name, value]) => (WAYS_DOWN.test(name) ? linesIn(value) : [])) });
    }
    return 0;
  }
}
