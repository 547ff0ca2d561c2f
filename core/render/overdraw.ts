import type { Blend } from "../../backends/device";
import { isFaces } from "../store/batch";
import { IN_OPAQUE, MODE_COUNT } from "../store/layout";
import type { Frame } from "./frame";
import { IGNORE_DEPTH, WRITE_DEPTH } from "./picture";
import type { TexturePool } from "./texture-pool";

const ADD: Blend = { color: ["one", "one"], alpha: ["one", "one"] };

/** The fragments of a frame's opaque parts. */
export interface FragmentCounts {
  /** All that its triangles make. */
  rasterized: number;
  /** Those that pass the depth test as they come, which a GPU with an early test shades. */
  shaded: number;
  /** The pixels that they cover. */
  covered: number;
}

/** Draws a frame's opaque parts twice more, to count. Resolves to null if the device is lost. */
export async function countFragments(frame: Frame, pool: TexturePool): Promise<FragmentCounts | null> {
  const { device } = frame.gpu;
  const region = { x: 0, y: 0, width: frame.size.width, height: frame.size.height };
  const textures = [IGNORE_DEPTH, WRITE_DEPTH].map((depth) => {
    const texture = pool.take({ label: "fragment counts", format: "rgba8unorm", ...region });
    const target = { formats: ["rgba8unorm"], samples: 1, blend: ADD, depth } as const;
    const list = frame.list(
      { label: "count", flag: IN_OPAQUE, mode: MODE_COUNT, target, cullsSolids: frame.cullsSolids },
      { batches: isFaces },
    );
    const colors = [frame.graph.importTexture("fragment counts", texture, [0, 0, 0, 0])];
    frame.addListPass("count", { colors, depth: frame.createTexture("count depth", "depth32float") }, [list]);
    return texture;
  });
  frame.graph.execute(device, pool);
  device.submit();
  pool.endFrame();
  const [all, passed] = await Promise.all(textures.map((texture) => device.readTexture(texture, region)));
  const sum = (pixels: Uint8Array, most = 255): number =>
    pixels.reduce((total, byte, at) => total + (at % 4 === 0 ? Math.min(byte, most) : 0), 0);
  return all && passed && { rasterized: sum(all), shaded: sum(passed), covered: sum(passed, 1) };
}
