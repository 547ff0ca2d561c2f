import { checkNumbers } from "../component/kinds";
import { determinantMat4, identityMat4, mat4, normalMat4, transformPoint3, transformVec3 } from "../math/matrix";
import type { Numbers } from "../math/types";
import { normalizeVec3, setVec3, vec3 } from "../math/vector";
import type { ShapeArrays, Topology, Vector } from "../store/types";
import type { AnyGeometry } from "./geometry";
import { type GeometryArrays, toShapeArrays } from "./geometry-arrays";
import { type BuiltArrays, option } from "./shape-options";

/** What a vertex gets of an array that other shapes have and its own lacks. A zero normal is shaded flat. */
const BLANKS = { normals: [0, 0, 0], tangents: [0, 0, 0, 0], uv: [0, 0], uv2: [0, 0], colors: [1, 1, 1, 1] };

type Attribute = keyof typeof BLANKS;

const ATTRIBUTES = Object.keys(BLANKS) as Attribute[];

function appendVectors(target: number[], source: Vector, transform: (vector: Float64Array) => Vector): void {
  const vector = vec3();
  for (let i = 0; i < source.length; i += 3) {
    const moved = transform(setVec3(vector, source[i], source[i + 1], source[i + 2]));
    target.push(moved[0], moved[1], moved[2]);
  }
}

/**
 * Joins many shapes into the arrays of one Geometry. It is not a Component, so it throws when it is given wrong values,
 * and is then as it was.
 *
 * ```ts
 * const builder = new GeometryBuilder().setShape(buildBoxGeometry());
 * for (let x = 0; x < 100; x += 3) builder.setMatrix(math.translationMat4v([x, 0, 0])).addShape();
 * new Geometry(scene, builder.build());
 * ```
 */
export class GeometryBuilder {
  private shape: ShapeArrays | undefined;
  private matrix = identityMat4();
  private topology: Topology | undefined;
  private positions: number[] = [];
  private indices: number[] = [];
  private attributes: Partial<Record<Attribute, number[]>> = {};

  /** Chooses what `addShape` adds: a Geometry, or an object with the same arrays. */
  setShape(shape: GeometryArrays): this {
    this.shape = option("GeometryBuilder.setShape:", () => toShapeArrays(shape));
    return this;
  }

  /** Sets the 4x4 matrix that `addShape` applies. It is copied. */
  setMatrix(matrix: Numbers): this {
    this.matrix = mat4(option("GeometryBuilder.setMatrix: the matrix", () => checkNumbers(matrix, 16)));
    return this;
  }

  /** Adds the current shape, moved by the current matrix. Triangles, lines and points cannot be mixed. */
  addShape(): this {
    const { shape, matrix, positions, indices } = this;
    if (!shape) throw new Error("GeometryBuilder.addShape: there is no shape to add; call setShape first");
    if ((this.topology ??= shape.topology) !== shape.topology) {
      throw new Error(`GeometryBuilder.addShape: cannot add ${shape.topology} to ${this.topology}; use two builders`);
    }
    const first = positions.length / 3;
    const moved = vec3();
    appendVectors(positions, shape.positions, (point) => transformPoint3(matrix, point, moved));

    for (const name of ATTRIBUTES) {
      const source = shape[name];
      if (!source) continue;
      const target = this.padded(name, first);
      if (name === "normals") {
        const normalMatrix = normalMat4(matrix);
        appendVectors(target, source, (normal) => normalizeVec3(transformVec3(normalMatrix, normal, moved)));
      } else if (name === "tangents") {
        for (let i = 0; i < source.length; i += 4) {
          transformVec3(matrix, setVec3(moved, source[i], source[i + 1], source[i + 2]), moved);
          target.push(...normalizeVec3(moved), source[i + 3] * (determinantMat4(matrix) < 0 ? -1 : 1));
        }
      } else {
        for (let i = 0; i < source.length; i++) target.push(source[i]);
      }
    }

    // A mirror turns triangles inside out, unless two of their corners change places.
    const mirrored = shape.topology === "triangles" && determinantMat4(matrix) < 0;
    for (let i = 0; i < shape.indices.length; i++) {
      indices.push(first + shape.indices[mirrored ? i + 2 - 2 * (i % 3) : i]);
    }
    return this;
  }

  /** Gives a copy of all that has been added, as a config for a Geometry, and puts it into `geometry` if there is one. */
  build(geometry?: AnyGeometry): BuiltArrays {
    const { topology: primitive = "triangles", positions, indices } = this;
    const arrays: BuiltArrays = { primitive, positions: positions.slice(), indices: indices.slice() };
    for (const name of ATTRIBUTES) {
      if (this.attributes[name]) arrays[name] = this.padded(name, positions.length / 3).slice();
    }
    geometry?.setArrays(arrays);
    return arrays;
  }

  /** Forgets what has been added, and the matrix. The shape stays. */
  reset(): this {
    this.matrix = identityMat4();
    this.topology = undefined;
    this.positions = [];
    this.indices = [];
    this.attributes = {};
    return this;
  }

  private padded(name: Attribute, vertexCount: number): number[] {
    const values = (this.attributes[name] ??= []);
    while (values.length < vertexCount * BLANKS[name].length) values.push(...BLANKS[name]);
    return values;
  }
}
