/** Turning a beam lattice into triangles. Each beam is a closed shape of its own; where they meet, they overlap. */
import type { LoadContext } from "../load-context";
import { NumberList } from "../parts/number-list";
import { pacedLoop } from "../parts/paced-loop";
import type { Beam, BeamEnd, Lattice } from "./lattice";
import type { MeshData, ObjectData } from "./parse-model";
import { type Piece, colorPiece, shownColor } from "./pieces";

/** Rounder beams for small lattices, where each is seen from near. */
const SIDES = { few: 16, many: 8 };
const FEW_BEAMS = 2000;

/** A circle about the beam's axis. Its normals are `slope` along the axis, and the rest outwards. */
interface Ring {
  /** From the end's vertex, away from the other end. */
  offset: number;
  radius: number;
  slope: number;
}

/** From the tip of a cap to where it meets the beam's side. A sphere's inner half is taken to lie within the beam. */
function capRings({ radius, cap }: BeamEnd, sides: number): Ring[] {
  const size = Math.abs(radius);
  if (cap === "butt") return [0, size, size].map((radius, i) => ({ offset: 0, radius, slope: i < 2 ? 1 : 0 }));
  const steps = sides / 4;
  return Array.from({ length: steps + 1 }, (_, step) => {
    const angle = (step / steps) * (Math.PI / 2);
    const slope = step === steps ? 0 : Math.cos(angle);
    return { offset: size * slope, radius: size * Math.sin(angle), slope };
  });
}

/** Two directions across an axis, which make a right-handed frame with it. */
function across([x, y, z]: number[]): number[][] {
  const first = Math.abs(z) < 0.9 ? [-y, x, 0] : [0, -z, y];
  const [a, b, c] = first.map((value) => value / Math.hypot(...first));
  return [
    [a, b, c],
    [y * c - z * b, z * a - x * c, x * b - y * a],
  ];
}

export async function latticePiece(
  context: LoadContext,
  object: ObjectData,
  mesh: MeshData,
  lattice: Lattice,
): Promise<Piece> {
  const { beams, isClipped } = lattice;
  if (isClipped) context.warn(`the lattice of object ${object.id} is shown whole, without its clipping mesh`);
  const sides = beams.length <= FEW_BEAMS ? SIDES.few : SIDES.many;
  const mostVertices = beams.length * sides * (sides / 2 + 2);
  context.reserveGeometry(mostVertices, mostVertices * 6);
  const positions = new NumberList(Float64Array, mostVertices * 3);
  const normals = new NumberList(Float32Array, mostVertices * 3);
  const colors = new NumberList(Uint32Array, mostVertices);
  const indices = new NumberList(Uint32Array, mostVertices * 6);
  const turns = Array.from({ length: sides }, (_, side) => (side / sides) * 2 * Math.PI);

  const addBeam = ({ pid, ends }: Beam): void => {
    const [from, to] = ends.map(({ vertex }) => [...mesh.positions.data.subarray(vertex * 3, vertex * 3 + 3)]);
    const length = Math.hypot(...to.map((value, i) => value - from[i]));
    const axis = length > 0 ? to.map((value, i) => (value - from[i]) / length) : [0, 0, 1];
    const [right, up] = across(axis);
    const spokes = turns.map((turn) => right.map((value, i) => value * Math.cos(turn) + up[i] * Math.sin(turn)));
    let previous: Ring | undefined;
    for (const [n, end] of ends.entries()) {
      const [center, sign] = n === 0 ? [from, -1] : [to, 1];
      const color = shownColor(context, object, pid, end.pindex);
      const rings = capRings(end, sides);
      for (const ring of n === 0 ? rings : rings.reverse()) {
        const first = colors.length;
        const outward = Math.sqrt(1 - ring.slope ** 2);
        for (const [side, spoke] of spokes.entries()) {
          for (let i = 0; i < 3; i++) {
            positions.push(center[i] + axis[i] * ring.offset * sign + spoke[i] * ring.radius);
            normals.push(axis[i] * ring.slope * sign + spoke[i] * outward);
          }
          colors.push(color);
          const [here, next] = [first + side, first + ((side + 1) % sides)];
          if (previous && previous.radius > 0) indices.push3(here - sides, next - sides, next);
          if (previous && ring.radius > 0) indices.push3(here - sides, next, here);
        }
        previous = ring;
      }
    }
  };
  await pacedLoop(context, beams.length, (i) => addBeam(beams[i]));
  const arrays = { positions: positions.values, normals: normals.values, indices: indices.values };
  return colorPiece(context, arrays, colors.values);
}
