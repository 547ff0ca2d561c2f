import { STYLE_SIZES } from "../store/layout";
import type { Store } from "../store/store";

/** The greatest width, in CSS pixels, that one of their styles gives the rows of a pass. It is 0 if there are none. */
export function widestEdge({ objects, materials, batching }: Store, pass: number, styleSlot: number): number {
  let widest = 0;
  for (const { any, rows } of batching.batches) {
    if (!(any & pass)) continue;
    for (const row of rows) {
      if (objects.flags[row] & pass)
        widest = Math.max(widest, materials.read(objects.style(row, styleSlot), STYLE_SIZES, 1));
    }
  }
  return widest;
}
