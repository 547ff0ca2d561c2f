/** The model that the viewer starts with: an invented office of four floors. */
import { Model, type Scene, type SceneObject } from "cutaway";
import { Kit, type Span, about, steps } from "./kit";
import {
  DEPTH,
  HEIGHT,
  SLAB,
  type Storey,
  WELL,
  addFacade,
  addFurniture,
  addServices,
  addSlab,
  addStructure,
} from "./storey";

const FULL: Span = [-15, 15];
/** The top floor stops short, and leaves a terrace. */
const SET_BACK: Span = [-15, 3];
const FLOORS = [FULL, FULL, FULL, SET_BACK];

export function buildOffice(scene: Scene): Model {
  const meta = { Use: "Offices", Storeys: FLOORS.length, "Floor area": "1,728 m²" };
  const model = new Model(scene, { name: "Sample office", entityType: "IfcBuilding", meta });
  const kit = new Kit(model);
  addSite(kit, kit.group(model, "Site", "IfcSite"));

  const addLevel = (name: string, level: number, x: Span): Storey => {
    const floor = level * HEIGHT;
    const group = kit.group(model, name, "IfcBuildingStorey", { Elevation: `${floor.toFixed(1)} m` });
    const storey: Storey = { kit, group, level, x, y: [floor, floor + HEIGHT - SLAB] };
    addSlab(storey, FLOORS[level - 1] ?? FULL);
    return storey;
  };
  FLOORS.forEach((x, level) => {
    const storey = addLevel(level === 0 ? "Ground floor" : `Level ${level}`, level, x);
    for (const add of [addStructure, addFacade, addServices, addFurniture]) add(storey);
    if (x === SET_BACK) addTerrace(storey);
  });
  addRoof(addLevel("Roof", FLOORS.length, SET_BACK));
  return model;
}

function addTree(kit: Kit, parent: SceneObject, [x, y, z]: number[], height: number): void {
  const trunk = kit.post("timber", x, [y, y + height * 0.5], z, height * 0.045);
  const crown = kit.ball("leaves", [x, y + height * 0.7, z], height * 0.6);
  kit.part(parent, "Tree", "IfcGeographicElement", { Height: `${height} m` }, crown, trunk);
}

function addSite(kit: Kit, site: SceneObject): void {
  const ground = -SLAB;
  kit.part(site, "Paving", "IfcSlab", {}, kit.box("paving", [-22, 22], [ground - 0.6, ground], [-12.5, 16]));
  const lawns: [Span, Span][] = [
    [
      [-21, -1],
      [10.5, 15],
    ],
    [
      [7, 21],
      [10.5, 15],
    ],
    [
      [17, 21],
      [-11.5, 8],
    ],
    [
      [-21, -17],
      [-11.5, 8],
    ],
  ];
  for (const [x, z] of lawns)
    kit.part(site, "Lawn", "IfcGeographicElement", {}, kit.box("grass", x, [ground, ground + 0.15], z));
  const trees = [
    [-19, 13, 6.5],
    [-14.5, 13.4, 4.5],
    [19.2, -8.5, 6.5],
    [19.2, -3.5, 5],
    [-19, -8, 7],
    [-19, 3, 6],
  ];
  for (const [x, z, height] of trees) addTree(kit, site, [x, ground, z], height);
  for (const x of [-8, -4, 10, 14]) {
    kit.part(
      site,
      "Bench",
      "IfcFurniture",
      { Seats: 3 },
      kit.box("timber", about(x, 2.2), [ground, ground + 0.45], [9.8, 10.35]),
    );
  }
  const posts = [0.4, 5.6].map((x) => kit.post("frame", x, [ground, 2.85], 11.6, 0.14));
  kit.part(site, "Entrance canopy", "IfcRoof", {}, kit.box("frame", [0, 6], [2.85, 3], [8.1, 12]), ...posts);
}

function addTerrace({ kit, group, y: [floor] }: Storey): void {
  const terrace = kit.group(group, "Terrace");
  const up = (from: number, to: number): Span => [floor + from, floor + to];
  kit.part(terrace, "Decking", "IfcCovering", {}, kit.box("timber", [3.4, 11], up(0, 0.08), [-7.5, 7.5]));
  kit.part(terrace, "Green roof", "IfcCovering", {}, kit.box("grass", [11.4, 14.6], up(0, 0.3), [-7.5, 7.5]));
  for (const [z, height] of [
    [-5, 3],
    [-0.5, 2.2],
    [4.8, 2.6],
  ])
    addTree(kit, terrace, [13, floor + 0.3, z], height);

  const sides: [Span, Span][] = [
    ...DEPTH.map((z): [Span, Span] => [[3.4, 15.2], about(z * 1.04, 0.06)]),
    [about(15.2, 0.06), [-8.3, 8.3]],
  ];
  for (const [x, z] of sides) {
    const pieces = [kit.box("glass", x, up(0, 1.05), z), kit.box("frame", x, up(1.05, 1.1), z)];
    kit.part(terrace, "Balustrade", "IfcRailing", { Height: "1100 mm" }, ...pieces);
  }

  const rails = [-7, 0.5].flatMap((z) => [
    kit.box("frame", [3.4, 10.4], up(2.6, 2.8), about(z, 0.15)),
    kit.box("frame", about(10, 0.15), up(0.08, 2.6), about(z, 0.15)),
  ]);
  const slats = steps(4, 10, 0.6).map((x) => kit.box("render", about(x, 0.1), up(2.8, 3), [-7.4, 0.9]));
  kit.part(terrace, "Pergola", "IfcShadingDevice", { Slats: slats.length }, ...rails, ...slats);
  for (const x of [5.5, 8.6]) {
    const table = [kit.post("render", x, up(0.72, 0.77), 4.4, 1.4), kit.post("frame", x, up(0.08, 0.72), 4.4, 0.12)];
    kit.part(terrace, "Table", "IfcFurniture", { Seats: 4 }, ...table);
  }
}

function addRoof({ kit, group, y: [floor] }: Storey): void {
  const up = (from: number, to: number): Span => [floor + from, floor + to];
  const grown = (by: number, ...spans: Span[]) => spans.map(([from, to]) => [from - by, to + by]) as [Span, Span];
  const edge: Span[] = [
    [SET_BACK[0] - 0.5, SET_BACK[1] + 0.5],
    [DEPTH[0] - 0.7, DEPTH[1] + 0.7],
  ];
  kit.part(group, "Parapet", "IfcWall", {}, kit.ring("render", up(0, 0.45), grown(0, ...edge), grown(-0.3, ...edge)));
  const kerb = kit.ring("frame", up(0, 0.6), grown(0.2, ...WELL), WELL);
  const bars = steps(-12, -8, 1).map((x) => kit.box("frame", about(x, 0.06), up(0.5, 0.6), WELL[1]));
  kit.part(group, "Rooflight", "IfcWindow", {}, kit.box("glass", WELL[0], up(0.52, 0.56), WELL[1]), kerb, ...bars);

  const array = kit.group(group, "Solar array");
  for (const z of [2.4, 4.6, 6.8]) {
    for (const x of steps(-13.4, 1.5, 2.1)) {
      const panel = kit.box("solar", about(x, 1.95), up(0.42, 0.47), about(z, 1.4), [18, 0, 0]);
      const stand = kit.box("steel", about(x, 1.4), up(0, 0.5), about(z - 0.4, 0.06));
      kit.part(array, "Solar panel", "IfcSolarDevice", { Electrical: { "Peak power": "560 W" } }, panel, stand);
    }
  }
  for (const z of [-6, -2.2]) {
    const fans = [-3, -1.4, 0.2].map((x) => kit.post("frame", x, up(1.4, 1.55), z, 1.15));
    const casing = kit.box("steel", [-4, 1.2], up(0, 1.4), about(z, 2));
    const duct = kit.pipe("steel", [z < -4 ? -13 : -6, -4], floor + 0.5, z, 0.7);
    const air = { System: { Name: "Supply air", Flow: "1,680 l/s", "Heat recovery": "82%" } };
    kit.part(group, "Air handler", "IfcUnitaryEquipment", air, casing, duct, ...fans);
  }
}
