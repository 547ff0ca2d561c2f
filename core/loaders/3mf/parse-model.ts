/** Reads one .model part of a 3MF package. */
import type { LoadContext } from "../load-context";
import { NumberList } from "../parts/number-list";
import { quote } from "../parts/scanner";
import { NONE, indexOf, numberOf, textOf, transformOf } from "./attributes";
import { type Lattice, readLattice } from "./lattice";
import { Properties } from "./properties";
import { type Attributes, type Scope, type Visitor, readXml } from "./xml";

const SCHEMAS = "http://schemas.microsoft.com/3dmanufacturing";

/** Those that are read, and those that only add to a mesh that is whole without them. */
const NAMESPACES = new Set(
  [
    "core/2015/02",
    "material/2015/02",
    "production/2015/06",
    "production/alternatives/2021/04",
    "beamlattice/2017/02",
    "beamlattice/balls/2020/07",
    "slice/2015/07",
    "trianglesets/2021/07",
  ].map((name) => `${SCHEMAS}/${name}`),
);

const METRES = new Map([
  ["micron", 1e-6],
  ["millimeter", 0.001],
  ["centimeter", 0.01],
  ["inch", 0.0254],
  ["foot", 0.3048],
  ["meter", 1],
]);

/** A build item or a component: an object, placed. */
export interface Placement {
  objectId: number;
  /** Of the part that has the object, if that is another. */
  path: string | undefined;
  matrix: number[];
  partNumber: string | undefined;
}

export interface MeshData {
  positions: NumberList<Float64Array>;
  indices: NumberList<Uint32Array>;
  /** For each triangle, the ID of a property group and an index for each corner. It stops at the last that has any. */
  properties: NumberList<Int32Array>;
  lattice?: Lattice;
}

export interface ObjectData {
  part: ModelPart;
  id: number;
  name: string | undefined;
  partNumber: string | undefined;
  type: string;
  /** The property of triangles that name none. */
  pid: number;
  pindex: number;
  mesh?: MeshData;
  components: Placement[];
}

export interface ModelPart {
  path: string;
  /** The length of its unit, if it names one. */
  metres?: number;
  properties: Properties;
  objects: Map<number, ObjectData>;
  build: Placement[];
}

export async function parseModel(
  context: LoadContext,
  file: { path: string; bytes: Uint8Array },
  onProgress: (share: number) => void,
): Promise<ModelPart> {
  const properties = new Properties((message) => context.warn(message));
  const part: ModelPart = { path: file.path, properties, objects: new Map(), build: [] };
  const resources: Visitor = (name, attributes) =>
    name === "object" ? readObject(part, attributes) : properties.read(name, attributes);
  let isModel = false;
  const root: Visitor = (name, attributes, scope) => {
    if (!(isModel = name === "model")) return;
    checkExtensions(attributes, scope);
    const { unit } = attributes;
    part.metres = METRES.get(unit?.toLowerCase() ?? "");
    if (unit && !part.metres) throw new Error(`unit is ${quote(unit)}, not one of ${[...METRES.keys()].join(", ")}`);
    return (name) => (name === "resources" ? resources : name === "build" ? placing("item", part.build) : undefined);
  };
  await readXml(context, file, NAMESPACES, root, onProgress);
  if (!isModel) throw new Error(`${file.path} holds no 3MF <model>`);
  return part;
}

function checkExtensions({ requiredextensions }: Attributes, scope: Scope): void {
  for (const prefix of requiredextensions?.match(/\S+/g) ?? []) {
    const namespace = scope[prefix] ?? prefix;
    if (NAMESPACES.has(namespace)) continue;
    const name = quote(namespace.replace(/^.*3dmanufacturing\//, ""));
    throw new Error(`it requires the extension ${name}, which is not supported; export it as plain meshes`);
  }
}

function placing(element: string, placements: Placement[]): Visitor {
  return (name, attributes) => {
    if (name !== element) return;
    // The production extension's prefix is usually "p".
    const path = Object.keys(attributes).find((key) => key.endsWith(":path"));
    placements.push({
      objectId: indexOf(attributes, "objectid"),
      path: path && textOf(attributes, path),
      matrix: transformOf(attributes),
      partNumber: textOf(attributes, "partnumber"),
    });
  };
}

function readObject(part: ModelPart, attributes: Attributes): Visitor {
  const object: ObjectData = {
    part,
    id: indexOf(attributes, "id"),
    name: textOf(attributes, "name"),
    partNumber: textOf(attributes, "partnumber"),
    type: attributes.type ?? "model",
    pid: indexOf(attributes, "pid", NONE),
    pindex: indexOf(attributes, "pindex", 0),
    components: [],
  };
  if (part.objects.has(object.id)) throw new Error(`two objects have the id ${object.id}`);
  part.objects.set(object.id, object);
  return (name) => {
    if (name === "mesh") return readMesh(object);
    if (name === "components") return placing("component", object.components);
  };
}

function readMesh(object: ObjectData): Visitor {
  const positions = new NumberList(Float64Array);
  const indices = new NumberList(Uint32Array);
  const properties = new NumberList(Int32Array);
  const mesh: MeshData = (object.mesh = { positions, indices, properties });
  const vertexOf = (attributes: Attributes, name: string): number => {
    const [vertex, count] = [indexOf(attributes, name), positions.length / 3];
    if (vertex < count) return vertex;
    throw new Error(`${name} is ${vertex}, which is out of range: object ${object.id} has ${count} vertices`);
  };
  const vertices: Visitor = (name, values) => {
    if (name === "vertex") positions.push3(numberOf(values, "x"), numberOf(values, "y"), numberOf(values, "z"));
  };
  const triangles: Visitor = (name, values) => {
    if (name !== "triangle") return;
    indices.push3(vertexOf(values, "v1"), vertexOf(values, "v2"), vertexOf(values, "v3"));
    const first = indexOf(values, "p1", NONE);
    if (first === NONE) return;
    while (properties.length < (indices.length / 3 - 1) * 4) properties.push(NONE);
    properties.push(indexOf(values, "pid", object.pid));
    properties.push3(first, indexOf(values, "p2", first), indexOf(values, "p3", first));
  };
  return (name, attributes) => {
    if (name === "vertices") return vertices;
    if (name === "triangles") return triangles;
    if (name === "beamlattice") return readLattice(object, mesh, attributes, vertexOf);
  };
}
