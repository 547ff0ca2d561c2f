// A model with data: rows of crates, each with its properties in `meta`, as a glTF's `extras` would be.
import { BoxGeometry, Mesh, MetallicMaterial, Model } from "../dist/cutaway.js";

const SUPPLIERS = ["Acme", "Borealis", "Corvus"];

/** @param revise May change a crate's config, or leave the crate out by returning null. */
export function makeRacks(scene, revise = (crate) => crate) {
  const model = new Model(scene);
  const geometry = new BoxGeometry(model, { xSize: 0.35, ySize: 0.3, zSize: 0.35 });
  const material = new MetallicMaterial(model, { baseColor: [0.55, 0.5, 0.42], metallic: 0, roughness: 0.8 });
  for (let i = 0; i < 72; i++) {
    const crate = revise({
      name: `Crate ${i + 1}`,
      entityType: "Crate",
      position: [(i % 6) - 2.5, (Math.floor(i / 6) % 4) * 0.8 - 1.5, Math.floor(i / 24) * 2 - 2],
      meta: { Supplier: SUPPLIERS[(i * i + (i >> 3)) % 3], Load: { Mass: 20 + ((i * 37) % 80), Fragile: i % 5 === 0 } },
    });
    if (crate) new Mesh(model, { ...crate, geometry, material, parent: model });
  }
  return model;
}
