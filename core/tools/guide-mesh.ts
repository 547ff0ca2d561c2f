import type { Component } from "../component/component";
import type { AnyGeometry } from "../geometry/geometry";
import { PhongMaterial, type PhongMaterialConfig } from "../materials/phong-material";
import { Mesh, type MeshConfig } from "../objects/mesh";

/** An unlit mesh that marks something out, and is no part of picks, clips, shadows or boundaries. */
export function guideMesh(owner: Component, geometry: AnyGeometry, look: PhongMaterialConfig, cfg?: MeshConfig): Mesh {
  const material = new PhongMaterial(owner, { unlit: true, ...look });
  const aloof = { pickable: false, clippable: false, collidable: false, castShadow: false, receiveShadow: false };
  return new Mesh(owner, { geometry, material, ...aloof, ...cfg });
}
