import { plainText } from "./lettering";

/** Group codes and their values, in turn. */
export type Groups = (string | number)[];

/** The objects that every file has, by their handles. */
const HANDLES = { modelSpace: "1", paperSpace: "2", dictionary: "3", groups: "4", plotStyles: "5", plotStyle: "6" };

/** A table that is absent stops AutoCAD from opening a file, even one that would be empty. */
const TABLES = {
  VPORT: "AcDbViewportTableRecord",
  LTYPE: "AcDbLinetypeTableRecord",
  LAYER: "AcDbLayerTableRecord",
  STYLE: "AcDbTextStyleTableRecord",
  VIEW: "AcDbViewTableRecord",
  UCS: "AcDbUCSTableRecord",
  APPID: "AcDbRegAppTableRecord",
  DIMSTYLE: "AcDbDimStyleTableRecord",
  BLOCK_RECORD: "AcDbBlockTableRecord",
};

const SPACES = [
  ["*Model_Space", HANDLES.modelSpace],
  ["*Paper_Space", HANDLES.paperSpace],
];

function written(groups: Groups): string {
  return groups.map((value, i) => (i % 2 ? value : String(value).padStart(3))).join("\n");
}

/** The structure of an AutoCAD 2007 DXF file, the first version whose text is UTF-8. */
export class DxfFile {
  private lastHandle = 0xf;
  private readonly entities: string[] = [];
  /** By their names in capitals, since case does not tell layers apart. */
  private readonly layers = new Map<string, Groups>([["0", [2, "0", 70, 0, 62, 7, 6, "Continuous", 370, -3]]]);

  /**
   * Adds a layer, and returns the name that it has in the file.
   *
   * @param weight In hundredths of a millimetre.
   */
  addLayer(wanted: string, color: Groups, weight: number): string {
    const stem = [...plainText(wanted).replace(/[<>/\\":;?*|,=`^]/g, "_")].slice(0, 60).join("").trim() || "_";
    let name = stem;
    for (let i = 2; this.layers.has(name.toUpperCase()); i++) name = `${stem} (${i})`;
    this.layers.set(name.toUpperCase(), [2, name, 70, 0, ...color, 6, "Continuous", 370, weight]);
    return name;
  }

  /** @param common Its layer, colour and weight. */
  addEntity(type: string, common: Groups, own: Groups): void {
    this.entities.push(
      written([0, type, 5, this.handle(), 330, HANDLES.modelSpace, 100, "AcDbEntity", ...common, ...own]),
    );
  }

  /** @param variables Those of the header. */
  write(variables: Groups, [left, bottom, right, top]: readonly number[]): string {
    const [width, height] = [right - left || 1, top - bottom || 1];
    const view = [12, (left + right) / 2, 22, (bottom + top) / 2, 40, height * 1.1, 41, width / height];
    const tables = this.tables(view);
    const blocks = SPACES.flatMap(([name, owner]) => {
      const start = (type: string): Groups => [0, type, 5, this.handle(), 330, owner, 100, "AcDbEntity", 8, "0"];
      const block = [100, "AcDbBlockBegin", 2, name, 70, 0, 10, 0, 20, 0, 30, 0, 3, name, 1, ""];
      return [...start("BLOCK"), ...block, ...start("ENDBLK"), 100, "AcDbBlockEnd"];
    });
    const header = [
      [9, "$ACADVER", 1, "AC1021"],
      [9, "$HANDSEED", 5, this.handle()],
      [9, "$EXTMIN", 10, left, 20, bottom, 30, 0],
      [9, "$EXTMAX", 10, right, 20, top, 30, 0],
      variables,
    ];
    const section = (name: string, content: string[]): string =>
      [written([0, "SECTION", 2, name]), ...content, written([0, "ENDSEC"])].join("\n");
    return [
      section("HEADER", header.map(written)),
      section("CLASSES", []),
      section("TABLES", tables),
      section("BLOCKS", [written(blocks)]),
      section("ENTITIES", this.entities),
      section("OBJECTS", dictionaries().map(written)),
      written([0, "EOF\n"]),
    ].join("\n");
  }

  private handle(): string {
    return (++this.lastHandle).toString(16).toUpperCase();
  }

  private tables(view: Groups): string[] {
    const records: Partial<Record<string, Groups[]>> = {
      VPORT: [[2, "*Active", 70, 0, 10, 0, 20, 0, 11, 1, 21, 1, 16, 0, 26, 0, 36, 1, ...view]],
      LTYPE: ["ByBlock", "ByLayer", "Continuous"].map((name) => [2, name, 70, 0, 3, "", 72, 65, 73, 0, 40, 0]),
      LAYER: [...this.layers.values()].map((layer) => [...layer, 390, HANDLES.plotStyle]),
      STYLE: [[2, "Standard", 70, 0, 40, 0, 41, 1, 50, 0, 71, 0, 42, 2.5, 3, "arial.ttf", 4, ""]],
      APPID: [[2, "ACAD", 70, 0]],
      DIMSTYLE: [[2, "Standard", 70, 0]],
      BLOCK_RECORD: SPACES.map(([name]) => [2, name]),
    };
    return Object.entries(TABLES).map(([type, subclass]) => {
      const [table, own] = [this.handle(), records[type] ?? []];
      const head = [0, "TABLE", 2, type, 5, table, 330, 0, 100, "AcDbSymbolTable", 70, own.length];
      if (type === "DIMSTYLE") head.push(100, "AcDbDimStyleTable");
      const body = own.flatMap((record, i) => {
        const handle = [type === "DIMSTYLE" ? 105 : 5, type === "BLOCK_RECORD" ? SPACES[i][1] : this.handle()];
        return [0, type, ...handle, 330, table, 100, "AcDbSymbolTableRecord", 100, subclass, ...record];
      });
      return written([...head, ...body, 0, "ENDTAB"]);
    });
  }
}

function dictionaries(): Groups[] {
  const { dictionary, groups, plotStyles, plotStyle } = HANDLES;
  const start = (type: string, handle: string, owner: string): Groups => [
    0,
    type,
    5,
    handle,
    330,
    owner,
    100,
    "AcDbDictionary",
  ];
  return [
    start("DICTIONARY", dictionary, "0"),
    [3, "ACAD_GROUP", 350, groups, 3, "ACAD_PLOTSTYLENAME", 350, plotStyles],
    start("DICTIONARY", groups, dictionary),
    start("ACDBDICTIONARYWDFLT", plotStyles, dictionary),
    [3, "Normal", 350, plotStyle, 100, "AcDbDictionaryWithDefault", 340, plotStyle],
    [0, "ACDBPLACEHOLDER", 5, plotStyle, 330, plotStyles],
  ];
}
