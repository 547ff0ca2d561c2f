import { identityMat4 } from "../../math/matrix";
import type { LoadContext } from "../load-context";
import type { Entity } from "./entity";
import { alignment, matrixOf } from "./placements";
import type { Units } from "./types";
import { USUAL_UNITS, readUnits } from "./units";

const TRANSFORMED = "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION";

/** The two representations that a relationship joins. */
export function endsOf(relationship: Entity): [Entity | undefined, Entity | undefined] {
  const values = relationship.as("REPRESENTATION_RELATIONSHIP");
  return [values.entity(2), values.entity(3)];
}

export function isTransformed(relationship: Entity): boolean {
  return relationship.is(TRANSFORMED);
}

/** The coordinate systems of a file's representations, each of which has its own units. */
export class Representations {
  private readonly units = new Map<number | undefined, Units>();
  private readonly items = new Map<number, Set<number>>();

  constructor(private readonly context: LoadContext) {}

  unitsOf(representation: Entity | undefined): Units {
    const system = representation?.as("REPRESENTATION").entity(2);
    let units = this.units.get(system?.id) ?? readUnits(system);
    if (!units) this.context.warn("some of it has no unit of length, and is taken to be in millimetres");
    this.units.set(system?.id, (units ??= USUAL_UNITS));
    return units;
  }

  /** From the first representation of a relationship to the second. */
  matrixOfRelationship(relationship: Entity): Float64Array {
    const [first, second] = endsOf(relationship);
    const transformation = isTransformed(relationship) ? relationship.as(TRANSFORMED, 4).entity(0) : undefined;
    if (!transformation) return identityMat4();
    if (!transformation.is("ITEM_DEFINED_TRANSFORMATION")) return this.matrixIn(second, transformation);
    const [a, b] = [transformation.entity(2), transformation.entity(3)];
    // Some exporters write the two placements the other way round.
    const isSwapped = !this.holds(first, a) && !this.holds(second, b) && this.holds(first, b) && this.holds(second, a);
    return alignment(this.matrixIn(first, isSwapped ? b : a), this.matrixIn(second, isSwapped ? a : b));
  }

  /** From the representation that an item maps to the one that holds the item. */
  matrixOfMappedItem(item: Entity, holder: Entity): Float64Array {
    const map = item.entity(1);
    return alignment(this.matrixIn(map?.entity(1), map?.entity(0)), this.matrixIn(holder, item.entity(2)));
  }

  private matrixIn(representation: Entity | undefined, placement: Entity | undefined): Float64Array {
    return matrixOf(placement, this.unitsOf(representation).length);
  }

  private holds(representation: Entity | undefined, item: Entity | undefined): boolean {
    if (!representation || !item) return false;
    const items = this.items.get(representation.id) ?? new Set(representation.as("REPRESENTATION").ids(1));
    this.items.set(representation.id, items);
    return items.has(item.id);
  }
}
