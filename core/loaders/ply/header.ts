import { type Scanner, quote } from "../parts/scanner";

/** A type of number, as a binary file stores it. */
export interface NumberType {
  bytes: number;
  isFloat: boolean;
  read(view: DataView, at: number, isLittleEndian: boolean): number;
}

export interface Property {
  /** In lower case, as are the names of elements. */
  name: string;
  type: NumberType;
  /** Only a list has one. */
  lengthType?: NumberType;
}

/** A table of the file, such as its vertices: `count` records that each have these properties. */
export interface Element {
  name: string;
  count: number;
  properties: Property[];
}

const whole = (bytes: number, read: NumberType["read"]): NumberType => ({ bytes, isFloat: false, read });

const SIZED_TYPES = new Map<string, NumberType>([
  ["int8", whole(1, (view, at) => view.getInt8(at))],
  ["uint8", whole(1, (view, at) => view.getUint8(at))],
  ["int16", whole(2, (view, at, little) => view.getInt16(at, little))],
  ["uint16", whole(2, (view, at, little) => view.getUint16(at, little))],
  ["int32", whole(4, (view, at, little) => view.getInt32(at, little))],
  ["uint32", whole(4, (view, at, little) => view.getUint32(at, little))],
  ["int64", whole(8, (view, at, little) => Number(view.getBigInt64(at, little)))],
  ["uint64", whole(8, (view, at, little) => Number(view.getBigUint64(at, little)))],
  ["float32", { bytes: 4, isFloat: true, read: (view, at, little) => view.getFloat32(at, little) }],
  ["float64", { bytes: 8, isFloat: true, read: (view, at, little) => view.getFloat64(at, little) }],
]);

const C_NAMES = new Map([
  ["char", "int8"],
  ["uchar", "uint8"],
  ["short", "int16"],
  ["ushort", "uint16"],
  ["int", "int32"],
  ["uint", "uint32"],
  ["float", "float32"],
  ["double", "float64"],
]);

const FORMATS = ["ascii", "binary_little_endian", "binary_big_endian"];

/** What comes before the data of a PLY file. */
export class Header {
  format = "";
  readonly elements: Element[] = [];
  /** The images that "comment TextureFile" lines name. */
  readonly textures: string[] = [];
  isComplete = false;

  readLine(scanner: Scanner): void {
    switch (scanner.keyword()) {
      case "format":
        this.format = scanner.keyword();
        if (FORMATS.includes(this.format)) return;
        throw scanner.error(`the format is ${quote(this.format)}, not one of ${FORMATS.join(", ")}`);
      case "element":
        return this.readElement(scanner);
      case "property":
        return this.readProperty(scanner);
      case "comment":
        if (scanner.keyword() === "texturefile") this.textures.push(scanner.rest());
        return;
      case "end_header":
        if (!this.format) throw scanner.error('the header has no "format" line');
        this.isComplete = true;
        return;
      // Any other line is a remark: some exporters leave out the word "comment".
    }
  }

  private readElement(scanner: Scanner): void {
    const name = scanner.keyword();
    const count = scanner.keyword();
    if (!/^\d+$/.test(count)) throw scanner.error(`the count of ${quote(name)} is ${quote(count)}, not a whole number`);
    this.elements.push({ name, count: Number(count), properties: [] });
  }

  private readProperty(scanner: Scanner): void {
    const typeOf = (word: string): NumberType => {
      const type = SIZED_TYPES.get(C_NAMES.get(word) ?? word);
      if (!type) throw scanner.error(`${quote(word)} is not a type of number, such as "float" or "uchar"`);
      return type;
    };
    const element = this.elements.at(-1);
    if (!element) throw scanner.error('a property comes before any "element" line');
    const first = scanner.keyword();
    const lengthType = first === "list" ? typeOf(scanner.keyword()) : undefined;
    const type = typeOf(lengthType ? scanner.keyword() : first);
    element.properties.push({ name: scanner.keyword(), type, lengthType });
  }
}
