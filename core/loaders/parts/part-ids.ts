import type { Model } from "../../objects/model";

/** Gives a function that turns a name in a file into a free ID: "model#name", or else "model#name~2" and so on. */
export function partIds(model: Model): (name: string | number) => string {
  const repeats = new Map<string, number>();
  return (name) => {
    const wanted = `${model.id}#${name}`;
    let id = wanted;
    while (model.scene._find(id)) {
      const count = (repeats.get(wanted) ?? 1) + 1;
      repeats.set(wanted, count);
      id = `${wanted}~${count}`;
    }
    return id;
  };
}
