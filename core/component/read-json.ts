import type { Component, ComponentConfig, TypedConfig } from "./component";

/** Of the stored format. Raise it only with a reader for all earlier ones: test/component/scene-1.json must open. */
export const JSON_VERSION = 1;

/** How a saved component refers to its scene, whatever that is called. */
export const SCENE_ID = "default.scene";

/**
 * Makes the `components` of a config. While it is at work, an ID first names an entry of the list, which is then made
 * at once: so the order of the list is free, and references hold even where an ID is taken and has to change.
 */
export class JsonReader {
  private readonly byId = new Map<string, ComponentConfig>();
  private readonly made = new Map<ComponentConfig, Component | undefined>();
  private readonly outer: JsonReader | undefined;

  constructor(
    private readonly holder: Component,
    config: ComponentConfig,
    private readonly entries: readonly TypedConfig[],
  ) {
    this.outer = holder.scene._reader;
    this.made.set(config, holder);
    // Of two that have one ID, the first keeps it.
    for (const entry of [config, ...entries].reverse())
      if (entry?.id !== undefined) this.byId.set(`${entry.id}`, entry);
  }

  static checkVersion({ version = JSON_VERSION }: ComponentConfig): void {
    if (version <= JSON_VERSION) return;
    throw new Error(`Cannot open JSON of version ${version}: this release reads up to ${JSON_VERSION}. Update Cutaway`);
  }

  find(id: string | number): Component | undefined {
    const entry = this.byId.get(`${id}`);
    return entry ? this.make(entry) : this.outer?.find(id);
  }

  /** Runs the holder's own setting up, which may refer to entries, and then makes the rest. */
  read(setUp: () => void, awaited?: unknown): void {
    const { scene } = this.holder;
    const previous = scene._reader;
    scene._reader = this;
    try {
      setUp();
      const due = this.entries.filter((entry) => entry?.after === awaited);
      for (const entry of due) this.make(entry);
      for (const entry of due) this.giveOwner(entry);
      if (awaited !== undefined) return;
      for (const id of new Set(this.entries.map((entry) => entry?.after))) if (id !== undefined) this.await(id);
    } finally {
      scene._reader = previous;
    }
  }

  private await(id: unknown): void {
    const model = this.holder.scene._find(`${id}`);
    if (model) model.once("loaded", () => this.read(() => {}, id));
    else this.holder.error(`components wait for the model "${id}", which is not in the scene`);
  }

  private make(entry: ComponentConfig): Component | undefined {
    if (this.made.has(entry)) return this.made.get(entry);
    this.made.set(entry, undefined);
    if (typeof entry !== "object" || !entry)
      return void this.holder.error(`components must hold configs, not ${entry}`);
    const component = this.holder.scene.create(entry as TypedConfig);
    this.made.set(entry, component);
    return component;
  }

  /** Afterwards, since a component may need one that it owns in order to be made. */
  private giveOwner(entry: TypedConfig): void {
    const component = this.made.get(entry);
    if (!component || entry.owner === null) return;
    const owner = entry.owner === undefined ? this.holder : component.scene._find(`${entry.owner}`);
    if (owner === component.scene || component.destroyed) return;
    let above = owner ?? null;
    while (above && above !== component) above = above._owner;
    if (!owner || above) return component.error(`owner "${entry.owner}" is not in the scene, or is owned by it`);
    owner._own(component);
    owner._asModel?._admit(component);
  }
}
