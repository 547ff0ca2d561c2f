import { identityMat4, inverseMat4 } from "../../math/matrix";
import type { LoadContext } from "../load-context";
import { Bodies, type Item } from "./bodies";
import { readDocuments } from "./documents";
import { type Entity, nameOf } from "./entity";
import type { ExchangeFile } from "./exchange-file";
import type { Mesher } from "./mesher";
import { Representations, endsOf, isTransformed } from "./representations";
import { type Styles, readStyles } from "./styles";
import type { Occurrence, OccurrencePaint, Product } from "./types";

const DEFINITIONS = ["PRODUCT_DEFINITION", "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS"];
const USAGES = ["NEXT_ASSEMBLY_USAGE_OCCURRENCE", "QUANTIFIED_ASSEMBLY_COMPONENT_USAGE"];
const RELATIONSHIPS = ["SHAPE_REPRESENTATION_RELATIONSHIP", "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION"];
const SHAPES = ["ADVANCED_BREP", "FACETED_BREP", "MANIFOLD_SURFACE", "TESSELLATED"].map(
  (kind) => `${kind}_SHAPE_REPRESENTATION`,
);

/** A product while it is being read. */
interface Draft {
  product: Product;
  /** Those that share its coordinates. */
  representations: Entity[];
  items: Item[];
}

function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}

function itemsOf(representation: Entity): Item[] {
  const entities = representation.as("REPRESENTATION").entities(1);
  return entities.map((entity) => ({ entity, representation }));
}

/**
 * Reads the product structure of a file: product definitions, the representations of their shapes, and the usages
 * that place one in another. The decoder would flatten all that, and mesh every copy of a part anew.
 */
class Structure {
  private readonly frames: Representations;
  private readonly drafts: Draft[] = [];
  private readonly byDefinition = new Map<number | undefined, Draft>();
  private readonly owners = new Map<number | undefined, Draft>();
  /** Shapes that are placed in others, and are no product of their own. */
  private readonly unnamed = new Map<number, Draft>();
  /** By the number of a usage: what says where it is. */
  private readonly usageLinks = new Map<number | undefined, Entity>();
  private readonly usageShapes = new Map<number, Entity[]>();
  /** By the number of a representation: those in the same coordinates, and the relationships that place others in it. */
  private readonly peers = new Map<number, Entity[]>();
  private readonly nested = new Map<number, Entity[]>();
  /** By the number of each entity that stands for one. */
  private readonly occurrences = new Map<number, Occurrence>();
  private readonly components = new Map<Draft, Set<Product>>();
  private readonly used = new Set<Product>();

  constructor(
    private readonly context: LoadContext,
    private readonly file: ExchangeFile,
  ) {
    this.frames = new Representations(context);
  }

  async read(mesher: Mesher): Promise<Product[]> {
    const { context, file, drafts } = this;
    await file.each(context, DEFINITIONS, (definition) => {
      const product = definition.as("PRODUCT_DEFINITION").entity(2)?.entity(2);
      this.byDefinition.set(definition.id, this.addDraft(nameOf(product?.text(1) ?? "") || (product?.text(0) ?? "")));
    });
    await this.readShapes();
    await this.readRelationships();
    for (const draft of drafts) this.claimPeers(draft);
    const unplaced = await this.readUsages();
    // The list grows as shapes are found within shapes.
    for (const draft of drafts) {
      this.placeShapesIn(draft);
      await context.pace();
    }
    this.placeTheRest(unplaced);

    const styles = await readStyles(context, file, (id) => this.occurrences.has(id));
    const bodies = new Bodies(context, file, styles, mesher, (shape) => this.frames.unitsOf(shape));
    for (const { product, items } of drafts) {
      product.bodies = bodies.among(items);
      await context.pace();
    }
    this.paintOccurrences(styles, bodies);
    await this.readReferences();

    const filled = drafts.map(({ product }) => product).filter((product) => !isEmpty(product));
    const roots = filled.filter((product) => !this.used.has(product));
    // Where every product is used by another they form a loop, which any of them will show.
    if (filled.length > 0) return roots.length > 0 ? roots : [filled[0]];
    const loose: Item[][] = [];
    await file.each(context, SHAPES, (representation) => loose.push(itemsOf(representation)));
    return [{ name: "", bodies: bodies.among(loose.flat()), children: [] }];
  }

  private addDraft(name: string): Draft {
    const draft = { product: { name, bodies: [], children: [] }, representations: [], items: [] };
    this.drafts.push(draft);
    return draft;
  }

  private own(draft: Draft, representation: Entity): void {
    draft.representations.push(representation);
    if (!this.owners.has(representation.id)) this.owners.set(representation.id, draft);
  }

  private async readShapes(): Promise<void> {
    const aspects = new Map<Draft, Entity[]>();
    await this.file.each(this.context, ["SHAPE_DEFINITION_REPRESENTATION"], (link) => {
      const [subject, representation] = [link.entity(0)?.entity(2), link.entity(1)];
      if (!subject || !representation) return;
      const draft = this.byDefinition.get(subject.id);
      const whole = subject.is("SHAPE_ASPECT") && this.byDefinition.get(subject.entity(2)?.entity(2)?.id);
      if (draft) this.own(draft, representation);
      else if (whole) append(aspects, whole, representation);
      else append(this.usageShapes, subject.id, representation);
    });
    // An aspect mostly marks some faces of the shape. In older files with several bodies, each is one of those.
    for (const [draft, representations] of aspects) {
      for (const shape of representations) if (SHAPES.some((type) => shape.is(type))) this.own(draft, shape);
    }
  }

  private async readRelationships(): Promise<void> {
    const ofUsages = new Set<number | undefined>();
    await this.file.each(this.context, ["CONTEXT_DEPENDENT_SHAPE_REPRESENTATION"], (link) => {
      this.usageLinks.set(link.entity(1)?.entity(2)?.id, link);
      ofUsages.add(link.entity(0)?.id);
    });
    await this.file.each(this.context, RELATIONSHIPS, (relationship) => {
      const [first, second] = endsOf(relationship);
      if (!first || !second || ofUsages.has(relationship.id)) return;
      if (isTransformed(relationship)) return append(this.nested, second.id, relationship);
      append(this.peers, first.id, second);
      append(this.peers, second.id, first);
    });
  }

  /** A product's bodies are often in a representation that is only related to its own. */
  private claimPeers(draft: Draft): void {
    for (const { id } of draft.representations) {
      for (const peer of this.peers.get(id) ?? []) if (!this.owners.has(peer.id)) this.own(draft, peer);
    }
  }

  /** Gives the usages that say nothing of where they are. */
  private async readUsages(): Promise<[Draft, Draft][]> {
    const unplaced: [Draft, Draft][] = [];
    await this.file.each(this.context, USAGES, (usage) => {
      const ends = usage.as("PRODUCT_DEFINITION_RELATIONSHIP");
      const [parent, child] = [3, 4].map((index) => this.byDefinition.get(ends.entity(index)?.id));
      if (!parent || !child) return void this.file.faults.add(usage.id);
      const link = this.usageLinks.get(usage.id);
      const relationship = link?.entity(0);
      const shapes = this.usageShapes.get(usage.id) ?? [];
      const mapped = shapes.flatMap(itemsOf).find(({ entity }) => entity.is("MAPPED_ITEM"));
      const aliases = [usage, link, link?.entity(1), relationship, mapped?.entity, ...shapes];
      if (relationship) {
        const matrix = this.frames.matrixOfRelationship(relationship);
        const [first, second] = endsOf(relationship).map((end) => this.owners.get(end?.id));
        const isReversed = first === parent && second !== parent;
        this.place(parent, child, isReversed ? inverseMat4(matrix) : matrix, aliases);
      } else if (mapped) {
        this.place(parent, child, this.frames.matrixOfMappedItem(mapped.entity, mapped.representation), aliases);
      } else {
        return void unplaced.push([parent, child]);
      }
      if (!this.components.get(parent)?.add(child.product)) this.components.set(parent, new Set([child.product]));
    });
    return unplaced;
  }

  private placeShapesIn(draft: Draft): void {
    const put = (shape: Entity | undefined, matrix: Float64Array, alias: Entity): void => {
      if (!shape) return;
      const owner = this.owners.get(shape.id);
      // A component may be both placed by its usage and mapped into the assembly's shape.
      if (owner && this.components.get(draft)?.has(owner.product)) return;
      const isComponent = owner && owner !== draft && !this.unnamed.has(owner.representations[0].id);
      this.place(draft, isComponent ? owner : this.unnamedFor(shape), matrix, [alias]).isInner = !isComponent;
    };
    draft.items = [...new Set(draft.representations)].flatMap(itemsOf);
    for (const { entity, representation } of draft.items) {
      if (!entity.is("MAPPED_ITEM")) continue;
      put(entity.entity(1)?.entity(1), this.frames.matrixOfMappedItem(entity, representation), entity);
    }
    for (const relationship of draft.representations.flatMap(({ id }) => this.nested.get(id) ?? [])) {
      put(endsOf(relationship)[0], this.frames.matrixOfRelationship(relationship), relationship);
    }
  }

  private unnamedFor(representation: Entity): Draft {
    let draft = this.unnamed.get(representation.id);
    if (draft) return draft;
    this.unnamed.set(representation.id, (draft = this.addDraft(nameOf(representation.as("REPRESENTATION").text(0)))));
    this.own(draft, representation);
    this.claimPeers(draft);
    return draft;
  }

  /** A usage with no place of its own is at its assembly's origin, unless the assembly's shape has placed it. */
  private placeTheRest(unplaced: [Draft, Draft][]): void {
    const placed = new Map<Draft, Set<Product>>();
    for (const [parent, child] of unplaced) {
      const products = placed.get(parent) ?? new Set(parent.product.children.map(({ product }) => product));
      placed.set(parent, products);
      if (!products.has(child.product)) this.place(parent, child, identityMat4(), []);
    }
  }

  private place(parent: Draft, child: Draft, matrix: Float64Array, aliases: (Entity | undefined)[]): Occurrence {
    const occurrence = { product: child.product, matrix };
    parent.product.children.push(occurrence);
    this.used.add(child.product);
    for (const alias of aliases) if (alias) this.occurrences.set(alias.id, occurrence);
    return occurrence;
  }

  private paintOccurrences({ inContext }: Styles, bodies: Bodies): void {
    for (const { item, color, placements } of inContext) {
      if (this.file.get(item)?.is(/FACE$/)) continue;
      const path = new Set(placements.map((id) => this.occurrences.get(id) as Occurrence));
      const paint: OccurrencePaint = { color, occurrenceCount: path.size, body: bodies.byId.get(item) };
      for (const occurrence of path) (occurrence.paints ??= []).push(paint);
    }
  }

  private async readReferences(): Promise<void> {
    const documents = await readDocuments(this.context, this.file);
    for (const [id, { product, representations }] of this.byDefinition) {
      if (!isEmpty(product)) continue;
      const ids = [id as number, ...representations.map((representation) => representation.id)];
      product.reference = ids.map((key) => documents.get(key)).find(Boolean);
    }
  }
}

function isEmpty({ bodies, children, reference }: Product): boolean {
  return bodies.length === 0 && children.length === 0 && !reference;
}

/** The products of a file that no other uses. */
export function readProducts(context: LoadContext, file: ExchangeFile, mesher: Mesher): Promise<Product[]> {
  return new Structure(context, file).read(mesher);
}
