import { component } from "../component/registry";
import { SceneObject, type SceneObjectConfig } from "./scene-object";

/**
 * An object that draws nothing itself, and moves, hides or marks its children as one. Destroying it destroys them.
 *
 * ```ts
 * const table = new Group(scene, { children: [top, ...legs] });
 * table.ghosted = true;
 * ```
 */
@component("Group")
export class Group<Config extends SceneObjectConfig = SceneObjectConfig> extends SceneObject<Config> {}
