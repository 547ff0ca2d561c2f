import { Geometry } from "../../geometry/geometry";
import type { Primitive } from "../../geometry/geometry-arrays";
import type { Values } from "./accessors";
import type { Asset } from "./asset";
import type { PrimitiveInfo } from "./schema";
import { type Unpacked, Vertices } from "./vertices";

const MODES: Primitive[] = [
  ...(["points", "lines", "line-loop", "line-strip"] as const),
  ...(["triangles", "triangle-strip", "triangle-fan"] as const),
];

interface Made {
  primitive: PrimitiveInfo;
  geometry: Geometry;
}

/** Some CAD exporters write zeros where they have no normals. */
function isAllZero(values: Values): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) return false;
  return true;
}

/** The accessor of a primitive's tangents, if a normal map or anisotropy may use them. Otherwise they would only take up memory. */
function tangentsOf({ json, options }: Asset, { attributes, material = -1, extensions }: PrimitiveInfo) {
  if (attributes.TANGENT === undefined || options.ignoreMaterials || options.lambertMaterials) return undefined;
  const info = json.materials[material];
  const isMapped = info?.normalTexture ?? info?.extensions?.KHR_materials_clearcoat?.clearcoatNormalTexture;
  const isBrushed = info?.extensions?.KHR_materials_anisotropy;
  return isMapped || isBrushed || extensions?.KHR_materials_variants ? attributes.TANGENT : undefined;
}

function isSameShape(asset: Asset, a: PrimitiveInfo, b: PrimitiveInfo): boolean {
  const [first, second] = [a.attributes, b.attributes];
  return (
    a.indices === b.indices &&
    a.mode === b.mode &&
    tangentsOf(asset, a) === tangentsOf(asset, b) &&
    ["POSITION", "NORMAL", "TEXCOORD_0", "TEXCOORD_1", "COLOR_0"].every((name) => first[name] === second[name]) &&
    a.extensions?.KHR_draco_mesh_compression?.bufferView === b.extensions?.KHR_draco_mesh_compression?.bufferView
  );
}

/** Makes the Geometry of each primitive when it is first needed, and shares it among all that have that shape. */
export class Geometries {
  /** Filled in before a compressed primitive is asked for. */
  readonly unpacked = new Map<PrimitiveInfo, Unpacked>();
  /** By POSITION accessor, the first primitive that has it. Exporters repeat a mesh to give it another material. */
  private readonly firsts: (Made | undefined)[];
  /** The latest of the others that have each, as the primitives of one long list of vertices do. */
  private readonly latest = new Map<number, Made>();
  private readonly others = new Map<PrimitiveInfo, Geometry>();

  constructor(private readonly asset: Asset) {
    this.firsts = new Array(asset.json.accessors.length);
  }

  shared(primitive: PrimitiveInfo): Geometry {
    const position = primitive.attributes.POSITION as number;
    const first = (this.firsts[position] ??= { primitive, geometry: this.makeStill(primitive) });
    if (first.primitive === primitive) return first.geometry;
    let geometry = this.others.get(primitive);
    if (geometry) return geometry;
    const twin = [first, this.latest.get(position)].find(
      (made) => made && isSameShape(this.asset, made.primitive, primitive),
    );
    geometry = twin?.geometry ?? this.makeStill(primitive);
    this.others.set(primitive, geometry);
    this.latest.set(position, { primitive, geometry });
    return geometry;
  }

  private makeStill(primitive: PrimitiveInfo): Geometry {
    return this.asset.accessors.borrowing(() => this.make(this.verticesOf(primitive)));
  }

  verticesOf(primitive: PrimitiveInfo): Vertices {
    return new Vertices(this.asset, primitive, this.unpacked.get(primitive));
  }

  /** A Geometry that nothing else uses. */
  make(vertices: Vertices): Geometry {
    const { model, context, options } = this.asset;
    const { positions, indices, count, primitive } = vertices;
    const { NORMAL, TEXCOORD_0, TEXCOORD_1, COLOR_0 } = primitive.attributes;
    context.reserve(count * 32 + (indices?.length ?? count) * 4, "the geometry");
    const given = vertices.read(NORMAL, "NORMAL", 3);
    const normals = given && !isAllZero(given) ? given : null;
    return new Geometry(model, {
      primitive: MODES[primitive.mode ?? 4],
      positions,
      indices,
      normals,
      tangents: normals && vertices.read(tangentsOf(this.asset, primitive), "TANGENT", 4),
      uv: vertices.read(TEXCOORD_0, "TEXCOORD_0", 2),
      uv2: vertices.read(TEXCOORD_1, "TEXCOORD_1", 2),
      colors: vertices.read(COLOR_0, "COLOR_0", 3, 4),
      edgeThreshold: options.edgeThreshold ?? 20,
    });
  }
}
