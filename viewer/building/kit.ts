/** What the sample building is made with. Lengths are in metres, and Y is up. */
import {
  BoxGeometry,
  CylinderGeometry,
  Geometry,
  type GeometryConfig,
  Group,
  Mesh,
  type MeshConfig,
  MetallicMaterial,
  type Model,
  type SceneObject,
  SphereGeometry,
} from "cutaway";

export type Span = [from: number, to: number];

/** Each is a name for people, an sRGB colour, a roughness and, for glass, an alpha. */
const FINISHES = {
  concrete: ["Concrete C30/37", 0xcfcdc8, 0.9],
  render: ["Mineral render", 0xf4f2ed, 0.9],
  brick: ["Facing brick", 0xbf8468, 0.9],
  timber: ["Larch", 0xd9b48a, 0.7],
  frame: ["Coated aluminium", 0x3f4650, 0.5],
  steel: ["Galvanised steel", 0xb4bcc6, 0.4],
  glass: ["Triple glazing", 0x7fb0cc, 0.08, 0.42],
  solar: ["Monocrystalline silicon", 0x2a4678, 0.3],
  fabric: ["Wool felt", 0x2f8f8b, 0.9],
  pipe: ["Painted steel", 0xd04a3a, 0.5],
  paving: ["Granite setts", 0xdedcd6, 0.9],
  grass: ["Meadow turf", 0x9db67c, 1],
  leaves: ["Foliage", 0x739e62, 1],
} satisfies Record<string, [string, number, number, number?]>;

export type Finish = keyof typeof FINISHES;

/** A solid of one finish. */
export interface Piece extends MeshConfig {
  finish: Finish;
}

const middle = ([from, to]: Span): number => (from + to) / 2;
const length = ([from, to]: Span): number => Math.abs(to - from);

/** A span of some width about a point. */
export const about = (at: number, width: number): Span => [at - width / 2, at + width / 2];

/** From one number to another in equal steps, with both ends. */
export function steps(from: number, to: number, step: number): number[] {
  return Array.from({ length: Math.floor((to - from) / step + 1e-6) + 1 }, (_, i) => from + i * step);
}

export class Kit {
  private readonly shapes;
  private readonly materials = new Map<Finish, MetallicMaterial>();
  private readonly counts = new Map<string, number>();

  constructor(private readonly model: Model) {
    const round = { edgeThreshold: 50 };
    this.shapes = {
      box: new BoxGeometry(model, { xSize: 0.5, ySize: 0.5, zSize: 0.5 }),
      rod: new CylinderGeometry(model, { radiusTop: 0.5, radiusBottom: 0.5, radialSegments: 16, ...round }),
      ball: new SphereGeometry(model, { radius: 0.5, widthSegments: 20, heightSegments: 14, ...round }),
    };
  }

  box(finish: Finish, x: Span, y: Span, z: Span, rotation?: number[]): Piece {
    const spans = [x, y, z];
    return { finish, geometry: this.shapes.box, position: spans.map(middle), scale: spans.map(length), rotation };
  }

  /** An upright cylinder. */
  post(finish: Finish, x: number, y: Span, z: number, width: number): Piece {
    return { ...this.box(finish, about(x, width), y, about(z, width)), geometry: this.shapes.rod };
  }

  /** A cylinder along X. */
  pipe(finish: Finish, x: Span, y: number, z: number, width: number): Piece {
    return { ...this.post(finish, middle(x), about(y, length(x)), z, width), rotation: [0, 0, 90] };
  }

  ball(finish: Finish, position: number[], width: number): Piece {
    return { finish, geometry: this.shapes.ball, position, scale: [width, width, width] };
  }

  /** A level plate with a rectangular hole, as one closed solid. */
  ring(finish: Finish, y: Span, outer: [x: Span, z: Span], inner: [x: Span, z: Span]): Piece {
    // Four loops around the ring's cross-section, each of four corners.
    const loops = [
      [outer, y[0]],
      [outer, y[1]],
      [inner, y[1]],
      [inner, y[0]],
    ] as const;
    const corners = [0, 1, 2, 3];
    const positions = loops.flatMap(([[x, z], height]) =>
      corners.flatMap((i) => [x[i >> 1], height, z[((i + 1) >> 1) & 1]]),
    );
    const at = (loop: number, corner: number): number => (loop % 4) * 4 + (corner % 4);
    const indices = corners.flatMap((loop) =>
      corners.flatMap((i) => [
        at(loop, i),
        at(loop, i + 1),
        at(loop + 1, i + 1),
        at(loop, i),
        at(loop + 1, i + 1),
        at(loop + 1, i),
      ]),
    );
    return { finish, geometry: new Geometry<GeometryConfig>(this.model, { positions, indices }) };
  }

  group(parent: SceneObject, name: string, entityType?: string, meta?: object): Group {
    return new Group(this.model, { parent, name, entityType, meta });
  }

  /** Adds a part, with the next number of its kind after its name. */
  part(parent: SceneObject, kind: string, entityType: string, properties: object, ...pieces: Piece[]): void {
    const number = (this.counts.get(kind) ?? 0) + 1;
    this.counts.set(kind, number);
    const name = `${kind} ${String(number).padStart(2, "0")}`;
    const meta = { Material: [...new Set(pieces.map(({ finish }) => FINISHES[finish][0]))], ...properties };
    const owner =
      pieces.length > 1 ? { parent: this.group(parent, name, entityType, meta) } : { parent, entityType, meta };
    for (const { finish, ...piece } of pieces) {
      new Mesh(this.model, { ...piece, ...owner, name, material: this.materialOf(finish) });
    }
  }

  private materialOf(finish: Finish): MetallicMaterial {
    let material = this.materials.get(finish);
    if (!material) {
      const [, color, roughness, alpha = 1] = FINISHES[finish];
      const baseColor = [16, 8, 0].map((shift) => (((color >> shift) & 255) / 255) ** 2.2);
      const alphaMode = alpha < 1 ? "blend" : "opaque";
      material = new MetallicMaterial(this.model, { baseColor, metallic: 0, roughness, alpha, alphaMode });
      this.materials.set(finish, material);
    }
    return material;
  }
}
