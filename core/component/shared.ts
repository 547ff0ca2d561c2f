import type { Component } from "./component";

interface Share {
  component: Component;
  key: string;
  users: number;
}

/** The components of a scene that `create` shares by instance ID, each with a count of those who asked for it. */
export class SharedComponents {
  private readonly byKey = new Map<string, Share>();
  private readonly byComponent = new Map<Component, Share>();

  take(key: string, make: () => Component): Component {
    let share = this.byKey.get(key);
    if (!share) {
      const made = (share = { component: make(), key, users: 0 });
      this.byKey.set(key, made);
      this.byComponent.set(made.component, made);
      made.component.on("destroyed", () => {
        this.byKey.delete(key);
        this.byComponent.delete(made.component);
      });
    }
    share.users++;
    return share.component;
  }

  /** Returns whether the component was a shared one. */
  put(component: Component): boolean {
    const share = this.byComponent.get(component);
    if (share && --share.users === 0) component.destroy();
    return share !== undefined;
  }
}
