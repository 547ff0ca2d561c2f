/** Writes small IFC files. */

export const guidOf = (name) => name.padEnd(22, "0");

const real = (value) => (Number.isInteger(value) ? `${value}.` : String(value));

/**
 * A storey with a wall that has an opening, a second wall, a slab, and a room with two stools of one mapped shape.
 *
 * In metres from the site, with Z up: the first wall fills [0, 4] x [0, 0.25] x [3, 5.5], the second lies 3 further
 * along Y, and the slab fills [0, 4] x [0, 3.25] x [2.75, 3].
 *
 * @param unit "m", "mm" or "ft".
 * @param site Where the site lies, in metres.
 * @param more Adds entities, given the writer and the lines made so far.
 */
export function house({ schema = "IFC4", unit = "m", site = [0, 0, 0], wallName = "South wall", more } = {}) {
  const lines = [];
  const add = (type, ...values) => `#${lines.push(`#${lines.length + 1}=${type}(${values.join(",")});`)}`;
  const isOld = schema === "IFC2X3";
  const since4 = (...values) => (isOld ? [] : values);
  const length = (metres) => real(Number((metres / { m: 1, mm: 0.001, ft: 0.3048 }[unit]).toPrecision(15)));
  const point = (...metres) => add("IFCCARTESIANPOINT", `(${metres.map(length)})`);
  const axes = (...metres) => add("IFCAXIS2PLACEMENT3D", point(...metres), "$", "$");
  const place = (parent, ...metres) => add("IFCLOCALPLACEMENT", parent, axes(...metres));
  const root = (type, key, name, ...values) =>
    add(type, `'${guidOf(key)}'`, "$", name ? `'${name}'` : "$", "$", ...values);
  const relate = (type, ...values) => root(type, `rel${lines.length}x`, "", ...values);

  const siUnit = (type, prefix, name) => add("IFCSIUNIT", "*", `.${type}.`, prefix, `.${name}.`);
  let lengthUnit = siUnit("LENGTHUNIT", unit === "mm" ? ".MILLI." : "$", "METRE");
  if (unit === "ft") {
    const factor = add("IFCMEASUREWITHUNIT", "IFCRATIOMEASURE(0.3048)", lengthUnit);
    lengthUnit = add(
      "IFCCONVERSIONBASEDUNIT",
      add("IFCDIMENSIONALEXPONENTS", "1,0,0,0,0,0,0"),
      ".LENGTHUNIT.",
      "'FOOT'",
      factor,
    );
  }
  const units = add(
    "IFCUNITASSIGNMENT",
    `(${lengthUnit},${siUnit("AREAUNIT", unit === "mm" ? ".MILLI." : "$", "SQUARE_METRE")})`,
  );
  const context = add("IFCGEOMETRICREPRESENTATIONCONTEXT", "$", "'Model'", 3, "1.E-05", axes(0, 0, 0), "$");
  const up = add("IFCDIRECTION", "(0.,0.,1.)");

  const box = (width, depth, height, color) => {
    const middle = add("IFCAXIS2PLACEMENT2D", point(width / 2, depth / 2), "$");
    const profile = add("IFCRECTANGLEPROFILEDEF", ".AREA.", "$", middle, length(width), length(depth));
    const solid = add("IFCEXTRUDEDAREASOLID", profile, axes(0, 0, 0), up, length(height));
    if (!color) return solid;
    const rgb = add("IFCCOLOURRGB", "$", ...color.slice(0, 3).map(real));
    const rendering = add("IFCSURFACESTYLERENDERING", rgb, real(1 - color[3]), "$,$,$,$,$,$,.FLAT.");
    const style = add("IFCSURFACESTYLE", "$", ".BOTH.", `(${rendering})`);
    add("IFCSTYLEDITEM", solid, `(${isOld ? add("IFCPRESENTATIONSTYLEASSIGNMENT", `(${style})`) : style})`, "$");
    return solid;
  };
  const body = (kind, ...items) => add("IFCSHAPEREPRESENTATION", context, "'Body'", `'${kind}'`, `(${items})`);
  const shape = (...items) => add("IFCPRODUCTDEFINITIONSHAPE", "$", "$", `(${body("SweptSolid", ...items)})`);

  const project = root("IFCPROJECT", "project", "Cabin", "$,$,$", `(${context})`, units);
  const sitePlace = place("$", ...site);
  const plot = root("IFCSITE", "site", "Plot", "$", sitePlace, "$,$,.ELEMENT.,(52,31,0),$,$,$,$");
  const building = root("IFCBUILDING", "building", "", "$", sitePlace, "$,$,.ELEMENT.,$,$,$");
  const floor = place(sitePlace, 0, 0, 3);
  const storey = root("IFCBUILDINGSTOREY", "storey", "First floor", "$", floor, "$,$,.ELEMENT.", length(3));
  const element = (type, key, name, at, representation, ...values) =>
    root(type, key, name, "$", place(floor, ...at), representation, "$", ...values);

  const wallClass = schema.startsWith("IFC4X3") ? "IFCWALL" : "IFCWALLSTANDARDCASE";
  const south = element(
    wallClass,
    "south",
    wallName,
    [0, 0, 0],
    shape(box(4, 0.25, 2.5, [1, 0.5, 0, 1])),
    ...since4("$"),
  );
  const north = element(
    "IFCWALL",
    "north",
    "North wall",
    [0, 3, 0],
    shape(box(4, 0.25, 2.5, [0, 0, 1, 0.5])),
    ...since4("$"),
  );
  const slab = element("IFCSLAB", "slab", "Floor", [0, 0, -0.25], shape(box(4, 3.25, 0.25)), ".FLOOR.");
  const opening = element("IFCOPENINGELEMENT", "opening", "Hatch", [1, -1, 1], shape(box(1, 2, 1)), ...since4("$"));
  const room = root(
    "IFCSPACE",
    "room",
    "Room",
    "$",
    place(floor, 0, 0.25, 0),
    shape(box(4, 2.75, 2.5)),
    "$,.ELEMENT.,.INTERNAL.,$",
  );
  const map = add(
    "IFCREPRESENTATIONMAP",
    axes(0, 0, 0),
    body("SweptSolid", box(0.5, 0.5, 0.125), box(0.125, 0.125, 0.5)),
  );
  const stools = [1, 2].map((x) => {
    const item = add("IFCMAPPEDITEM", map, add("IFCCARTESIANTRANSFORMATIONOPERATOR3D", "$,$", point(0, 0, 0), "1.,$"));
    const representation = add("IFCPRODUCTDEFINITIONSHAPE", "$", "$", `(${body("MappedRepresentation", item)})`);
    return element("IFCFURNISHINGELEMENT", `stool${x}x`, "Stool", [x, 2, 0], representation);
  });

  for (const [whole, part] of [
    [project, plot],
    [plot, building],
    [building, storey],
    [storey, room],
  ]) {
    relate("IFCRELAGGREGATES", whole, `(${part})`);
  }
  relate("IFCRELCONTAINEDINSPATIALSTRUCTURE", `(${[south, north, slab]})`, storey);
  relate("IFCRELCONTAINEDINSPATIALSTRUCTURE", `(${stools})`, room);
  relate("IFCRELVOIDSELEMENT", south, opening);

  const single = (name, value, ownUnit = "$") => add("IFCPROPERTYSINGLEVALUE", `'${name}'`, "$", value, ownUnit);
  const properties = [
    single("IsExternal", "IFCBOOLEAN(.T.)"),
    single("LoadBearing", "IFCBOOLEAN(.F.)"),
    single("FireRating", "IFCLABEL('REI 60')"),
    single("Layers", "IFCINTEGER(3)"),
    single("Cavity", "IFCLENGTHMEASURE(5.)", siUnit("LENGTHUNIT", ".CENTI.", "METRE")),
    single("Unset", "$"),
    single("__proto__", "IFCTEXT('just a name')"),
    add("IFCPROPERTYENUMERATEDVALUE", "'Status'", "$", "(IFCLABEL('NEW'))", "$"),
    add("IFCPROPERTYBOUNDEDVALUE", "'Load'", "$", "IFCREAL(2.5)", "IFCREAL(1.)", "$", ...since4("$")),
    add("IFCCOMPLEXPROPERTY", "'Finish'", "$", "'Outside'", `(${single("Paint", "IFCLABEL('Ochre')")})`),
  ];
  const quantities = [
    add("IFCQUANTITYLENGTH", "'Height'", "$,$", length(2.5), ...since4("$")),
    add("IFCQUANTITYAREA", "'SideArea'", "$,$", unit === "mm" ? "9000000." : "9.", ...since4("$")),
  ];
  relate(
    "IFCRELDEFINESBYPROPERTIES",
    `(${south})`,
    root("IFCPROPERTYSET", "common", "Pset_WallCommon", `(${properties})`),
  );
  relate(
    "IFCRELDEFINESBYPROPERTIES",
    `(${south})`,
    root("IFCELEMENTQUANTITY", "sizes", "BaseQuantities", "$", `(${quantities})`),
  );
  const typeSet = root("IFCPROPERTYSET", "maker", "Maker", `(${single("Code", "IFCIDENTIFIER('B-25')")})`);
  relate(
    "IFCRELDEFINESBYTYPE",
    `(${south})`,
    root("IFCWALLTYPE", "brick", "Brick 250", "$", `(${typeSet})`, "$,$,$,.STANDARD."),
  );
  const layers = ["Brick", "Plaster"].map((name) =>
    add(
      "IFCMATERIALLAYER",
      add("IFCMATERIAL", `'${name}'`, ...since4("$,$")),
      length(0.125),
      "$",
      ...since4("$,$,$,$"),
    ),
  );
  relate("IFCRELASSOCIATESMATERIAL", `(${south})`, add("IFCMATERIALLAYERSET", `(${layers})`, "$", ...since4("$")));
  more?.({ add, root, relate, element, shape, box, point, since4 }, { storey, south, north, slab });

  return [
    "ISO-10303-21;",
    "HEADER;",
    "FILE_DESCRIPTION((''),'2;1');",
    "FILE_NAME('','',(''),(''),'','','');",
    `FILE_SCHEMA(('${schema}'));`,
    "ENDSEC;",
    "DATA;",
    ...lines,
    "ENDSEC;",
    "END-ISO-10303-21;",
    "",
  ].join("\n");
}
