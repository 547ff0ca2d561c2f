import type { LoadContext } from "../load-context";
import { type Entity, nameOf } from "./entity";
import { excerptOf } from "./excerpt";
import type { ExchangeFile } from "./exchange-file";
import type { Mesher } from "./mesher";
import type { Styles } from "./styles";
import type { Body, Units } from "./types";

const BREP = /^(MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP|(SHELL|FACE)_BASED_SURFACE_MODEL|ADVANCED_FACE)$/;
const TESSELLATED = /^(TESSELLATED_(SOLID|SHELL)|(COMPLEX_)?TRIANGULATED_(FACE|SURFACE_SET))$/;
/** Not planes and the like, which have no end and serve as datums. */
const BOUNDED_SURFACE = /^(CURVE_BOUNDED_SURFACE|RECTANGULAR_TRIMMED_SURFACE|B_SPLINE_SURFACE\w*)$/;
const UNREAD_SOLID = /^(CSG_SOLID|(EXTRUDED|REVOLVED|SURFACE_CURVE_SWEPT)_(AREA|FACE)_SOLID|SWEPT_DISK_SOLID)$/;

/** An item of a representation. */
export interface Item {
  entity: Entity;
  representation: Entity;
}

function isBrep({ entity }: Item): boolean {
  return entity.is(BREP) || (entity.is("GEOMETRIC_SET") && entity.entities(1).some((part) => part.is(BOUNDED_SURFACE)));
}

/** The bodies of one file. Each is made once, however many products hold it. */
export class Bodies {
  readonly byId = new Map<number, Body>();

  constructor(
    private readonly context: LoadContext,
    private readonly file: ExchangeFile,
    private readonly styles: Styles,
    private readonly mesher: Mesher,
    private readonly unitsOf: (representation: Entity) => Units,
  ) {}

  /** Those among a product's items. AP242 may give a shape both exactly and as triangles, and then the first serves. */
  among(items: Item[]): Body[] {
    const exact = items.filter(isBrep);
    const kind = exact.length > 0 ? "brep" : "tessellated";
    const chosen = exact.length > 0 ? exact : items.filter(({ entity }) => entity.is(TESSELLATED));
    if (items.some(({ entity }) => entity.is(UNREAD_SOLID))) {
      this.context.warn("its swept and CSG solids are left out; export them as B-rep");
    }
    return [...new Set(chosen.map((item) => this.byId.get(item.entity.id) ?? this.add(item, kind)))];
  }

  private add({ entity, representation }: Item, kind: "brep" | "tessellated"): Body {
    const { context, file, mesher } = this;
    const { colors, hidden } = this.styles;
    const units = this.unitsOf(representation);
    const body: Body = {
      name: nameOf(entity.as("REPRESENTATION_ITEM").text(0)),
      isHidden: hidden.has(entity.id) || hidden.has(representation.id),
      async tessellate() {
        const excerpt = await excerptOf(context, file, entity.id, colors, colors.get(representation.id) ?? null);
        const size = excerpt.entities.reduce((sum, text) => sum + text.length, 0);
        return mesher.run(kind, { ...excerpt, units }, size);
      },
    };
    this.byId.set(entity.id, body);
    return body;
  }
}
