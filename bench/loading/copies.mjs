// Makes large models of real ones. Copies are numbered along the grid's first axis, as tile-ifc.mjs numbers them.
import { sizeOfCopy } from "./catalog.mjs";

/** Between the buildings of a site, in metres. */
const STREET = 10;

/** The entities whose every real number is a length. */
const LENGTHS = /^#\d+\s*=\s*IFC(CARTESIANPOINT|(RECTANGLE|CIRCLE)PROFILEDEF|CIRCLE|EXTRUDEDAREASOLID)\(/;
const TEXT_OR_REAL = /'[^']*'|-?\d+\.\d*(?:E[-+]?\d+)?/g;
/** The last line of a copy, and the only placement that the tiler leaves with no parent. */
const END_OF_COPY = /^#\d+=IFCLOCALPLACEMENT\(\$,/;
/** The tiler's own point, which holds a copy's place on the grid. */
const PLACE_OF_COPY = /IFCCARTESIANPOINT\(\((-?\d+\.\d{3},){2}0\.000\)\)/;

/** Where each copy of a model of the catalog stands, with Y up. `survey` is its base's. */
export function placesOf({ format, grid: [columns, rows], step }, survey) {
  const [across, deep] = step ?? [0, 2].map((axis) => survey.max[axis] - survey.min[axis] + STREET);
  const north = format === "ifc" ? -1 : 1;
  const placeOf = (copy) => [(copy % columns) * across, 0, Math.floor(copy / columns) * deep * north];
  return Array.from({ length: columns * rows }, (_, copy) => placeOf(copy));
}

/** What the cameras need of a model of copies, without reading it. `standpoints` has one for each copy. */
export function surveyCopies(model, survey) {
  const places = placesOf(model, survey);
  const inEachCopy = (point) =>
    places.map((place, copy) => point.map((x, axis) => place[axis] + x * (model.isDistinct ? sizeOfCopy(copy) : 1)));
  const extremes = survey.extremes.flatMap(inEachCopy);
  const bound = (pick) =>
    [0, 1, 2].map((axis) => extremes.reduce((x, point) => pick(x, point[axis]), extremes[0][axis]));
  return {
    parts: survey.parts * places.length,
    triangles: survey.triangles * places.length,
    min: bound(Math.min),
    max: bound(Math.max),
    extremes,
    standpoints: inEachCopy(survey.standpoint.position),
  };
}

/** Gives each copy in the lines of a tiled IFC file a size of its own. */
export async function* resizeIfcCopies(lines) {
  let copy = 0;
  const resize = (token) => (token.startsWith("'") ? token : realOf(Number(token) * sizeOfCopy(copy), token));
  for await (const line of lines) {
    yield LENGTHS.test(line) && !PLACE_OF_COPY.test(line) ? line.replace(TEXT_OR_REAL, resize) : line;
    if (END_OF_COPY.test(line)) copy++;
  }
}

/** A STEP real, to a micrometre unless it had more digits, so that the file keeps about its size. */
function realOf(number, original) {
  const digits = Math.max(6, original.split(".")[1].length);
  return number.toFixed(digits).replace(/0+$/, "");
}

/** A copy of a .glb whose positions are plain floats, resized about its origin and then moved to a place. */
export function placeGlb(glb, size, place) {
  const jsonEnd = 20 + glb.readUInt32LE(12);
  const json = JSON.parse(glb.toString("utf8", 20, jsonEnd));
  const binaryChunk = Buffer.from(glb.subarray(jsonEnd));
  const resized = (numbers) => numbers.map((x) => x * size);

  const positions = json.meshes.flatMap(({ primitives }) => primitives.map(({ attributes }) => attributes.POSITION));
  for (const accessor of [...new Set(positions)].map((index) => json.accessors[index])) {
    const { byteOffset = 0, byteStride = 12, extensions } = json.bufferViews[accessor.bufferView];
    if (accessor.componentType !== 5126 || extensions) throw new Error("a site needs a .glb that is not compressed");
    const start = 8 + byteOffset + (accessor.byteOffset ?? 0);
    for (let i = 0; i < accessor.count * 3; i++) {
      const at = start + Math.floor(i / 3) * byteStride + (i % 3) * 4;
      binaryChunk.writeFloatLE(binaryChunk.readFloatLE(at) * size, at);
    }
    for (const bound of ["min", "max"]) accessor[bound] = resized(accessor[bound]).map(Math.fround);
  }
  for (const node of json.nodes) {
    node.translation &&= resized(node.translation);
    node.matrix?.splice(12, 3, ...resized(node.matrix.slice(12, 15)));
  }
  const scene = json.scenes[json.scene ?? 0];
  scene.nodes = [json.nodes.push({ translation: place, children: scene.nodes }) - 1];

  const text = Buffer.from(JSON.stringify(json));
  const padding = Buffer.alloc(-text.length & 3, " ");
  const copy = Buffer.concat([glb.subarray(0, 20), text, padding, binaryChunk]);
  copy.writeUInt32LE(copy.length, 8);
  copy.writeUInt32LE(text.length + padding.length, 12);
  return copy;
}
