import { describe, expect, test } from "vitest";
import { expectClose } from "../parts/measure.js";
import { ifcFile, loadOnce, typed } from "./writer.js";

const length = (value) => typed("LengthMeasure", value);
const single = ({ add }, name, value, unit) => add("PropertySingleValue", `'${name}'`, null, value, unit);

describe("in yards, by way of feet, inches and millimetres", () => {
  const inch = ({ si, unit }) => unit("LENGTH", "INCH", 25.4, si("LENGTH", "METRE", "MILLI"));
  const units = (w) => [
    w.unit("LENGTH", "YARD", 3, w.unit("LENGTH", "FOOT", 12, inch(w))),
    w.unit("AREA", "SQUARE FOOT", 144, w.unit("AREA", "SQUARE INCH", 6.4516, w.si("AREA", "SQUARE_METRE", "CENTI"))),
    w.unit("VOLUME", "GALLON", 4.54609, w.unit("VOLUME", "LITRE", 1, w.si("VOLUME", "CUBIC_METRE", "DECI"))),
  ];
  const write = (w) => {
    const { add, root, relate, element, box } = w;
    const inches = inch(w);
    const [ten, twenty] = [length(10), length(20)];
    const shared = add("ComplexProperty", "'Inner'", null, "''", [single(w, "Gap", ten)]);
    const properties = [
      single(w, "Single", typed("PositiveLengthMeasure", 10)),
      single(w, "Own", ten, inches),
      single(w, "Real", typed("Real", 10), inches),
      single(
        w,
        "Derived",
        typed("AreaMeasure", 100),
        add("DerivedUnit", [add("DerivedUnitElement", inches, "2")], ".USERDEFINED.", null),
      ),
      single(w, "Mass", typed("MassMeasure", 10)),
      add("PropertyListValue", "'List'", null, [ten, twenty], null),
      add("PropertyBoundedValue", "'Range'", null, twenty, ten, inches, ten),
      add(
        "PropertyEnumeratedValue",
        "'Choice'",
        null,
        [ten],
        add("PropertyEnumeration", "'Sizes'", [ten, twenty], inches),
      ),
      add("PropertyTableValue", "'Table'", null, [ten], [twenty], null, inches, null, null),
      ...["Left", "Right"].map((name) => add("ComplexProperty", `'${name}'`, null, "''", [shared])),
    ];
    const quantity = (kind, unit) => add(`Quantity${kind}`, `'${kind}'`, null, unit, 10, null);
    const layer = add("PhysicalComplexQuantity", "'Layer'", null, [quantity("Length", inches)], "'layer'", null, null);
    const quantities = [...["Length", "Area", "Volume", "Count"].map((kind) => quantity(kind)), layer];
    const sets = [
      root("PropertySet", "Sizes", properties),
      root("ElementQuantity", "Amounts", null, quantities),
      root("DoorLiningProperties", "Lining", 10, ...Array(12).fill(null)),
    ];
    relate("DefinesByProperties", [element("Box", box(100))], typed("PropertySetDefinitionSet", sets));
  };
  const file = loadOnce(ifcFile(write, { units }));

  test("shapes are in metres", () => expectClose(file.measure("Box").box, [0, 0, 0, 91.44, 91.44, 91.44], 1e-4));

  test("so is every kind of property and quantity", async () => {
    const { propertySets, quantities } = await file.properties("Box");
    expect(propertySets).toEqual({
      Sizes: {
        Single: 9.144,
        Own: 0.254,
        Real: 0.254,
        Derived: 0.064516,
        Mass: 10,
        List: [9.144, 18.288],
        Range: { UpperBoundValue: 0.508, LowerBoundValue: 0.254, SetPointValue: 0.254 },
        Choice: [0.254],
        Table: { DefiningValues: [0.254], DefinedValues: [18.288] },
        Left: { Inner: { Gap: 9.144 } },
        Right: { Inner: { Gap: 9.144 } },
      },
      Lining: { LiningDepth: 9.144 },
    });
    expect(quantities).toEqual({
      Amounts: { Length: 9.144, Area: 0.9290304, Volume: 0.0454609, Count: 10, Layer: { Length: 0.254 } },
    });
  });
});

const STRINGS = [
  ["Pipe 1\\2 in"],
  ["C:\\Models\\pump.rfa"],
  ["C:\\Models\\S\\PA\\x.rfa"],
  ["\\\\server\\share\\"],
  ["ends in \\"],
  ["\\X2\\00F\\X0\\ \\X\\G1 \\X4\\12\\X0\\ \\X0\\ \\P"],
  ["/* no comment; */ (#1)"],
  ["O'Neil's"],
  ["a\\\\b it''s", "a\\b it's"],
  ["T\\X2\\00FC\\X0\\r 1\\2", "Tür 1\\2"],
  ["T\\X2\\00fc\\X0\\r \\X\\e4", "Tür ä"],
  ["T\\X2\\00FCr", "Tür"],
  ["\\X2\\00FC\n00E4\\X0\\", "üä"],
  ["\\X2\\0027005C\\X0\\\\X2\\\\X0\\ \\", "'\\ \\"],
  ["\\X2\\D83DDE00\\X0\\\\X4\\0001F600\\X0\\", "😀😀"],
  ["\\X2\\D83D\\X0\\!\\X4\\FFFFFFFF\\X0\\", "\ufffd!\ufffd"],
  ["\\S\\d\\PE\\\\S\\d", "äф"],
  ["\\S\\' 1 \\S\\'' 2", "§ 1 § 2"],
];

describe("what a file says of its objects", () => {
  const write = (w) => {
    const { add, root, relate, element, box, project } = w;
    const label = (name, text) => single(w, name, typed("Label", `'${text}'`));
    const set = (name, ...pairs) =>
      root(
        "PropertySet",
        name,
        pairs.map((pair) => label(...pair)),
      );
    const names = ["Wall", "Whole", "Middle", "Part", "Nested", "Orphan", "Pipe 1\\2 in"];
    const [wall, whole, middle, part, nested, , pipe] = names.map((name) => element(name, box()));
    relate("DefinesByProperties", [pipe], set("Texts", ...STRINGS.map(([text], i) => [i, text])));
    relate(
      "DefinesByProperties",
      [wall],
      typed("PropertySetDefinitionSet", [set("P", ["a", 1]), set("P", ["a", 1], ["b", 2])]),
    );
    relate("DefinesByProperties", [wall], [set("P", ["a", 3]), set("Q", ["a", 4], ["a", 5])]);
    for (const value of [6, 7]) relate("DefinesByProperties", [wall], set(null, ["a", value]));

    const storey = root("BuildingStorey", "Storey", null, null, null, null, ".ELEMENT.", 0);
    relate("Aggregates", project, [storey]);
    relate("ContainedInSpatialStructure", [wall, whole], storey);
    relate("Aggregates", whole, [middle]);
    relate("Aggregates", middle, [part]);
    relate("Nests", part, [nested]);

    const system = (name) => add("Classification", null, "'2015'", null, `'${name}'`, null, null, null);
    const entry = (code, source) =>
      add("ClassificationReference", "'https://example.com/'", `'${code}'`, `'${code} name'`, source, null, null);
    const [uniclass, omniclass] = [system("Uniclass"), system("OmniClass")];
    const type = root("WallType", "Type", null, null, null, null, null, ".STANDARD.");
    relate("DefinesByType", [wall], type);
    relate("AssociatesClassification", [wall], entry("EF_25_10", entry("EF_25", entry("EF", uniclass))));
    for (const inherited of [entry("EF_20", uniclass), entry("21-02", omniclass)])
      relate("AssociatesClassification", [type], inherited);
  };
  const file = loadOnce(
    ifcFile(write, { schema: "IFC4X3_TC1" }).replace("FILE_SCHEMA(", "FILE_SCHEMA /* it's */ (\n/* 'IFC2X3' */ "),
  );

  test("opens whatever its schema's addendum, and with comments in its header", () => {
    expect([file.model.schema, file.warnings]).toEqual(["IFC4X3_TC1", []]);
  });

  test("no escape loses a string", async () => {
    const { Texts } = (await file.properties("Pipe 1\\2 in")).propertySets;
    expect(Object.values(Texts)).toEqual(STRINGS.map(([text, meant = text]) => meant));
  });

  test("no set and no property overwrites another", async () => {
    expect((await file.properties("Wall")).propertySets).toEqual({
      P: { a: "1", b: "2" },
      "P (2)": { a: "3" },
      Q: { a: "4", "a (2)": "5" },
      IfcPropertySet: { a: "6" },
      "IfcPropertySet (2)": { a: "7" },
    });
  });

  test("a part has the container of its whole", async () => {
    const containers = ["Whole", "Middle", "Part", "Nested", "Orphan", "Storey"].map(file.properties);
    const { guid } = file.find("Storey");
    expect((await Promise.all(containers)).map(({ container }) => container)).toEqual([
      guid,
      guid,
      guid,
      guid,
      null,
      null,
    ]);
  });

  test("classifications come with their chain, and from the type unless the object has its own", async () => {
    const { classifications, type } = await file.properties("Wall");
    expect(classifications).toEqual([
      {
        system: "Uniclass",
        edition: "2015",
        identification: "EF_25_10",
        name: "EF_25_10 name",
        location: "https://example.com/",
        parents: ["EF", "EF_25"].map((code) => ({ identification: code, name: `${code} name` })),
      },
      expect.objectContaining({ system: "OmniClass", identification: "21-02", parents: [] }),
    ]);
    expect(type.classifications.map(({ identification }) => identification)).toEqual(["EF_20", "21-02"]);
  });
});

describe("in IFC2X3", () => {
  const write = ({ add, relate, element, box }) => {
    const wall = element("Wall", box());
    const system = add("Classification", "'BNA'", "'2005'", null, "'NL-SfB'");
    relate("AssociatesClassification", [wall], add("ClassificationReference", null, "'21.12'", "'Walls'", system));
    relate(
      "AssociatesClassification",
      [wall],
      add("ClassificationNotation", [add("ClassificationNotationFacet", "'L681'")]),
    );
  };
  const file = loadOnce(ifcFile(write, { schema: "IFC2X3_TC1" }));

  test("a classification is a reference or a notation", async () => {
    expect((await file.properties("Wall")).classifications).toMatchObject([
      { system: "NL-SfB", identification: "21.12", name: "Walls" },
      { system: null, identification: "L681" },
    ]);
  });
});
