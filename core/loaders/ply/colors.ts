import type { LoadContext } from "../load-context";
import { pacedLoop } from "../parts/paced-loop";
import { LINEAR, toLinear } from "../parts/surfaces";
import type { Table } from "./tables";

/** Copies a record's colour, as linear RGBA, to a vertex's place in `colors`. */
export type CopyColor = (record: number, colors: Float32Array, vertex: number) => void;

/** The colours of a table's records, which the file has in sRGB. */
export async function colorsOf(context: LoadContext, table: Table): Promise<CopyColor | undefined> {
  const channels = table.values("red", "green", "blue");
  if (!channels) return undefined;
  const [alphas] = table.values("alpha") ?? [];
  let [brightest, mostOpaque] = [0, 0];
  await pacedLoop(context, table.count, (record) => {
    for (const channel of channels) if (channel[record] > brightest) brightest = channel[record];
    if (alphas && alphas[record] > mostOpaque) mostOpaque = alphas[record];
  });
  const scale = fullScale(table, "red", brightest);
  const alphaScale = fullScale(table, "alpha", mostOpaque);
  return (record, colors, vertex) => {
    for (let i = 0; i < 3; i++) {
      const value = channels[i][record];
      colors[vertex * 4 + i] = (scale === 255 && LINEAR[value]) || toLinear(clamp(value / scale));
    }
    // Exporters that have no alpha leave it all zero.
    colors[vertex * 4 + 3] = mostOpaque > 0 ? clamp(alphas[record] / alphaScale) : 1;
  };
}

/** The type does not settle it: there are floats that run to 255, and 16-bit channels that hold 8 bits. */
function fullScale(table: Table, name: string, highest: number): number {
  if (highest < 2 && table.column(name)?.property.type.isFloat) return 1;
  return highest <= 255 || table.column(name)?.property.type.bytes === 1 ? 255 : 65_535;
}

function clamp(value: number): number {
  return value > 0 ? Math.min(1, value) : 0;
}
