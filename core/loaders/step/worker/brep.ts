import type { Excerpt, Fineness, Look, Tessellation } from "../types";
import { facesOf, joinFaces, toSrgb } from "./faces";
import { MILLIMETRE, decode } from "./occt";

/**
 * The decoder tells nothing of a face but its colour, and may reorder faces as it mends a solid. So each look is given
 * a number, which goes through it as a colour. It takes colours within 0.01 for the same, which allows these levels.
 */
const LEVELS = 64;

function colorOfTag(tag: number): number[] {
  return [1, LEVELS, LEVELS ** 2].map((place) => toSrgb((Math.floor(tag / place) % LEVELS) / (LEVELS - 1)));
}

function tagOfColor(color: number[]): number {
  return color.reduce((tag, channel, i) => tag + Math.round(channel * (LEVELS - 1)) * LEVELS ** i, 0);
}

/** The faces that have each look. The commonest is first, and needs no tag. */
function groupByLook(faces: Map<number, Look>): { look: Look; ids: number[] }[] {
  const groups = new Map<string, { look: Look; ids: number[] }>();
  for (const [id, look] of faces) {
    const key = `${look.color} ${look.name}`;
    if (!groups.get(key)?.ids.push(id)) groups.set(key, { look, ids: [id] });
  }
  return [...groups.values()].sort((a, b) => b.ids.length - a.ids.length);
}

const real = (value: number): string => value.toExponential(15).toUpperCase();

/** A STEP file of one product, whose shape is the excerpt. `tagged[n]` lists the faces that get the tag n + 1. */
function writePart({ entities, units }: Excerpt, tagged: number[][]): string {
  const all = [...entities];
  const add = (text: string): string => `#${all.push(text)}`;
  const unit = (kind: string, size: number, base: string, exponent: string): string => {
    if (size === 1) return base;
    const measure = add(`${kind}_MEASURE_WITH_UNIT(${kind}_MEASURE(${real(size)}),${base})`);
    const dimensions = add(`DIMENSIONAL_EXPONENTS(${exponent},0.,0.,0.,0.,0.,0.)`);
    const types = [`CONVERSION_BASED_UNIT('',${measure})`, `${kind}_UNIT()`, `NAMED_UNIT(${dimensions})`];
    return add(`(${types.sort().join("")})`);
  };
  const millimetre = add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))");
  const length = unit("LENGTH", units.length / MILLIMETRE, millimetre, "1.");
  const angle = unit("PLANE_ANGLE", units.angle, add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))"), "0.");
  const solidAngle = add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())");
  const gap = add(
    `UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(${real(units.uncertainty / units.length)}),${length},'','')`,
  );
  const system = add(
    `(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((${gap}))` +
      `GLOBAL_UNIT_ASSIGNED_CONTEXT((${length},${angle},${solidAngle}))REPRESENTATION_CONTEXT('',''))`,
  );

  const application = add("APPLICATION_CONTEXT('')");
  const product = add(`PRODUCT('','','',(${add(`PRODUCT_CONTEXT('',${application},'')`)}))`);
  const version = add(`PRODUCT_DEFINITION_FORMATION('','',${product})`);
  const stage = add(`PRODUCT_DEFINITION_CONTEXT('',${application},'design')`);
  const shape = add(`PRODUCT_DEFINITION_SHAPE('','',${add(`PRODUCT_DEFINITION('','',${version},${stage})`)})`);
  add(`SHAPE_DEFINITION_REPRESENTATION(${shape},${add(`SHAPE_REPRESENTATION('',(#1),${system})`)})`);

  const styled = tagged.flatMap((ids, index) => {
    const color = add(`COLOUR_RGB('',${colorOfTag(index + 1).map(real)})`);
    const fill = add(`FILL_AREA_STYLE('',(${add(`FILL_AREA_STYLE_COLOUR('',${color})`)}))`);
    const side = add(`SURFACE_SIDE_STYLE('',(${add(`SURFACE_STYLE_FILL_AREA(${fill})`)}))`);
    const style = add(`PRESENTATION_STYLE_ASSIGNMENT((${add(`SURFACE_STYLE_USAGE(.BOTH.,${side})`)}))`);
    return ids.map((id) => add(`STYLED_ITEM('',(${style}),#${id})`));
  });
  if (styled.length > 0) add(`MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(${styled}),${system})`);

  return `ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));
ENDSEC;
DATA;
${all.map((text, index) => `#${index + 1}=${text};`).join("\n")}
ENDSEC;
END-ISO-10303-21;
`;
}

export async function meshBrep(excerpt: Excerpt, fineness: Fineness, wasmUrl: string): Promise<Tessellation> {
  const groups = groupByLook(excerpt.faces);
  const tagged = groups.slice(1, LEVELS ** 3).map(({ ids }) => ids);
  const { meshes } = await decode("step", new TextEncoder().encode(writePart(excerpt, tagged)), fineness, wasmUrl);
  const lookOf = (color: number[] | null): Look =>
    groups[color ? tagOfColor(color) : 0]?.look ?? { name: "", color: null };
  const faces = meshes.flatMap((mesh) => facesOf(mesh, (color) => lookOf(color ?? mesh.color ?? null)));
  return joinFaces(faces, Math.max(faces.length, excerpt.faces.size));
}
