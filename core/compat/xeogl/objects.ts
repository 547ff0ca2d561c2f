import { CameraFollowAnimation } from "../../animation/camera-follow-animation";
import { Component } from "../../component/component";
import { isList } from "../../component/kinds";
import { check, instanceOf } from "../../component/property";
import { findType } from "../../component/registry";
import { Geometry } from "../../geometry/geometry";
import { buildNormals } from "../../math/vertices";
import { BuildableModel } from "../../objects/buildable-model";
import { Mesh } from "../../objects/mesh";
import { Model } from "../../objects/model";
import { Scene } from "../../scene/scene";
import { SceneObject } from "../../objects/scene-object";
import { Boundary3D, boundaryOf } from "./boundary";
import { useCamera } from "./camera";
import { setList } from "./lists";
import { addMembers, addMethodSpellings, addSpellings, afterInit, wrap } from "./patch";

/** An Entity's `camera`, `lights` and `clips` are those of its scene. */
function addEntityOptions(): void {
  const setters = {
    camera: useCamera,
    lights: (scene: Scene, given: unknown) => setList(scene, "lights", given),
    clips: (scene: Scene, given: unknown) => setList(scene, "clips", given),
  };
  for (const [name, set] of Object.entries(setters)) {
    addMembers(Mesh, {
      get [name]() {
        return Reflect.get((this as Mesh).scene, name);
      },
      set [name](given: unknown) {
        const { scene } = this as Mesh;
        if (given && given !== Reflect.get(scene, name)) set(scene, given);
      },
    });
  }
  afterInit(Mesh, (mesh, { camera, lights, clips }) => {
    if (camera ?? lights ?? clips) Object.assign(mesh, { camera, lights, clips });
  });
  addSpellings(Mesh, { selectMaterial: "selectedMaterial" });
}

function addBoundaries(): void {
  for (const type of [SceneObject, Scene] as { prototype: Component }[]) {
    addMembers(type, {
      get worldBoundary() {
        return boundaryOf(this as Component);
      },
    });
  }
  addMembers(Geometry, {
    get localBoundary() {
      return boundaryOf(this as Geometry);
    },
  });
  addMembers(Mesh, {
    get localBoundary() {
      return boundaryOf((this as Mesh).geometry);
    },
  });
  addSpellings(CameraFollowAnimation, { worldBoundary: "target" });
  addMembers(CameraFollowAnimation, {
    get worldBoundary(): Boundary3D {
      const { target, scene } = this as CameraFollowAnimation;
      return target instanceof Boundary3D ? target : boundaryOf(target ?? scene);
    },
    set worldBoundary(given: unknown) {
      Reflect.set(this, "target", given ?? boundaryOf((this as CameraFollowAnimation).scene));
    },
  });
}

function addModelMembers(): void {
  const aComponent = instanceOf(() => Component);
  wrap(Model, "add", (model, add, given) => {
    const isType = typeof given === "function" || (typeof given === "string" && !model.scene._find(given));
    const type = isType && (typeof given === "string" ? findType(given) : given);
    return add(type ? (model.create(type as never) as Component) : given);
  });
  for (const name of ["_admit", "_disown"] as const) {
    wrap(Model, name, (model, change, owned) => {
      change(owned);
      model._events?.emit("updated", true);
    });
  }
  addMembers(Model, {
    /** What the subclasses of xeogl's users call: like `add`, but an object keeps its place in the tree. */
    _addComponent(this: Model, given: unknown) {
      const added = check(this, "component", aComponent, given);
      if (!added || added._owner === this) return added;
      this._own(added);
      this._admit(added);
      return added;
    },
  });
  addMethodSpellings(BuildableModel, {
    ...{ asset: "createAsset", geometry: "setGeometry", material: "setMaterial", entity: "createMesh" },
    ...{ pos: "setPosition", angles: "setRotation", axis: "setRotationAxis", mesh: "createMesh" },
  });
}

function addGeometryOptions(): void {
  // These two said how xeogl was to store the arrays. They read back as given, and storage is the same either way.
  Object.assign(Geometry.prototype, { quantized: false, combined: false, kdtree: null });
  afterInit(Geometry, (geometry, { quantized, combined, autoVertexNormals, autoNormals, normals }) => {
    if (quantized || combined) Object.assign(geometry, { quantized: Boolean(quantized), combined: Boolean(combined) });
    if (!(autoVertexNormals || autoNormals) || (isList(normals) && normals.length > 0)) return;
    const smooth = (): void => {
      const { topology, positions, indices } = geometry._shape;
      if (topology === "triangles" && indices.length > 0) geometry.normals = buildNormals(positions, indices);
    };
    smooth();
    geometry.on("boundary", smooth);
  });
}

export function addOlderObjects(): void {
  addEntityOptions();
  addBoundaries();
  addModelMembers();
  addGeometryOptions();
}
