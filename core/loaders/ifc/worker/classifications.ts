import { IFCRELASSOCIATESCLASSIFICATION } from "web-ifc";
import type { IFCClassification } from "../types";
import { type Entity, textOf } from "./attributes";
import type { IfcFile } from "./ifc-file";

/** Reads the codes that objects have in systems such as Uniclass. */
export class ClassificationReader {
  private readonly references: Map<number, number[]>;
  private readonly described = new Map<number, IFCClassification | null>();

  constructor(private readonly file: IfcFile) {
    this.references = file.relate(IFCRELASSOCIATESCLASSIFICATION, "RelatedObjects", "RelatingClassification");
  }

  /** @param inherited Those of the object's type. Its own override them, system by system. */
  read(line: number, inherited: IFCClassification[] = []): IFCClassification[] {
    const own = [...new Set(this.references.get(line))].flatMap((at) => this.describeLine(at) ?? []);
    const isOverridden = ({ system }: IFCClassification): boolean =>
      system !== null && own.some((other) => other.system === system);
    return [...own, ...inherited.filter((classification) => !isOverridden(classification))];
  }

  private describeLine(line: number): IFCClassification | null {
    if (!this.described.has(line)) {
      const reference = this.file.entity(line);
      this.described.set(line, reference && this.describe(reference));
    }
    return this.described.get(line) ?? null;
  }

  private describe(reference: Entity): IFCClassification {
    const { file } = this;
    const chain = new Map<number, Entity>();
    for (let link = reference; link && !chain.has(link.expressID); [link] = file.follow(link.ReferencedSource)) {
      chain.set(link.expressID, link);
    }
    const links = [...chain.values()];
    const system = links.find((link) => file.classOf(link) === "IfcClassification");
    const [own, ...parents] = links.filter((link) => link !== system).map((link) => this.entryOf(link));
    return {
      system: textOf(system?.Name) || null,
      edition: textOf(system?.Edition) || null,
      identification: own?.identification ?? null,
      name: own?.name ?? null,
      location: textOf(reference.Location) || null,
      parents: parents.reverse(),
    };
  }

  /** IFC 2x3 calls the code an ItemReference, or spells it out in the facets of a notation. */
  private entryOf(link: Entity): IFCClassification["parents"][number] {
    const facets = this.file.follow(link.NotationFacets).map(({ NotationValue }) => textOf(NotationValue));
    return {
      identification: textOf(link.Identification ?? link.ItemReference) || facets.join(" ") || null,
      name: textOf(link.Name) || null,
    };
  }
}
