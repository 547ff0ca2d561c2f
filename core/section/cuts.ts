/**
 * Each row's triangles are sliced, and the segments linked into loops. What stays open is joined to the open ends of
 * other rows, so a part that is split into several meshes is found from its geometry. What still stays open is a sheet.
 */
import { isClosed } from "../store/closed";
import type { Store } from "../store/store";
import { type Chain, type Loop, closeChains, contoursOf } from "./contours";
import type { SectionPlane } from "./plane";
import { type Region, regionsOf } from "./regions";
import { encloses, holdsExtent } from "./rings";
import { isSheet } from "./sheets";
import { sliceRow } from "./slice";

/** What one row gives to a section. */
export interface RowCut {
  loops: Loop[];
  chains: Chain[];
  /** Of its own loops alone. */
  regions: Region[] | null;
  /** Whether its slice closes, and yet it is a sheet, whose loops enclose nothing. Null if its slice does not close. */
  isSheet: boolean | null;
  /** Whether its shape encloses a volume by itself. */
  isClosed: boolean;
}

/** The store's batches must be up to date. */
export function cutRow(store: Store, row: number, plane: SectionPlane): RowCut {
  const { loops, chains } = contoursOf(row, sliceRow(store.objects, row, plane));
  const sheet = loops.length > 0 ? isSheet(store, row) : null;
  return { loops, chains, regions: null, isSheet: sheet, isClosed: store.objects.shape(row).derive(isClosed) };
}

/** What the cuts of some rows enclose together. Larger first: where regions overlap, the later one shows. */
export function assemble(cuts: ReadonlyMap<number, RowCut>): Region[] {
  const all = [...cuts.values()];
  const joined = closeChains(all.flatMap((cut) => cut.chains));
  const loops = all.flatMap((cut) => (cut.isSheet ? [] : cut.loops)).concat(joined);
  const hosts = hostsOfHoles(loops.filter(({ row }) => !cuts.get(row)?.isClosed));
  const parts = new Map<number, Loop[]>();
  for (const loop of loops) {
    const { row } = hosts.get(loop) ?? loop;
    if (!parts.get(row)?.push(loop)) parts.set(row, [loop]);
  }
  const regions = [...parts].flatMap(([row, part]) => {
    const cut = cuts.get(row) as RowCut;
    const isOwn = part.length === cut.loops.length && part.every((loop, i) => loop === cut.loops[i]);
    return isOwn ? (cut.regions ??= regionsOf(row, part)) : regionsOf(row, part);
  });
  return regions.sort((a, b) => b.area - a.area || a.row - b.row);
}

/**
 * A bore may be another mesh than the surface around it, and the two need not meet in the plane. So among shapes that
 * are not closed, a loop is a hole in the smallest loop around it that runs the other way, best one of its own row.
 */
function hostsOfHoles(loops: Loop[]): Map<Loop, Loop> {
  const hosts = new Map<Loop, Loop>();
  if (!loops.some((loop) => loop.area < 0)) return hosts;
  const [anticlockwise, clockwise]: Loop[][] = [[], []];
  for (const loop of loops.sort((a, b) => Math.abs(b.area) - Math.abs(a.area))) {
    const { path, extent, area, row } = loop;
    const around = (area < 0 ? anticlockwise : clockwise).filter(
      (other) => holdsExtent(other.extent, extent) && encloses(other.path, path[0], path[1]),
    );
    const host = around.find((other) => other.row === row) ?? around.at(-1);
    if (host) hosts.set(loop, host);
    else (area < 0 ? clockwise : anticlockwise).push(loop);
  }
  return hosts;
}
