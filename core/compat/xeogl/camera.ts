/** In xeogl's older releases a Camera pairs a `view` with a `project`, and an Entity names its Camera. */
import { Camera, type ProjectionName } from "../../camera/camera";
import type { Perspective } from "../../camera/projections";
import type { Component } from "../../component/component";
import { check, declarationsOf, instanceOf, peek } from "../../component/property";
import { component } from "../../component/registry";
import type { Scene } from "../../scene/scene";
import { Transform } from "../../objects/transform";
import { addMembers, addMethodSpellings, addSpellings, afterInit } from "./patch";

/** An eye, a look and an up. As the `view` of a Camera, it moves that and moves with it. */
@component("Lookat")
export class Lookat extends Camera {}

const PROJECTIONS = ["perspective", "ortho", "frustum", "customProjection"] as const;
const POSE = ["eye", "look", "up", "gimbalLock"];

/** For each follower: what it follows, and the function that ends that. */
const links = new WeakMap<Component, Record<string, { source: Component; end(): void } | undefined>>();

/** Copies properties to a follower, and from then on copies each change of either to the other. */
function link(follower: Component, role: string, source: Component, names: string[]): void {
  const roles = links.get(follower) ?? {};
  roles[role]?.end();
  links.set(follower, roles);
  if (source === follower) return;
  let isCopying = true;
  const copyTo = (target: Component, name: string) => (value: unknown) => {
    if (isCopying) return;
    isCopying = true;
    Reflect.set(target, name, value);
    isCopying = false;
  };
  const end = (): void => {
    // Handles are unique over all components.
    for (const id of ids) for (const each of [source, follower]) each.off(id);
    roles[role] = undefined;
  };
  const ids = names.flatMap((name) => [
    source.on(name, copyTo(follower, name)),
    follower.on(name, copyTo(source, name)),
  ]);
  ids.push(source.on("destroyed", end), follower.on("destroyed", end));
  roles[role] = { source, end };
  // A far plane that has not been set goes on following the scene.
  const valueOf = (name: string): unknown =>
    name === "far" ? peek(source as Perspective, name) : Reflect.get(source, name);
  for (const name of names) Reflect.set(follower, name, valueOf(name));
  isCopying = false;
}

function linkProjection(camera: Camera, name: ProjectionName, source: Transform): void {
  const common = declarationsOf(Transform.prototype);
  const own = [...declarationsOf(Object.getPrototypeOf(camera[name])).keys()].filter((each) => !common.has(each));
  link(camera[name], "project", source, own.length > 0 ? own : ["matrix"]);
}

/** Has a scene's camera follow another. */
export function useCamera(scene: Scene, given: unknown): void {
  const camera = check(
    scene,
    "camera",
    instanceOf(() => Camera),
    given,
  );
  if (!camera || links.get(scene.camera)?.camera?.source === camera) return;
  link(scene.camera, "camera", camera, [...POSE, "projection", "deviceMatrix", "worldAxis", "constrainPitch"]);
  for (const name of PROJECTIONS) linkProjection(scene.camera, name, camera[name]);
}

export function addOlderCamera(): void {
  const aLookat = instanceOf(() => Lookat);
  const aTransform = instanceOf((): typeof Transform => Transform);
  addMembers(Camera, {
    get view(): Component {
      return links.get(this as Camera)?.view?.source ?? (this as Camera);
    },
    set view(given: unknown) {
      const camera = this as Camera;
      const view = given && given !== camera ? check(camera, "view", aLookat, given) : camera;
      if (view) link(camera, "view", view, POSE);
    },
    get project(): Component {
      const camera = this as Camera;
      return camera[camera.projection];
    },
    set project(given: unknown) {
      const camera = this as Camera;
      const project = check(camera, "project", aTransform, given ?? camera.perspective);
      if (!project) return;
      const name = PROJECTIONS.find((each) => project instanceof camera[each].constructor) ?? "customProjection";
      linkProjection(camera, name, project);
      camera.projection = name;
    },
  });
  afterInit(Camera, (camera, { view, project }) => Object.assign(camera, view && { view }, project && { project }));
  addSpellings(Camera, { gimbalLockY: "gimbalLock" });
  addMethodSpellings(Camera, {
    ...{ rotateEyeY: "orbitYaw", rotateEyeX: "orbitPitch" },
    ...{ rotateLookY: "yaw", rotateLookX: "pitch" },
  });
}
