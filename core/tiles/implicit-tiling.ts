/** Spells out implicit tiling, a quadtree or octree whose tiles are bits in subtree files, as ordinary tiles. */
import { messageOf } from "../loaders/transfer";
import { JsonValue, parseJson } from "./json-value";
import { partOf, wordAt } from "./wrapped-gltf";
import { resolveTilePath } from "./tile-paths";
import { type Volume, readVolume, widthOfRegion } from "./volumes";

/** A tile's JSON. A child is a function where another subtree file must be read for it. */
export interface SpelledTile {
  boundingVolume: Record<string, number[]>;
  geometricError: number;
  contents: { uri: string }[];
  children: (SpelledTile | (() => Promise<SpelledTile>))[];
}

/** A tile's level, and its place in that level's grid. */
interface Cell {
  level: number;
  place: number[];
}

type Availability = (index: number) => boolean;

interface Subtree {
  hasTile: Availability;
  hasContent: Availability[];
  hasChild: Availability;
}

const SUBTREE_HEADER = 24;

/** So a subtree's bits can be counted in doubles. */
const MOST_SUBTREE_LEVELS = 16;

export class ImplicitTiling {
  /** How many of x, y and z are halved at each level. */
  private readonly axes: number;
  private readonly subtreeLevels: number;
  private readonly levels: number;
  private readonly template: string;
  private readonly volume: Volume;
  private readonly error: number;
  private count = 0;

  /**
   * @param contents The templates of the tiles' URIs.
   * @param read Reads a URI that the tileset gives.
   * @param checkCount Throws if so many tiles are too many.
   */
  constructor(
    private readonly root: JsonValue,
    private readonly contents: string[],
    private readonly read: (uri: string) => Promise<Uint8Array>,
    private readonly checkCount: (tiles: number) => void,
  ) {
    const json = root.get("implicitTiling");
    this.axes = json.get("subdivisionScheme").word("QUADTREE", "OCTREE") === "OCTREE" ? 3 : 2;
    this.subtreeLevels = json.get("subtreeLevels").integer(1, MOST_SUBTREE_LEVELS);
    this.levels = json.get("availableLevels").integer(1, 53);
    this.template = json.get("subtrees").get("uri").text();
    this.volume = readVolume(root.get("boundingVolume"));
    if (this.volume.kind === "sphere") root.get("boundingVolume").refuse("a box or a region, to be divided");
    this.error = root.get("geometricError").length();
  }

  async spellRoot(): Promise<object> {
    const { transform, refine } = this.root.object();
    return { transform, refine, ...(await this.spellSubtree({ level: 0, place: [0, 0, 0] })) };
  }

  private async spellSubtree(top: Cell): Promise<SpelledTile> {
    const uri = fill(this.template, top);
    const bytes = await this.read(uri);
    const subtree = await readSubtree(bytes, (buffer) => this.read(resolveTilePath(buffer, uri))).catch((cause) => {
      throw new Error(`subtree "${uri}": ${messageOf(cause)}`, { cause });
    });
    const branches = 2 ** this.axes;
    /** The bits of a level follow those of the levels above it, in Morton order. */
    const indexOf = (depth: number, morton: number): number => (branches ** depth - 1) / (branches - 1) + morton;
    const spell = (cell: Cell, depth: number, morton: number): SpelledTile => {
      const children: SpelledTile["children"] = [];
      for (let branch = 0; branch < branches && cell.level + 1 < this.levels; branch++) {
        const child = { level: cell.level + 1, place: cell.place.map((at, axis) => at * 2 + ((branch >> axis) & 1)) };
        const code = morton * branches + branch;
        if (depth + 1 === this.subtreeLevels) {
          if (subtree.hasChild(code)) children.push(() => this.spellSubtree(child));
        } else if (subtree.hasTile(indexOf(depth + 1, code))) {
          children.push(spell(child, depth + 1, code));
        }
      }
      this.checkCount((this.count += children.length));
      const contents = this.contents.filter((_, i) => subtree.hasContent[i]?.(indexOf(depth, morton)));
      return {
        boundingVolume: { [this.volume.kind]: this.volumeOf(cell) },
        geometricError: this.error / 2 ** cell.level,
        contents: contents.map((template) => ({ uri: fill(template, cell) })),
        children,
      };
    };
    return spell(top, 0, 0);
  }

  private volumeOf({ level, place }: Cell): number[] {
    const { kind, numbers } = this.volume;
    const shares = place.map((_, axis) => (axis < this.axes ? 2 ** -level : 1));
    if (kind === "region") {
      const [west, south, , north, low, high] = numbers;
      const sides = [widthOfRegion(numbers), north - south, high - low].map((side, axis) => side * shares[axis]);
      const [x, y, z] = [west, south, low].map((start, axis) => start + sides[axis] * place[axis]);
      return [x, y, x + sides[0], y + sides[1], z, z + sides[2]];
    }
    const halves = [3, 6, 9].map((at) => numbers.slice(at, at + 3));
    const offsets = place.map((at, axis) => (2 * at + 1) * shares[axis] - 1);
    const centre = [0, 1, 2].map((i) => halves.reduce((sum, half, axis) => sum + half[i] * offsets[axis], numbers[i]));
    return [...centre, ...halves.flatMap((half, axis) => half.map((value) => value * shares[axis]))];
  }
}

function fill(template: string, { level, place: [x, y, z] }: Cell): string {
  return template.replace(/\{(level|x|y|z)\}/g, (_, name: "level" | "x" | "y" | "z") => `${{ level, x, y, z }[name]}`);
}

async function readSubtree(bytes: Uint8Array, read: (uri: string) => Promise<Uint8Array>): Promise<Subtree> {
  const isBinary = String.fromCharCode(...bytes.subarray(0, 4)) === "subt";
  const text = isBinary ? partOf(bytes, SUBTREE_HEADER, wordAt(bytes, 8)) : bytes;
  const json = new JsonValue(parseJson(text));
  const [buffers, views] = [json.get("buffers").list(), json.get("bufferViews").list()];
  const contents: Promise<Uint8Array>[] = [];
  const readBuffer = async (uri: JsonValue): Promise<Uint8Array> =>
    uri.exists || !isBinary ? read(uri.text()) : bytes.subarray(SUBTREE_HEADER + text.length);

  const availability = async (given: JsonValue): Promise<Availability> => {
    if (!given.get("bitstream").exists) {
      const isSet = given.get("constant").integer(0, 1) === 1;
      return () => isSet;
    }
    const view = views[given.get("bitstream").integer(0, views.length - 1)];
    const buffer = view.get("buffer").integer(0, buffers.length - 1);
    const whole = await (contents[buffer] ??= readBuffer(buffers[buffer].get("uri")));
    const bits = partOf(whole, view.get("byteOffset").optional?.integer() ?? 0, view.get("byteLength").integer());
    return (index) => ((bits[Math.floor(index / 8)] >> (index % 8)) & 1) === 1;
  };
  const given = [json.get("tileAvailability"), json.get("childSubtreeAvailability")];
  const [hasTile, hasChild, ...hasContent] = await Promise.all(
    [...given, ...json.get("contentAvailability").list()].map(availability),
  );
  return { hasTile, hasChild, hasContent };
}
