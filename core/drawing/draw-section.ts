import { withFullDetail } from "../objects/detail";
import type { SceneObject } from "../objects/scene-object";
import type { Scene } from "../scene/scene";
import { SectionPlane } from "../section/plane";
import type { Path } from "../section/rings";
import { roundingOf } from "../section/slice";
import { IN_BLENDED, IN_OPAQUE } from "../store/layout";
import type { Shape } from "../store/shape";
import { STATE } from "../store/states";
import { partOf } from "../tools/parts";
import { type Body, ROUNDINGS, bodyOfPath, bodyOfRegion, bodyOfRow } from "./bodies";
import { Cutter, polygonOf } from "./cutter";
import { SectionDrawing } from "./drawing";
import { AIR, layerOf, meshesOf, ofClass, whenListed } from "./elements";
import { HiddenLines } from "./hidden-lines";
import { Pacer } from "./pacer";
import { polylinesOf } from "./polylines";
import { findRooms } from "./rooms";
import { EdgeCache } from "./shape-edges";
import type { Drawing, DrawingLine, DrawingRegion, SectionOptions } from "./types";
import { checkUnit } from "./units";
import { View } from "./view";

/** The z of the faces that fill the cut: they hide even what lies in the plane. */
const BEFORE_ALL = 1e12;

/** How far outside the view a tile may lie, and still be needed for a face that lies in the plane. */
const TILE_MARGIN = 1e-3;

export async function draw(scene: Scene, options: SectionOptions): Promise<Drawing> {
  const view = new View(options);
  const unit = checkUnit("drawSection", options.unit ?? "m");
  const pacer = new Pacer(scene, options.signal, options.onProgress);
  const work = async (): Promise<Drawing> => {
    pacer.check();
    const { regions, lines } = await new Drafter(scene, view, pacer).draw();
    const rooms = options.rooms === false ? [] : await findRooms(scene, view, pacer);
    options.onProgress?.(1);
    return new SectionDrawing(regions, lines, rooms, unit, view.plane);
  };
  await pacer.wait(whenListed(scene));
  return pacer.wait(withFullDetail(scene, (box) => view.reaches(box, 0, TILE_MARGIN), work));
}

/** Makes the regions and lines of one drawing. A part that is destroyed meanwhile is left out. */
class Drafter {
  /** The rows in the drawing, each with the shape by which it is known to be still the same part. */
  private readonly shapes = new Map<number, Shape>();

  constructor(
    private readonly scene: Scene,
    private readonly view: View,
    private readonly pacer: Pacer,
  ) {
    const { objects } = scene.store;
    const air = new Set(AIR.flatMap((type) => ofClass(scene, type).flatMap(meshesOf)).map((mesh) => mesh._row));
    for (let row = 1; row < objects.rows.end; row++) {
      if (!(objects.flags[row] & (IN_OPAQUE | IN_BLENDED)) || objects.placements[row] || air.has(row)) continue;
      // Handles, axes and other guides are neither.
      if (!(objects.states[row] & (STATE.collidable | STATE.clippable))) continue;
      if (view.reaches(objects.bounds, row * 6, roundingOf(objects, row))) this.shapes.set(row, objects.shape(row));
    }
  }

  async draw(): Promise<{ regions: DrawingRegion[]; lines: DrawingLine[] }> {
    const { view, pacer } = this;
    const cutter = await this.cut(view.plane);
    const regions: DrawingRegion[] = [];
    const caps: Body[] = [];
    await pacer.each(cutter.regionsIn(view), (region) => {
      const part = this.partAt(region.row);
      if (!part) return;
      regions.push({ ...part, ...polygonOf(region) });
      caps.push(bodyOfRegion(region, (x, y) => [x, y, BEFORE_ALL], [], cutter.roundingOf(region.row) * ROUNDINGS));
    });
    regions.sort((a, b) => b.area - a.area);

    const sheets = this.sheetsOf(cutter);
    const beyond = view.depth > 0 ? await this.bodiesBeyond() : [];
    const lines: DrawingLine[] = [];
    if (sheets.length + beyond.length === 0) return { regions, lines };
    const hiddenLines = new HiddenLines([...caps, ...sheets, ...beyond], pacer);
    await hiddenLines.cull();
    for (const [i, body] of [...sheets, ...beyond].entries()) {
      pacer.fraction = i / (sheets.length + beyond.length);
      const segments = await hiddenLines.segmentsOf(body);
      const part = segments.length > 0 && this.partAt(body.row);
      if (!part) continue;
      for (const points of polylinesOf(segments, body.tolerance))
        lines.push({ ...part, points, isCut: i < sheets.length });
    }
    return { regions, lines };
  }

  private isThere(row: number): boolean {
    return this.scene.store.objects.shape(row) === this.shapes.get(row);
  }

  private eachRow(step: (row: number) => void): Promise<void> {
    return this.pacer.each(this.shapes.keys(), (row) => this.isThere(row) && step(row));
  }

  private partAt(row: number): { object: SceneObject; layer: string } | null {
    if (!this.isThere(row)) return null;
    const object = partOf(this.scene.store.objects.owner(row) as SceneObject);
    return { object, layer: layerOf(object) };
  }

  private async cut(plane: SectionPlane): Promise<Cutter> {
    const cutter = new Cutter(this.scene.store, plane);
    await this.eachRow((row) => cutter.add(row));
    return cutter;
  }

  /** The slices of open surfaces. Those that have closed into a region lie behind its border, and so are not drawn. */
  private sheetsOf(cutter: Cutter): Body[] {
    const planes = this.view.clips.map((clip) => this.view.placePlane(clip));
    return [...cutter.cuts].flatMap(([row, { loops, chains, isSheet }]) => {
      const closed = isSheet ? loops.map(({ path }) => [...path, path[0], path[1]]) : [];
      const paths: Path[] = [...closed, ...chains.map(({ path }) => path)];
      return paths.map((path) => bodyOfPath(row, path, planes, cutter.roundingOf(row) * ROUNDINGS));
    });
  }

  /** The rows, and the faces that fill the cuts of the view's other planes. */
  private async bodiesBeyond(): Promise<Body[]> {
    const { scene, view } = this;
    const cache = new EdgeCache();
    const bodies: Body[] = [];
    await this.eachRow((row) => bodies.push(bodyOfRow(scene.store.objects, row, view, cache)));
    for (const clip of view.clips) {
      const cutter = await this.cut(new SectionPlane(clip));
      const place = (x: number, y: number): number[] => view.place(cutter.plane.toWorld(x, y));
      await this.pacer.each(cutter.regions(), (region) => {
        const rounding = cutter.roundingOf(region.row);
        bodies.push(bodyOfRegion(region, place, view.bounds(rounding, clip), rounding * ROUNDINGS));
      });
    }
    return bodies;
  }
}
