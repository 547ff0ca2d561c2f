import { openArchive } from "../archives/open-archive";
import { archiveKindOf } from "../archives/signatures";
import type { LoadContext } from "../load-context";
import { quote } from "../parts/scanner";
import { segmentsOf, unescapePath } from "../paths";
import type { StoredFile } from "../stored-file";
import { type ModelPart, type ObjectData, type Placement, parseModel } from "./parse-model";
import { type Visitor, readXml } from "./xml";

const RELATIONSHIPS = new Set(["http://schemas.openxmlformats.org/package/2006/relationships"]);
const USUAL_ROOT = "3D/3dmodel.model";

/** The names of a package's parts are the same in any letter case, and with or without percent-encoding. */
const keyOf = (path: string): string => segmentsOf(unescapePath(path)).join("/").toLowerCase();

/** The parts of a 3MF file. All that it refers to is looked for among them, and nothing is fetched. */
export class Package {
  private readonly models = new Map<string, ModelPart>();
  /** Of all the .model parts, and of those that have been parsed. */
  private modelBytes = 0;
  private parsedBytes = 0;

  private constructor(
    private readonly context: LoadContext,
    private readonly files: Map<string, StoredFile>,
  ) {
    for (const [path, { size }] of files) if (path.endsWith(".model")) this.modelBytes += size;
  }

  static async open(context: LoadContext): Promise<Package> {
    const { bytes } = context.file;
    if (archiveKindOf(bytes) !== "zip") throw new Error("it is not a ZIP archive, as a 3MF file is; export it again");
    const files = await openArchive(context, bytes);
    return new Package(context, new Map([...files].map(([path, file]) => [keyOf(path), file])));
  }

  async read(path: string): Promise<Uint8Array | undefined> {
    return this.files.get(keyOf(path))?.read();
  }

  /** The part that has the build. */
  async root(): Promise<ModelPart> {
    const path = "_rels/.rels";
    const bytes = await this.read(path);
    let target: string | undefined;
    const relationship: Visitor = (_, { Type, Target }) => void (Type?.endsWith("/3dmodel") && (target ??= Target));
    if (bytes) await readXml(this.context, { path, bytes }, RELATIONSHIPS, () => relationship);
    return this.model(target ?? USUAL_ROOT);
  }

  /** The object that an item or a component in the part `from` places. */
  async objectOf({ objectId, path }: Placement, from: ModelPart): Promise<ObjectData> {
    const part = path ? await this.model(path) : from;
    const object = part.objects.get(objectId);
    if (!object)
      throw new Error(`${from.path} places object ${objectId}, which ${path ? part.path : "it"} does not have`);
    return object;
  }

  /** Parsing takes half of the progress. */
  private async model(path: string): Promise<ModelPart> {
    const known = this.models.get(keyOf(path));
    if (known) return known;
    const bytes = await this.read(path);
    if (!bytes) throw new Error(`its part ${quote(path)} is missing; export the file again`);
    const part = await parseModel(this.context, { path: segmentsOf(path).join("/"), bytes }, (share) => {
      const done = this.parsedBytes + share * bytes.length;
      this.context.progress(done, Math.max(this.modelBytes, this.parsedBytes + bytes.length) * 2);
    });
    this.parsedBytes += bytes.length;
    this.models.set(keyOf(path), part);
    return part;
  }
}
