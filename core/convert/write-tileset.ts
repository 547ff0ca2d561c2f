import { isEmptyBox } from "../math/bounds";
import type { ConvertedInfo } from "../tiles/converted-info";
import { diagonalOf } from "./part-table";
import type { TileNode } from "./tiler";

/** A tileset has Z up where glTF has Y. */
const toZUp = ([x, y, z]: number[]): number[] => [x, 0 - z, y];

/** Up to three digits. */
const roundUp = (value: number): number => Number((value * 1.005).toPrecision(3));

/** As its middle and its half axes, measured from `origin` and widened to whole steps of `grain`. */
function volumeOf(box: Float64Array, origin: number[], grain: number): { box: number[] } {
  if (isEmptyBox(box)) return { box: Array<number>(12).fill(0) };
  const length = (steps: number): number => Number((steps * grain).toPrecision(15));
  const middle = origin.map((start, axis) => length(Math.round(((box[axis] + box[axis + 3]) / 2 - start) / grain)));
  const [x, y, z] = [0, 1, 2].map((axis) => length(Math.ceil((box[axis + 3] - box[axis]) / 2 / grain) + 1));
  return { box: [...toZUp(middle), x, 0, 0, 0, z, 0, 0, 0, y] };
}

/** The bytes of tileset.json. */
export function writeTileset(root: TileNode, info: ConvertedInfo): Uint8Array<ArrayBuffer> {
  const origin = Array.from(info.origin);
  const write = ({ box, error, isReplaced, content, children }: TileNode): object => ({
    boundingVolume: volumeOf(box, origin, info.tolerance),
    geometricError: roundUp(error),
    refine: isReplaced ? "REPLACE" : "ADD",
    content: content === undefined ? undefined : { uri: `tiles/${content}.glb` },
    children: children.length > 0 ? children.map(write) : undefined,
  });
  const tileset = {
    asset: { version: "1.1" },
    extensionsUsed: ["CUTAWAY_model"],
    extensions: { CUTAWAY_model: info },
    geometricError: roundUp(Math.max(diagonalOf(root.box), root.error)),
    root: { transform: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...toZUp(origin), 1], ...write(root) },
  };
  return new TextEncoder().encode(JSON.stringify(tileset));
}
