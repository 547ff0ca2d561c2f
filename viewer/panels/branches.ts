/** What the object tree lists below each of its rows. Long lists make their objects only as they are read. */
import { type Model, type ObjectList, type SceneObject, TiledModel } from "cutaway";
import { groupAll, joinLists } from "../finding/across-models";
import { classLabel, isContainer } from "../finding/classes";
import { isListed } from "../objects";

/** A row that stands for the objects that share a storey or a class. */
export class Category {
  /** @param targets What selecting or hiding it acts on. */
  constructor(
    readonly label: string,
    readonly objects: ObjectList,
    readonly open: () => Promise<Items> = async () => objects,
    readonly targets: () => Iterable<SceneObject> = () => objects,
  ) {}

  /** A storey is among its own objects, and is not counted. */
  get count(): number {
    const targets = this.targets();
    return this.objects.length - (Array.isArray(targets) ? targets.length : 0);
  }
}

export type Item = SceneObject | Category;
export type Items = readonly Item[] | ObjectList;
export type Grouping = "model" | "storey" | "class";

/** Up to this many children are simply made. */
const FEW = 1000;

export function hasChildren(object: SceneObject): boolean {
  return object.numChildren > FEW || object.children.some(isListed);
}

export async function childrenOf(object: SceneObject, models: readonly Model[]): Promise<Items> {
  const model = models.find((each) => each === object || each === object.model);
  return model && object.numChildren > FEW ? model.list({ parent: object }) : object.children.filter(isListed);
}

/** @param where Narrows it to one storey, or to what lies in none, and then leaves out the places that hold it all. */
async function byClass(models: readonly Model[], where?: { Storey: string | null }): Promise<Category[]> {
  const groups = await groupAll(models, "Class", { where });
  return groups
    .filter(({ value }) => !where || !isContainer(String(value)))
    .map(({ value, objects }) => new Category(value === null ? "No class" : classLabel(String(value)), objects));
}

/** From the lowest up. Storeys of one name, in several buildings or models, are one. */
async function byStorey(models: readonly Model[]): Promise<Category[]> {
  const storeys = (await Promise.all(models.map((model) => model.query({ type: "IfcBuildingStorey" })))).flat();
  const named = new Map<string | null, { members: SceneObject[]; elevation: number }>();
  for (const storey of storeys) {
    if (!named.get(storey.name)?.members.push(storey)) {
      const elevation = (await storey.model?.getProperties(storey))?.attributes.Elevation;
      named.set(storey.name, {
        members: [storey],
        elevation: typeof elevation === "number" ? elevation : storey.aabb[1],
      });
    }
  }
  const groups = await groupAll(models, "Storey", {});
  const heightOf = (name: unknown): number => named.get(name as string)?.elevation ?? Number.MAX_VALUE;
  const categories = groups
    .filter(({ value }) => value !== null)
    .sort((a, b) => heightOf(a.value) - heightOf(b.value))
    .map(({ value, objects }) => {
      const Storey = String(value);
      return new Category(
        Storey,
        objects,
        () => byClass(models, { Storey }),
        () => named.get(Storey)?.members ?? objects,
      );
    });
  const rest = await byClass(models, { Storey: null });
  if (rest.length > 0)
    categories.push(new Category("No storey", joinLists(rest.map((each) => each.objects)), async () => rest));
  return categories;
}

export async function rootsOf(models: readonly Model[], grouping: Grouping): Promise<Items> {
  // A large converted model shows before its objects are listed.
  await Promise.all(models.map((model) => model instanceof TiledModel && model.whenLoaded()));
  return grouping === "model" ? models : grouping === "storey" ? byStorey(models) : byClass(models);
}
