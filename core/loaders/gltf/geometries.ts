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

/** Some CAD exporters write zeros where they have no normals. */
function isAllZero(values: Values): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) return false;
  return true;
}

function isSameShape(a: PrimitiveInfo, b: PrimitiveInfo): boolean {
  const [first, second] = [a.attributes, b.attributes];
  return (
    a.indices === b.indices &&
    a.mode === b.mode &&
    ["POSITION", "NORMAL", "TEXCOORD_0", "TEXCOORD_1", "COLOR_0"].every((name) => first[name] === second[name]) &&
    a.extensions?.KHR_draco_mesh_compression?.bufferView === b.extensions?.KHR_draco_mesh_compression?.bufferView
  );
}

/** Makes the Geometry of each primitive when it is first needed, and shares it among all that have that shape. */
export class Geometries {
  /** Filled in before a compressed primitive is asked for. */
  readonly unpacked = new Map<PrimitiveInfo, Unpacked>();
  private readonly byPrimitive = new Map<PrimitiveInfo, Geometry>();
  /** The latest primitive made from each POSITION accessor. Exporters repeat a mesh to give it another material. */
  private readonly byPosition = new Map<number | undefined, PrimitiveInfo>();

  constructor(private readonly asset: Asset) {}

  shared(primitive: PrimitiveInfo): Geometry {
    let geometry = this.byPrimitive.get(primitive);
    if (geometry) return geometry;
    const twin = this.byPosition.get(primitive.attributes.POSITION);
    geometry = twin && isSameShape(twin, primitive) ? this.shared(twin) : this.make(this.verticesOf(primitive));
    this.byPrimitive.set(primitive, geometry);
    this.byPosition.set(primitive.attributes.POSITION, primitive);
    return geometry;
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
    const normals = vertices.read(NORMAL, "NORMAL", 3);
    return new Geometry(model, {
      primitive: MODES[primitive.mode ?? 4],
      positions,
      indices,
      normals: normals && !isAllZero(normals) ? normals : null,
      uv: vertices.read(TEXCOORD_0, "TEXCOORD_0", 2),
      uv2: vertices.read(TEXCOORD_1, "TEXCOORD_1", 2),
      colors: vertices.read(COLOR_0, "COLOR_0", 3, 4),
      edgeThreshold: options.edgeThreshold ?? 20,
    });
  }
}
