/** Reads 3MF's beam lattice extension: rods and balls between the vertices of a mesh. */
import { NONE, indexOf, numberOf } from "./attributes";
import type { MeshData, ObjectData } from "./parse-model";
import type { Attributes, Visitor } from "./xml";

export interface BeamEnd {
  vertex: number;
  radius: number;
  /** "sphere", "hemisphere" or "butt". */
  cap: string;
  /** In the beam's property group. */
  pindex: number;
}

/** A ball is a beam from a vertex to itself. */
export interface Beam {
  pid: number;
  ends: [BeamEnd, BeamEnd];
}

export interface Lattice {
  beams: Beam[];
  /** Whether another mesh is meant to trim it. */
  isClipped: boolean;
}

/** The attributes of balls have a prefix of their own, in most files. */
function withoutPrefixes(attributes: Attributes): Attributes {
  return Object.fromEntries(Object.entries(attributes).map(([name, value]) => [name.replace(/^.*:/, ""), value]));
}

export function readLattice(
  object: ObjectData,
  mesh: MeshData,
  prefixed: Attributes,
  vertexOf: (attributes: Attributes, name: string) => number,
): Visitor {
  const attributes = withoutPrefixes(prefixed);
  const { cap = "sphere", ballmode = "none", clippingmode = "none" } = attributes;
  const [radius, shortest] = [numberOf(attributes, "radius"), numberOf(attributes, "minlength", 0)];
  const ballRadius = numberOf(attributes, "ballradius", radius);
  const pid = indexOf(attributes, "pid", object.pid);
  const pindex = indexOf(attributes, "pindex", object.pindex);
  const beams: Beam[] = [];
  const balls = new Map<number, Beam>();
  mesh.lattice = { beams, isClipped: clippingmode !== "none" };

  const setBall = (vertex: number, values: Attributes): void => {
    const end = {
      vertex,
      radius: numberOf(values, "r", ballRadius),
      cap: "sphere",
      pindex: indexOf(values, "p", pindex),
    };
    const ball = balls.get(vertex) ?? { pid: NONE, ends: [end, end] };
    if (!balls.has(vertex)) beams.push(ball);
    balls.set(vertex, Object.assign(ball, { pid: indexOf(values, "pid", pid), ends: [end, end] }));
  };
  const addBeam = (values: Attributes): void => {
    const endOf = (n: number, first?: BeamEnd): BeamEnd => ({
      vertex: vertexOf(values, `v${n}`),
      radius: numberOf(values, `r${n}`, first?.radius ?? radius),
      cap: values[`cap${n}`] ?? cap,
      pindex: indexOf(values, `p${n}`, first?.pindex ?? pindex),
    });
    const from = endOf(1);
    const to = endOf(2, from);
    const { data } = mesh.positions;
    const length = Math.hypot(...[0, 1, 2].map((axis) => data[to.vertex * 3 + axis] - data[from.vertex * 3 + axis]));
    if (length < shortest) return;
    beams.push({ pid: indexOf(values, "pid", pid), ends: [from, to] });
    if (ballmode === "all") for (const { vertex } of [from, to]) if (!balls.has(vertex)) setBall(vertex, {});
  };
  return () => (name, values) => {
    if (name === "beam") addBeam(values);
    if (name === "ball" && ballmode !== "none") setBall(vertexOf(values, "vindex"), values);
  };
}
