/** Writes IFC files of many separately named elements, so that one load serves many tests. */
import { Scene, loadModel } from "cutaway";
import { afterAll, beforeAll, vi } from "vitest";

const real = (value) =>
  value
    .toExponential()
    .toUpperCase()
    .replace(/^(-?\d)E/, "$1.E");

/** Numbers are written as reals, arrays as lists, null as unset, and strings as they are. */
export function written(value) {
  if (Array.isArray(value)) return `(${value.map(written)})`;
  if (typeof value === "boolean") return value ? ".T." : ".F.";
  return typeof value === "number" ? real(value) : (value ?? "$");
}

/** A value with its type: `typed("LengthMeasure", 3)`. */
export const typed = (type, value) => `IFC${type.toUpperCase()}(${written(value)})`;
export const integers = (list) => list.map((item) => (Array.isArray(item) ? integers(item) : String(item)));

/**
 * @param write Gets the writer.
 * @param units Gets the writer too, and gives the project's units. Metres and radians by default.
 */
export function ifcFile(write, { schema = "IFC4", units = () => [] } = {}) {
  const lines = [];
  const add = (type, ...values) => `#${lines.push(`#${lines.length + 1}=IFC${type.toUpperCase()}${written(values)};`)}`;
  const root = (type, name, ...values) =>
    add(type, `'${String(lines.length).padStart(22, "0")}'`, null, name && `'${name}'`, null, ...values);
  const point = (...coordinates) => add("CartesianPoint", coordinates);
  const direction = (...ratios) => add("Direction", ratios);
  const axes = (at = [0, 0, 0], z, x) =>
    add("Axis2Placement3D", point(...at), z && direction(...z), x && direction(...x));
  const axes2 = (at = [0, 0], x) => add("Axis2Placement2D", point(...at), x && direction(...x));
  const place = (...values) => add("LocalPlacement", null, axes(...values));
  const si = (type, name, prefix) => add("SIUnit", "*", `.${type}UNIT.`, prefix && `.${prefix}.`, `.${name}.`);
  const unit = (type, name, size, base) => {
    const factor = add("MeasureWithUnit", typed("RatioMeasure", size), base);
    const dimensions = add("DimensionalExponents", "0,0,0,0,0,0,0");
    return add("ConversionBasedUnit", dimensions, `.${type}UNIT.`, `'${name}'`, factor);
  };
  const context = add("GeometricRepresentationContext", null, "'Model'", "3", 1e-5, axes(), null);
  const profile = (type, ...values) => add(`${type}ProfileDef`, ".AREA.", null, ...values);
  const extrude = (area, depth = 1, position = null) =>
    add("ExtrudedAreaSolid", area, position, direction(0, 0, 1), depth);
  /** From the origin. */
  const box = (x = 1, y = x, z = x) => extrude(profile("Rectangle", axes2([x / 2, y / 2]), x, y), z);
  const representation = (name, items, within = context) =>
    add("ShapeRepresentation", within, name && `'${name}'`, "'SweptSolid'", items);
  const product = (name, representations, placement = place(), type = "BuildingElementProxy") =>
    root(type, name, null, placement, add("ProductDefinitionShape", null, null, representations), null, null);
  const element = (name, item, ...rest) => product(name, [representation("Body", [item])], ...rest);
  const polyline = (...points) =>
    add(
      "Polyline",
      points.map((at) => point(...at)),
    );
  const relate = (type, ...values) => root(`Rel${type}`, null, ...values);

  const writer = { add, root, relate, point, direction, axes, axes2, place, si, unit, context };
  Object.assign(writer, { profile, extrude, box, polyline, representation, product, element });
  const assignment = add("UnitAssignment", [...units(writer), si("TIME", "SECOND")]);
  write({ ...writer, project: root("Project", "Project", null, null, null, [context], assignment) });
  const header = `FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('${schema}'));`;
  return `ISO-10303-21;\nHEADER;\n${header}\nENDSEC;\nDATA;\n${lines.join("\n")}\nENDSEC;\nEND-ISO-10303-21;\n`;
}

/** The triangles of an object, in metres with Z up as in the file, each with its vertices' indices and its mesh. */
export function trianglesOf(object) {
  if (!object.geometry) return object.children.flatMap(trianglesOf);
  const { positions, indices } = object.geometry;
  const m = object.worldMatrix;
  const pointOf = (vertex) => {
    const [x, y, z] = [0, 1, 2].map((row) =>
      [0, 1, 2].reduce((total, axis) => total + m[4 * axis + row] * positions[3 * vertex + axis], m[12 + row]),
    );
    return [x, -z, y];
  };
  return Array.from({ length: indices.length / 3 }, (_, i) => {
    const vertices = [...indices.slice(3 * i, 3 * i + 3)];
    return { mesh: object, vertices, points: vertices.map(pointOf) };
  });
}

/** The signed volume and the box of an object, with Z up. */
export function measure(object) {
  const triangles = trianglesOf(object).map(({ points }) => points);
  const points = triangles.flat();
  const ends = (pick) => [0, 1, 2].map((axis) => points.reduce((end, p) => pick(end, p[axis]), points[0]?.[axis]));
  const volume = triangles.reduce((total, triangle) => {
    // From a point on no face's plane, so that a missing face shows.
    const [a, b, c] = triangle.map((p) => p.map((value, axis) => value - points[0][axis] + 0.37));
    const term = (i, j, k) => a[i] * (b[j] * c[k] - b[k] * c[j]);
    return total + (term(0, 1, 2) + term(1, 2, 0) + term(2, 0, 1)) / 6;
  }, 0);
  return { volume, box: [...ends(Math.min), ...ends(Math.max)] };
}

/** Loads a file once for all the tests of a suite. */
export function loadOnce(text) {
  const loaded = {
    warnings: [],
    find: (name) => Object.values(loaded.model.entities).find((object) => object.name === name),
    measure: (name) => measure(loaded.find(name)),
    properties: (name) => loaded.model.getProperties(loaded.find(name)),
  };
  let scene;
  beforeAll(async () => {
    scene = new Scene();
    const warn = vi.spyOn(console, "warn").mockImplementation((line) => loaded.warnings.push(line));
    loaded.model = await loadModel(scene, new File([text], "test.ifc"));
    warn.mockRestore();
  }, 180_000);
  afterAll(() => scene.destroy());
  return loaded;
}
