/** Small STEP and IGES files, written as exporters write them. */

const real = (x) => (Number.isInteger(x) ? `${x}.` : String(x).toUpperCase());

/** The corners of each face of a box, anticlockwise from outside. A corner's bits are its x, y and z. */
const BOX_FACES = [
  [0, 2, 3, 1],
  [4, 5, 7, 6],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 4, 6, 2],
  [1, 3, 7, 5],
];

function boxCorners(size, at = [0, 0, 0]) {
  return Array.from({ length: 8 }, (_, bits) => size.map((length, axis) => at[axis] + ((bits >> axis) & 1) * length));
}

const towards = (a, b) => b.map((x, i) => x - a[i]);
const cross = (u, v) => [0, 1, 2].map((i) => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]);

export class StepWriter {
  #entities = [];

  constructor(unit = "mm") {
    this.system = this.systemIn(unit);
    const application = this.add("APPLICATION_CONTEXT('automotive design')");
    this.productContext = this.add(`PRODUCT_CONTEXT('',${application},'mechanical')`);
    this.stage = this.add(`PRODUCT_DEFINITION_CONTEXT('part definition',${application},'design')`);
  }

  add(text) {
    return `#${this.#entities.push(text)}`;
  }

  systemIn(unit) {
    const converted = (name, factor, base) => {
      const measure = this.add(`LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(${real(factor)}),${base})`);
      const dimensions = this.add("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)");
      return this.add(`(CONVERSION_BASED_UNIT('${name}',${measure})LENGTH_UNIT()NAMED_UNIT(${dimensions}))`);
    };
    let length = this.add(`(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(${unit === "m" ? "$" : ".MILLI."},.METRE.))`);
    if (unit === "inch" || unit === "foot") length = converted("INCH", 25.4, length);
    if (unit === "foot") length = converted("FOOT", 12, length);
    const angle = this.add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
    const units = `GLOBAL_UNIT_ASSIGNED_CONTEXT((${length},${angle}))`;
    return this.add(`(GEOMETRIC_REPRESENTATION_CONTEXT(3)${units}REPRESENTATION_CONTEXT('',''))`);
  }

  point = (position) => this.add(`CARTESIAN_POINT('',(${position.map(real)}))`);
  direction = (vector) => this.add(`DIRECTION('',(${vector.map((x) => real(x / Math.hypot(...vector)))}))`);
  vertex = (position) => this.add(`VERTEX_POINT('',${this.point(position)})`);

  axes({ at = [0, 0, 0], z = [0, 0, 1], x = [1, 0, 0] } = {}) {
    return this.add(`AXIS2_PLACEMENT_3D('',${this.point(at)},${this.direction(z)},${this.direction(x)})`);
  }

  line(from, to) {
    return this.add(`LINE('',${this.point(from)},${this.add(`VECTOR('',${this.direction(towards(from, to))},1.)`)})`);
  }

  /** `edges` are pairs of an edge and whether the face runs along it forwards. */
  face(name, surface, edges) {
    const uses = edges.map(([edge, forwards]) => this.add(`ORIENTED_EDGE('',*,*,${edge},${forwards ? ".T." : ".F."})`));
    const bound = this.add(`FACE_OUTER_BOUND('',${this.add(`EDGE_LOOP('',(${uses}))`)},.T.)`);
    return this.add(`ADVANCED_FACE('${name}',(${bound}),${surface},.T.)`);
  }

  solid(name, faces) {
    return { faces, id: this.add(`MANIFOLD_SOLID_BREP('${name}',${this.add(`CLOSED_SHELL('',(${faces}))`)})`) };
  }

  /** Its faces look along -z, z, -y, y, -x and x. */
  box(size, { at, name = "", faceNames = [] } = {}) {
    const corners = boxCorners(size, at);
    const vertices = corners.map(this.vertex);
    const edges = {};
    const edge = (a, b) =>
      (edges[[a, b]] ??= this.add(
        `EDGE_CURVE('',${vertices[a]},${vertices[b]},${this.line(corners[a], corners[b])},.T.)`,
      ));
    const faces = BOX_FACES.map((loop, index) => {
      const [a, b, c] = loop.map((corner) => corners[corner]);
      const axes = this.axes({ at: a, z: cross(towards(a, b), towards(a, c)), x: towards(a, b) });
      const sides = loop.map((from, i) => [from, loop[(i + 1) % 4]]);
      const uses = sides.map(([from, to]) => [edge(Math.min(from, to), Math.max(from, to)), from < to]);
      return this.face(faceNames[index] ?? "NONE", this.add(`PLANE('',${axes})`), uses);
    });
    return this.solid(name, faces);
  }

  /** Upright on the origin. Its wall is one face, which meets itself at a seam. */
  cylinder(radius, height) {
    const ends = [0, height].map((z) => [radius, 0, z]);
    const vertices = ends.map(this.vertex);
    const [low, high] = ends.map(([, , z], i) => {
      const circle = this.add(`CIRCLE('',${this.axes({ at: [0, 0, z] })},${real(radius)})`);
      return this.add(`EDGE_CURVE('',${vertices[i]},${vertices[i]},${circle},.T.)`);
    });
    const seam = this.add(`EDGE_CURVE('',${vertices},${this.line(...ends)},.T.)`);
    const wall = [low, seam, high, seam].map((edge, i) => [edge, i < 2]);
    return this.solid("", [
      this.face("wall", this.add(`CYLINDRICAL_SURFACE('',${this.axes()},${real(radius)})`), wall),
      this.face("base", this.add(`PLANE('',${this.axes({ z: [0, 0, -1] })})`), [[low, false]]),
      this.face("top", this.add(`PLANE('',${this.axes({ at: [0, 0, height] })})`), [[high, true]]),
    ]);
  }

  /** A box as AP242's triangles: three faces are strips, two are fans, and one is a list. */
  tessellatedBox(size) {
    const points = this.add(`COORDINATES_LIST('',8,(${boxCorners(size).map((corner) => `(${corner.map(real)})`)}))`);
    const faces = BOX_FACES.map((loop, index) => {
      const start = `TRIANGULATED_FACE('',${points},4,(),$,(${loop.map((corner) => corner + 1)})`;
      if (index === 5) return this.add(`${start},((1,2,3),(1,3,4)))`);
      return this.add(`COMPLEX_${start},${index < 3 ? "((1,2,4,3)),()" : "(),((1,2,3,4))"})`);
    });
    return { faces, id: this.add(`TESSELLATED_SOLID('',(${faces}),$)`) };
  }

  representation(items, system = this.system, type = "SHAPE_REPRESENTATION") {
    return this.add(`${type}('',(${items.map((item) => item.id ?? item)}),${system})`);
  }

  product(name, items = [], system = this.system) {
    const product = this.add(`PRODUCT('${name}','${name}','',(${this.productContext}))`);
    const version = this.add(`PRODUCT_DEFINITION_FORMATION('','',${product})`);
    const definition = this.add(`PRODUCT_DEFINITION('design','',${version},${this.stage})`);
    const origin = this.axes();
    const shape = this.representation([origin, ...items], system);
    this.add(`SHAPE_DEFINITION_REPRESENTATION(${this.add(`PRODUCT_DEFINITION_SHAPE('','',${definition})`)},${shape})`);
    return { definition, origin, shape };
  }

  /** A product whose shape is in another file. */
  external(name, path) {
    const product = this.product(name);
    const file = this.add(`DOCUMENT_FILE('${path}','',$,${this.add("DOCUMENT_TYPE('')")},'',$)`);
    this.add(`APPLIED_DOCUMENT_REFERENCE(${file},'',(${product.definition}))`);
    return product;
  }

  usage(parent, child) {
    return this.add(`NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',${parent.definition},${child.definition},$)`);
  }

  /** Gives the relationship, by which a style names the occurrence. */
  place(parent, child, frame, { reversed = false } = {}) {
    const inOrder = (pair) => (reversed ? pair.reverse() : pair);
    const move = this.add(`ITEM_DEFINED_TRANSFORMATION('','',${inOrder([child.origin, this.axes(frame)])})`);
    const relationship = this.add(
      `(REPRESENTATION_RELATIONSHIP('','',${inOrder([child.shape, parent.shape])})` +
        `REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(${move})SHAPE_REPRESENTATION_RELATIONSHIP())`,
    );
    const shape = this.add(`PRODUCT_DEFINITION_SHAPE('','',${this.usage(parent, child)})`);
    this.add(`CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(${relationship},${shape})`);
    return relationship;
  }

  mapped(shape, target) {
    return this.add(`MAPPED_ITEM('',${this.add(`REPRESENTATION_MAP(${this.axes()},${shape})`)},${target})`);
  }

  /** `within` lists the occurrences that it is for. */
  paint(item, [red, green, blue, alpha], within) {
    const color = this.add(`COLOUR_RGB('',${[red, green, blue].map(real)})`);
    const fill = this.add(`FILL_AREA_STYLE('',(${this.add(`FILL_AREA_STYLE_COLOUR('',${color})`)}))`);
    const elements = [this.add(`SURFACE_STYLE_FILL_AREA(${fill})`)];
    if (alpha) {
      const clear = this.add(`SURFACE_STYLE_TRANSPARENT(${real(1 - alpha)})`);
      elements.push(this.add(`SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,${color},(${clear}))`));
    }
    const usage = this.add(`SURFACE_STYLE_USAGE(.BOTH.,${this.add(`SURFACE_SIDE_STYLE('',(${elements}))`)})`);
    const start = `STYLED_ITEM('',(${this.add(`PRESENTATION_STYLE_ASSIGNMENT((${usage}))`)}),${item.id ?? item}`;
    return this.add(within ? `CONTEXT_DEPENDENT_OVER_RIDING_${start},$,(${within}))` : `${start})`);
  }

  toString() {
    return `ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));
ENDSEC;
DATA;
${this.#entities.map((text, index) => `#${index + 1}=${text};`).join("\n")}
ENDSEC;
END-ISO-10303-21;
`;
  }
}

/** The text of the file that `write` fills. */
export function step(write, unit) {
  const writer = new StepWriter(unit);
  write(writer);
  return String(writer);
}

/**
 * In millimetres: a grey plate of 100 by 60 by 10 with a red top, and on it two posts. Each is a blue pin of radius 5
 * and height 40, with a green cap lying across it; the second is a quarter turn from the first.
 */
export function jig(plateName = "Plate") {
  return step((file) => {
    const [slab, rod, block] = [
      file.box([100, 60, 10], { faceNames: ["", "Datum A"] }),
      file.cylinder(5, 40),
      file.box([20, 10, 4.5], { at: [-5, -5, 0] }),
    ];
    file.paint(slab, [0.5, 0.5, 0.5]);
    file.paint(slab.faces[1], [1, 0, 0]);
    file.paint(rod, [0, 0, 1]);
    file.paint(block, [0, 1, 0]);
    const [top, post] = [file.product("Jig"), file.product("Post")];
    file.place(top, file.product(plateName, [slab]));
    file.place(post, file.product("Pin", [rod]));
    file.place(post, file.product("Cap", [block]), { at: [0, 0, 40] });
    file.place(top, post, { at: [20, 30, 10] });
    file.place(top, post, { at: [80, 30, 10], x: [0, 1, 0] });
  });
}

/** Entities are `{ type, parameters, color, matrix, label, isChild }`. A pointer to the nth, from 0, is 2n + 1. */
export function iges(entities, unit = "2,2HMM") {
  const section = (letter, lines) => lines.map((line, i) => line.padEnd(72) + letter + String(i + 1).padStart(7));
  const wrap = (text) => text.match(/.{1,63}[,;]/g);
  const fields = (...values) => values.map((value) => String(value).padStart(8)).join("");
  const [directory, data] = [[], []];
  for (const { type, parameters, color = 0, matrix = 0, label = "", isChild } of entities) {
    const lines = wrap(`${type},${parameters};`).map((line) => line.padEnd(64) + fields(directory.length + 1));
    directory.push(
      fields(type, data.length + 1, 0, 0, 0, 0, matrix, 0, isChild ? "00010000" : "00000000"),
      fields(type, 0, color, lines.length, 0, "", "", label, 0),
    );
    data.push(...lines);
  }
  const global = wrap(`,,,,,,32,38,7,308,15,,1.,${unit},1,1.,15H20200101.000000,0.001,1000.,,,11,0;`);
  const counts = Object.entries({ S: [""], G: global, D: directory, P: data });
  const last = counts.map(([letter, lines]) => letter + String(lines.length).padStart(7)).join("");
  return `${[...counts, ["T", [last]]].flatMap(([letter, lines]) => section(letter, lines)).join("\n")}\n`;
}

/** A box as six loose B-spline surfaces, of which every other faces inwards. */
export function igesBox(size, { at, ...fields } = {}) {
  const corners = boxCorners(size, at);
  return BOX_FACES.map(([a, b, c, d], index) => {
    const net = (index % 2 ? [a, d, b, c] : [a, b, d, c]).flatMap((corner) => corners[corner].map(real));
    const parameters = `1,1,1,1,0,0,1,0,0,${"0.,0.,1.,1.,".repeat(2)}1.,1.,1.,1.,${net},0.,1.,0.,1.`;
    return { type: 128, parameters, ...fields };
  });
}
