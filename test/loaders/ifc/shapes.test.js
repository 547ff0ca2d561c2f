import { describe, expect, test } from "vitest";
import { expectClose } from "../parts/measure.js";
import { ifcFile, integers, loadOnce, trianglesOf } from "./writer.js";

/** Of a cube with sides of 2: X is the lowest bit of the index. */
const CORNERS = Array.from({ length: 8 }, (_, i) => [i & 1, (i >> 1) & 1, i >> 2].map((bit) => 2 * bit));
/** Its faces towards -X, +X, -Y, +Y, -Z and +Z. */
const FACES = ["1573", "2486", "1265", "3784", "1342", "5687"].map((face) => [...face].map(Number));
const TRIANGLES = FACES.flatMap(([a, b, c, d]) => [
  [a, b, c],
  [a, c, d],
]);

const brep = ({ add, point }, loops) => {
  const bound = (loop) =>
    add(
      "FaceOuterBound",
      add(
        "PolyLoop",
        loop.map((at) => point(...at)),
      ),
      true,
    );
  return add(
    "FacetedBrep",
    add(
      "ClosedShell",
      loops.map((loop) => add("Face", [bound(loop)])),
    ),
  );
};
const cubeLoops = () => FACES.map((face) => face.map((index) => CORNERS[index - 1]));
const mapped = ({ add, axes, point }, source) => {
  const operator = add("CartesianTransformationOperator3D", null, null, point(0, 0, 0), 1, null);
  return add("MappedItem", add("RepresentationMap", axes(), source), operator);
};

describe("of a product's representations", () => {
  const OTHERS = [
    "Clearance",
    "Lighting",
    "Box",
    "Reference",
    "Surface",
    "FootPrint",
    "Profile",
    "Body-FallBack",
    "Own",
  ];
  const write = (w) => {
    const { add, box, product, representation, context } = w;
    const within = (name, view = "MODEL_VIEW") =>
      add("GeometricRepresentationSubContext", `'${name}'`, "'Model'", "*,*,*,*", context, null, `.${view}.`, null);
    const [body, large] = [() => representation("Body", [box()]), (name, at) => representation(name, [box(3)], at)];
    for (const name of OTHERS) product(`beside ${name}`, [large(name), body()]);
    product("beside one named by its context", [body(), large(null, within("Clearance"))]);
    product("beside one for plans", [large("Body", within("Body", "PLAN_VIEW")), body()]);
    product("beside a mapped clearance", [representation("Body", [mapped(w, body()), mapped(w, large("Clearance"))])]);
    for (const name of [null, "Facetation", "Reference", "Surface", "Clearance"])
      product(`only ${name}`, [large(name)]);
    product("two bodies", [body(), large("body")]);
  };
  const file = loadOnce(ifcFile(write));

  test.each([...OTHERS, "one named by its context", "one for plans", "a mapped clearance"])(
    "the body shows alone beside %s",
    (name) => expect(file.measure(`beside ${name}`).volume).toBeCloseTo(1),
  );

  test("a stand-in shows where there is no body, but never a clearance", () => {
    const names = [null, "Facetation", "Reference", "Surface", "Clearance"].map((name) => `only ${name}`);
    const volumes = [...names, "two bodies"].map((name) => file.measure(name).volume);
    expectClose(volumes, [27, 27, 27, 27, 0, 28], 1e-4);
    expect(file.warnings).toEqual([]);
  });
});

describe("a face set", () => {
  const write = (w) => {
    const { add, element, relate, box, place, representation } = w;
    const palette = add("ColourRgbList", [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 0.5],
    ]);
    const paint = (set, colors, opacity = null) => (
      add("IndexedColourMap", set, opacity, palette, integers(colors)),
      set
    );
    const points = (list = CORNERS) => add("CartesianPointList3D", list);
    const triangulated = (list, order) =>
      add("TriangulatedFaceSet", points(list), null, true, integers(TRIANGLES), order);
    const polygonal = (list, order) =>
      add(
        "PolygonalFaceSet",
        points(list),
        true,
        FACES.map((face) => add("IndexedPolygonalFace", integers(face))),
        order,
      );
    const byAxis = [1, 1, 2, 2, 3, 3];
    const shuffled = [[[9, 9, 9], ...CORNERS.toReversed()], integers([9, 8, 7, 6, 5, 4, 3, 2])];

    element("plain", paint(triangulated(), Array(12).fill(2), 0.5));
    element(
      "triangulated",
      paint(
        triangulated(),
        byAxis.flatMap((color) => [color, color]),
      ),
    );
    element("polygonal", paint(polygonal(), byAxis));
    element("mapped", mapped(w, representation("Body", [paint(polygonal(), byAxis)])));
    element(
      "indirect triangulated",
      paint(
        triangulated(...shuffled),
        byAxis.flatMap((color) => [color, color]),
      ),
    );
    element("indirect polygonal", paint(polygonal(...shuffled), byAxis));
    element("otherwise", paint(polygonal(), [3, 3, 3, 3, 1, 1]));
    const opening = element("Opening", box(4), place([1.5, -1, -1]), "OpeningElement");
    relate("VoidsElement", element("cut", paint(polygonal(), byAxis)), opening);
  };
  const file = loadOnce(ifcFile(write));

  /** For each axis, the linear colours of the triangles that face along it. */
  const colorsOf = (name) =>
    [0, 1, 2].map((axis) => {
      const facing = trianglesOf(file.find(name)).filter(({ points: [a, ...rest] }) =>
        rest.every((point) => Math.abs(point[axis] - a[axis]) < 1e-5),
      );
      const colorAt = ({ geometry, material }, vertex) =>
        [...material.baseColor].map((tint, i) => Number((tint * geometry.colors[4 * vertex + i]).toFixed(2))).join();
      return [...new Set(facing.flatMap(({ mesh, vertices }) => vertices.map((vertex) => colorAt(mesh, vertex))))];
    });
  const [RED, GREEN, BLUE] = [["1,0,0"], ["0,1,0"], ["0,0,0.21"]];

  test("of one colour has it in its material", () => {
    const { material, geometry } = file.find("plain");
    expect([[...material.baseColor], material.alpha, geometry.colors]).toEqual([[0, 1, 0], 0.5, null]);
  });

  test.each(["triangulated", "polygonal", "mapped", "indirect triangulated", "indirect polygonal", "cut"])(
    "that is %s has each face's colour",
    (name) => {
      expect(colorsOf(name)).toEqual([RED, GREEN, BLUE]);
      expect(file.measure(name).volume).toBeCloseTo(name === "cut" ? 6 : 8);
    },
  );

  test("keeps its own colours beside one of the same shape", () => {
    expect(colorsOf("otherwise")).toEqual([BLUE, BLUE, RED]);
    expect(file.warnings).toEqual([]);
  });
});

describe("a warning", () => {
  const write = (w) => {
    const { add, element, product, representation, box, extrude, profile, polyline, axes, direction } = w;
    element("unplaced", extrude(profile("Rectangle", null, 2, 2)));
    element(
      "sliver",
      brep(w, [
        ...cubeLoops(),
        [
          [0, 0, 0],
          [1, 0, 0],
          [2, 0, 0],
        ],
      ]),
    );
    element(
      "miswound",
      brep(
        w,
        cubeLoops().map((loop, i) => (i < 4 ? loop.reverse() : loop)),
      ),
    );
    const styled = box();
    add("StyledItem", styled, [add("TextStyle", null, null, null, null, null)], null);
    product("with lines", [representation("Body", [styled, polyline([0, 0, 0], [1, 1, 1]), w.point(0, 0, 0)])]);

    for (const name of ["Lost", "Lost too"]) element(name, "#99999");
    element("Shapeless", add("ExtrudedAreaSolid", null, axes(), direction(0, 0, 1), 1));
    element("Strange", add("Material", "'Oak'", null, null));
    element("Sizeless", extrude(profile("IShape", null, 1, null, 0.1, 0.1, null, null, null)));
  };
  const file = loadOnce(ifcFile(write));

  test.each([
    ["unplaced", 4],
    ["sliver", 8],
    ["miswound", 8],
    ["with lines", 1],
  ])("is not given for the %s shape, which is whole", (name, volume) => {
    expect(file.measure(name).volume).toBeCloseTo(volume);
    expect(file.warnings.join()).not.toContain(name);
  });

  test("names an element and the cause, once for each cause", () => {
    expect(file.warnings.map((line) => line.replace(/^.*test.ifc: |BuildingElement|(?<=#)\d+/g, ""))).toEqual([
      '2 objects may lack some faces, such as IfcProxy # "Lost": # is missing from the file, or of no class in IFC4',
      '1 object may lack some faces, such as IfcProxy # "Shapeless": the IfcExtrudedAreaSolid # has no SweptArea',
      '1 object may lack some faces, such as IfcProxy # "Strange": # is an IfcMaterial, which is not supported there',
      '1 object may have the wrong shape, such as IfcProxy # "Sizeless": # has no OverallDepth',
    ]);
  });
});
