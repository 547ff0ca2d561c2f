const WRITERS = {
  uchar: ["setUint8", 1],
  ushort: ["setUint16", 2],
  int: ["setInt32", 4],
  float: ["setFloat32", 4],
  double: ["setFloat64", 8],
};

export const PLY_FORMATS = ["ascii", "binary_little_endian", "binary_big_endian"];
export const XYZ = "float x, float y, float z";
export const RGB = "uchar red, uchar green, uchar blue";
export const CORNERS = "list uchar int vertex_indices";

/** `elements` has `[properties, ...records]` by name. In a record, a list is an array. */
export function ply(elements, format = "ascii", remarks = "") {
  let header = `ply\nformat ${format} 1.0\n${remarks}`;
  const lines = [];
  for (const [name, [declared, ...records]] of Object.entries(elements)) {
    const properties = declared.split(", ");
    header += `element ${name} ${records.length}\n${properties.map((property) => `property ${property}\n`).join("")}`;
    const typed = (value, i) => {
      const [type, lengthType, itemType] = properties[i].split(" ");
      return type === "list" ? [[lengthType, value.length], ...value.map((item) => [itemType, item])] : [[type, value]];
    };
    for (const record of records) lines.push(record.flatMap(typed));
  }
  header += "end_header\n";
  if (format === "ascii") return header + lines.map((line) => `${line.map(([, value]) => value).join(" ")}\n`).join("");
  const numbers = lines.flat();
  const view = new DataView(new ArrayBuffer(numbers.length * 8));
  let at = 0;
  for (const [type, value] of numbers) {
    view[WRITERS[type][0]](at, value, format === "binary_little_endian");
    at += WRITERS[type][1];
  }
  return Buffer.concat([Buffer.from(header), Buffer.from(view.buffer, 0, at)]);
}

/** A red, green, blue and white square of 2.5, with an element and properties that are not drawn. */
export const SQUARE = {
  camera: ["float view_px, list uchar float lens", [1.5, [2, 3]]],
  vertex: [
    `${XYZ}, double quality, ${RGB}`,
    [0, 0, 0, 0.5, 255, 0, 0],
    [2.5, 0, 0, 0.5, 0, 255, 0],
    [2.5, 2.5, 0, 0.5, 0, 0, 255],
    [0, 2.5, 0, 0.5, 255, 255, 255],
  ],
  face: [`${CORNERS}, int flags`, [[0, 1, 2, 3], 7]],
};
