import { Geometry } from "../../geometry/geometry";
import type { Model } from "../../objects/model";
import { nameFaces } from "../../picking/faces";
import { type Srgba, UNPAINTED, WHITE, toLinear } from "../parts/surfaces";
import { Originals } from "./copies";
import type { Tessellation } from "./types";

/** What a mesh needs to show a body. */
export interface BodyShape {
  geometry: Geometry;
  color: Srgba;
  /** From the geometry's coordinates to the body's, where it is shared with another. */
  matrix?: Float64Array;
}

/** Leaves a blended material's colours to the vertices. A material blends only if its own alpha is below 1. */
const CLEAR_WHITE: Srgba = [1, 1, 1, 0.999];

function vertexColors({ positions, indices, faces }: Tessellation): Float32Array {
  const colors = new Float32Array((positions.length / 3) * 4).fill(1);
  for (const { color, firstIndex, indexCount } of faces) {
    const linear = (color ?? UNPAINTED).map((channel, i) => (i < 3 ? toLinear(channel) : channel));
    for (const vertex of indices.subarray(firstIndex, firstIndex + indexCount)) colors.set(linear, vertex * 4);
  }
  return colors;
}

/** Makes geometries of bodies. A body of several colours has them on its vertices, so that it stays one solid. */
export class Shapes {
  private readonly originals = new Originals<Geometry>();

  constructor(private readonly model: Model) {}

  /** @param paint A colour for the whole body, in place of its own. */
  of(body: Tessellation, paint?: Srgba): BodyShape {
    const colors = body.faces.map(({ color }) => color ?? UNPAINTED);
    const isMotley = !paint && new Set(colors.map(String)).size > 1;
    const look = JSON.stringify([isMotley && colors, body.faces.map(({ name, indexCount }) => [name, indexCount])]);
    const { made, matrix } = this.originals.find(body, look, () => this.make(body, isMotley));
    const white = colors.some((color) => color[3] < 1) ? CLEAR_WHITE : WHITE;
    return { geometry: made, matrix, color: paint ?? (isMotley ? white : colors[0]) };
  }

  private make(body: Tessellation, isMotley: boolean): Geometry {
    const { positions, normals, indices, edgeIndices, faces } = body;
    const colors = isMotley ? vertexColors(body) : null;
    const geometry = new Geometry(this.model, { positions, normals, colors, indices, edgeIndices });
    nameFaces(
      geometry,
      faces.map(({ name, firstIndex, indexCount }, index) => ({ index, name, firstIndex, indexCount })),
    );
    return geometry;
  }
}
