/** One floor of the sample building: its frame, its skin and what is in it. */
import type { SceneObject } from "cutaway";
import { type Kit, type Span, about, steps } from "./kit";

export const HEIGHT = 3.6;
export const SLAB = 0.3;
export const DEPTH: Span = [-8, 8];
/** The stairwell, as spans of X and Z. */
export const WELL: [Span, Span] = [
  [-13, -7],
  [-3.2, 0.2],
];

export interface Storey {
  kit: Kit;
  group: SceneObject;
  /** The height of its floor, and of the underside of the slab above. */
  y: Span;
  x: Span;
  level: number;
}

const structural = (rating: number) => ({ Structure: { "Load bearing": true, "Fire rating": `REI ${rating}` } });
const thermal = (uValue: number) => ({ Envelope: { External: true, "U-value": `${uValue} W/m²K` } });

export function addSlab({ kit, group, y: [floor], level }: Storey, x: Span): void {
  const outer: [Span, Span] = [
    [x[0] - 0.5, x[1] + 0.5],
    [DEPTH[0] - 0.7, DEPTH[1] + 0.7],
  ];
  const y: Span = [floor - SLAB, floor];
  const plate = level === 0 ? kit.box("concrete", outer[0], y, outer[1]) : kit.ring("render", y, outer, WELL);
  kit.part(group, "Slab", "IfcSlab", { Thickness: "300 mm", ...structural(90) }, plate);
}

export function addStructure({ kit, group, x, y }: Storey): void {
  const frame = kit.group(group, "Structure");
  const soffit: Span = [y[1] - 0.35, y[1]];
  for (const at of steps(-6, x[1] - 1, 6)) {
    const beam = kit.box("concrete", about(at, 0.4), soffit, [-7.6, 7.6]);
    kit.part(frame, "Beam", "IfcBeam", { Span: "15.2 m", ...structural(90) }, beam);
    for (const z of [-7.2, 0.8, 7.2]) {
      const column = kit.post("concrete", at, [y[0], soffit[0]], z, 0.4);
      kit.part(frame, "Column", "IfcColumn", { Diameter: "400 mm", ...structural(90) }, column);
    }
  }
  const [[west, east], [north]] = WELL;
  const back = kit.box("concrete", [west, east], y, [north - 0.25, north]);
  const side = kit.box("concrete", [west - 0.25, west], y, [north - 0.25, WELL[1][1]]);
  for (const wall of [back, side]) kit.part(frame, "Core wall", "IfcWall", structural(120), wall);
  addStair(kit, frame, y[0]);
}

/** Two flights and a landing. */
function addStair(kit: Kit, parent: SceneObject, floor: number): void {
  const [[west, east], [north, south]] = WELL;
  const [risers, going] = [10, 0.42];
  const rise = HEIGHT / 2 / risers;
  const treads = steps(1, risers, 1).flatMap((i) => [
    kit.box(
      "timber",
      [east - i * going, east - (i - 1) * going],
      [floor + (i - 1.4) * rise, floor + i * rise],
      [south - 1.6, south],
    ),
    kit.box(
      "timber",
      [east - (risers - i + 1) * going, east - (risers - i) * going],
      [floor + (risers + i - 1.4) * rise, floor + (risers + i) * rise],
      [north, north + 1.6],
    ),
  ]);
  const landing = kit.box(
    "timber",
    [west, east - risers * going],
    [floor + HEIGHT / 2 - 0.25, floor + HEIGHT / 2],
    [north, south],
  );
  kit.part(parent, "Stair", "IfcStair", { Risers: 2 * risers, Rise: "180 mm" }, ...treads, landing);
}

export function addFacade(storey: Storey): void {
  const { kit, group, x, y, level } = storey;
  const facade = kit.group(group, "Facade");
  for (const z of DEPTH) {
    const wall = kit.group(facade, z > 0 ? "South curtain wall" : "North curtain wall", "IfcCurtainWall");
    for (const at of steps(x[0], x[1] - 2, 2)) {
      const isDoor = level === 0 && z > 0 && (at === 1 || at === 3);
      const pane = kit.box("glass", [at + 0.08, at + 2], [y[0] + 0.1, y[1] - 0.1], about(z, 0.04));
      const members = [
        kit.box("frame", [at, at + 0.08], y, about(z, 0.16)),
        kit.box("frame", [at + 0.08, at + 2], [y[0], y[0] + 0.1], about(z, 0.14)),
        kit.box("frame", [at + 0.08, at + 2], [y[1] - (isDoor ? 0.9 : 0.1), y[1]], about(z, 0.14)),
      ];
      kit.part(
        wall,
        isDoor ? "Entrance door" : "Glazed panel",
        isDoor ? "IfcDoor" : "IfcPlate",
        thermal(0.8),
        pane,
        ...members,
      );
    }
  }
  // The screen of fins shifts along the front from floor to floor.
  const screen = ([[], [-15, -4], [3, 15], [-15, -8]] as number[][])[level];
  if (screen.length > 0) {
    const fins = steps(screen[0], screen[1], 0.5).map((at) => kit.box("timber", about(at, 0.1), y, [8.2, 8.6]));
    kit.part(facade, "Sun screen", "IfcShadingDevice", { Fins: fins.length, Spacing: "500 mm" }, ...fins);
  }
  addGable(storey, facade, [x[0] - 0.35, x[0]]);
  addGable(storey, facade, [x[1], x[1] + 0.35]);
}

/** A brick end wall with tall windows. */
function addGable({ kit, y }: Storey, parent: SceneObject, x: Span): void {
  const windows = steps(-6, 6, 3);
  const edges = [DEPTH[0] - 0.3, ...windows.flatMap((z) => about(z, 1.5)), DEPTH[1] + 0.3];
  const piers = steps(0, windows.length, 1).map((i) => kit.box("brick", x, y, [edges[2 * i], edges[2 * i + 1]]));
  const sill = y[0] + 0.8;
  const aprons = windows.map((z) => kit.box("frame", [x[0] + 0.1, x[1] - 0.1], [y[0], sill], about(z, 1.5)));
  kit.part(parent, "End wall", "IfcWall", { Thickness: "350 mm", ...thermal(0.18) }, ...piers, ...aprons);
  for (const z of windows) {
    const pane = kit.box("glass", about((x[0] + x[1]) / 2, 0.04), [sill, y[1]], about(z, 1.5));
    kit.part(parent, "Window", "IfcWindow", { Width: "1500 mm", ...thermal(0.8) }, pane);
  }
}

export function addServices({ kit, group, x, y }: Storey): void {
  const services = kit.group(group, "Services");
  const run: Span = [x[0] + 1, x[1] - 1];
  const height = y[1] - 0.65;
  for (const z of [-4.6, 2.6]) {
    const outlets = steps(run[0] + 1, run[1], 4).map((at) => kit.post("steel", at, [height - 0.4, height], z, 0.3));
    const air = { System: { Name: "Supply air", Flow: "420 l/s" } };
    kit.part(services, "Supply duct", "IfcDuctSegment", air, kit.pipe("steel", run, height, z, 0.5), ...outlets);
    const water = { System: { Name: "Sprinklers", Pressure: "6 bar" } };
    kit.part(services, "Sprinkler main", "IfcPipeSegment", water, kit.pipe("pipe", run, height + 0.15, z + 1, 0.12));
  }
}

export function addFurniture({ kit, group, x, y: [floor] }: Storey): void {
  const furniture = kit.group(group, "Furniture");
  const up = (from: number, to: number): Span => [floor + from, floor + to];
  const places = [-5.4, -1.8, 4.8].flatMap((z) =>
    steps(z > 0 ? -12 : -3, x[1] - 2, z > 0 ? 4 : 6).map((at) => [at, z]),
  );
  for (const [at, z] of places) {
    const legs = [-1.1, 1.1].map((side) => kit.box("frame", about(at + side, 0.06), up(0, 0.7), about(z, 1.2)));
    const top = kit.box("timber", about(at, 2.4), up(0.7, 0.75), about(z, 1.4));
    kit.part(furniture, "Desk", "IfcFurniture", { Seats: 2 }, top, ...legs);
    for (const side of [-1, 1]) {
      const [u, v] = [at + side * 0.5, z + side * 1.05];
      const seat = kit.box("fabric", about(u, 0.5), up(0.42, 0.5), about(v, 0.5));
      const back = kit.box("fabric", about(u, 0.5), up(0.5, 1), about(v + side * 0.22, 0.06));
      kit.part(
        furniture,
        "Chair",
        "IfcFurniture",
        {},
        seat,
        back,
        kit.box("frame", about(u, 0.08), up(0, 0.42), about(v, 0.08)),
      );
    }
  }
}
