/** Edits a scene at random, keeps a plain description of what it should then be, and builds that afresh. */
import { seeded } from "../render/scenes.js";

const SWITCHES = {
  visible: true,
  culled: false,
  ghosted: false,
  selected: false,
  edges: false,
  outlined: false,
  pickable: true,
  collidable: true,
};
const INHERITED = [...Object.keys(SWITCHES), "colorize", "opacity"];

export function editAtRandom(cutaway, scene, seed) {
  const random = seeded(seed);
  const model = { objects: new Map(), geometries: new Map(), materials: new Map() };
  const { objects, geometries, materials } = model;
  let count = 0;

  const any = (map, test = () => true) => random.of([...map.keys()].filter((id) => test(map.get(id)))) ?? null;
  const anyMesh = () => any(objects, (object) => object.type === "Mesh");
  const anyGroup = () => (random() < 0.3 ? null : any(objects, (object) => object.type === "Group"));
  const subtree = (id) => [
    id,
    ...[...objects.keys()].filter((other) => objects.get(other).parent === id).flatMap(subtree),
  ];
  const inheritedFrom = (id) => (id ? Object.fromEntries(INHERITED.map((name) => [name, objects.get(id)[name]])) : {});
  const place = (type) => ({
    position: type === "Mesh" ? random.vector(-3, 3) : random.vector(-0.5, 0.5),
    rotation: random.vector(0, 360),
    scale: random.vector(0.8, 1.1).map((x) => x * (type === "Mesh" ? 0.4 : 1) * (random() < 0.15 ? -1 : 1)),
  });
  const shape = () => {
    // The larger spheres are instanced once a few meshes share them.
    const segments = random.of([4, 6, 48]);
    const { positions, normals, indices } = cutaway.buildSphereGeometry({
      heightSegments: segments,
      widthSegments: segments,
    });
    return { positions: Array.from(positions), normals: Array.from(normals), indices: Array.from(indices) };
  };
  const look = () => ({
    diffuse: random.vector(0.1, 0.6),
    backfaces: random() < 0.3,
    alpha: 0.6,
    alphaMode: random() < 0.15 ? "blend" : "opaque",
  });
  const add = (map, type, description) => {
    const id = `${type} ${count++}`;
    map.set(id, { type, ...description });
    scene.create({ id, ...map.get(id) });
  };
  const set = (map, id, changes) => {
    if (!id) return;
    Object.assign(map.get(id), changes);
    Object.assign(scene.components[id], changes);
  };
  const passDown = (id, changes) => {
    if (id) for (const below of subtree(id)) Object.assign(objects.get(below), changes);
    if (id) Object.assign(scene.components[id], changes);
  };
  const drop = (map, slot) => {
    const id = any(map);
    if (!id) return;
    for (const object of objects.values()) if (object[slot] === id) object[slot] = null;
    map.delete(id);
    scene.components[id].destroy();
  };
  const addObject = (type, more) => {
    const parent = anyGroup();
    const own = { ...SWITCHES, colorize: [1, 1, 1], opacity: 1, ...inheritedFrom(parent) };
    add(objects, type, { parent, entityType: random.of([undefined, "wall", "door"]), ...place(type), ...own, ...more });
  };

  const edits = [
    [10, () => addObject("Mesh", { geometry: any(geometries), material: any(materials) })],
    [2, () => addObject("Group")],
    [1, () => add(geometries, "Geometry", { ...shape(), edgeThreshold: 30 })],
    [1, () => add(materials, "PhongMaterial", look())],
    [0.8, () => drop(geometries, "geometry")],
    [0.8, () => drop(materials, "material")],
    [
      7,
      () => {
        const id = objects.size > 30 && any(objects);
        if (!id) return;
        for (const below of subtree(id)) objects.delete(below);
        scene.components[id].destroy();
      },
    ],
    [
      5,
      () => {
        const [id, parent] = [any(objects), anyGroup()];
        if (!id || subtree(id).includes(parent)) return;
        for (const below of subtree(id)) Object.assign(objects.get(below), inheritedFrom(parent));
        set(objects, id, { parent });
      },
    ],
    [8, (id = any(objects)) => id && set(objects, id, place(objects.get(id).type))],
    [
      10,
      (name = random.of(Object.keys(SWITCHES))) =>
        passDown(any(objects), { [name]: random() < 0.75 ? SWITCHES[name] : !SWITCHES[name] }),
    ],
    [3, () => passDown(any(objects), { colorize: random.vector(0.5, 1), opacity: random.of([1, 1, 1, 0.5]) })],
    [4, () => set(objects, anyMesh(), { material: any(materials) })],
    [4, () => set(objects, anyMesh(), { geometry: any(geometries) })],
    [3, () => set(materials, any(materials), look())],
    [
      2,
      (id = any(geometries)) =>
        id && set(geometries, id, { positions: geometries.get(id).positions.map((x, i) => x * (i % 3 ? 1.1 : 0.85)) }),
    ],
    [
      1,
      (id = any(geometries)) => {
        if (id) scene.components[id].setArrays(Object.assign(geometries.get(id), shape()));
      },
    ],
  ];
  const total = edits.reduce((sum, [weight]) => sum + weight, 0);

  return {
    edit() {
      let choice = random() * total;
      (edits.find(([weight]) => (choice -= weight) < 0) ?? edits[0])[1]();
    },
    buildInto(fresh) {
      for (const [id, description] of [...geometries, ...materials]) fresh.create({ id, ...description });
      const roots = [...objects.keys()].filter((id) => !objects.get(id).parent);
      for (const id of roots.flatMap(subtree)) fresh.create({ id, ...objects.get(id) });
    },
  };
}

/** All that can be asked of a scene without a picture. */
export function describeScene(scene) {
  const round = (values) => Array.from(values, (x) => Math.round(x * 1e6) / 1e6 + 0);
  const sorted = (map) => Object.keys(map).sort();
  const maps = [
    "objects",
    "rootObjects",
    "meshes",
    "entities",
    "visibleEntities",
    "ghostedEntities",
    "selectedEntities",
  ];
  const [, , width, height] = scene.viewport.boundary;
  return {
    aabb: round(scene.aabb),
    maps: maps.map((name) => sorted(scene[name])),
    entityTypes: sorted(scene.entityTypes).map((type) => [type, sorted(scene.entityTypes[type])]),
    objects: sorted(scene.objects).map((id) => {
      const object = scene.objects[id];
      return [
        id,
        object.childIDs.sort(),
        round(object.aabb),
        round(object.worldMatrix),
        object.geometry?.id,
        object.material?.id,
      ];
    }),
    picks: Array.from({ length: 144 }, (_, i) => {
      const hit = scene.pick({
        canvasPos: [width * (0.25 + (i % 12) / 24), height * (0.25 + Math.floor(i / 12) / 24)],
        pickSurface: true,
      });
      return hit && [hit.mesh.id, round(hit.worldPos)];
    }),
  };
}
