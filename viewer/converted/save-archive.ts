import { type Model, TiledModel } from "cutaway";
import type { ConvertInput } from "cutaway/convert";
import { download } from "../files";
import { type ModelRequest, type Opener, READING } from "../opening";
import type { Command } from "../ui/commands";
import { announce, showMessage, showProgress } from "../ui/notices";
import type { Workspace } from "../workspace";
import type { CachedLoader } from "./cached-loader";
import { convertInWorker } from "./conversion";
import { repack } from "./repack";

type OnProgress = (fraction: number) => void;

/** Saves the open models as one converted model, as their files have them: a view is saved apart. */
export function saveArchiveCommand(workspace: Workspace, opener: Opener, cached: CachedLoader): Command {
  function requestOf(model: Model): ModelRequest {
    const request = opener.requestOf(model);
    if (!request) throw new Error(`${model.name} has no file to convert; remove it, or open one in its place`);
    const { source, main } = request;
    return { source: typeof source === "string" ? new URL(source, location.href).href : source, main };
  }

  /** Whether its own file is 3D Tiles, and not just its copy in the cache. */
  const isStreamed = (model: Model): boolean => model instanceof TiledModel && !cached.conversions.has(model);

  function inputOf(model: Model): ConvertInput {
    if (isStreamed(model)) {
      throw new Error(`${model.name} is converted already, and cannot be joined with others; open its source instead`);
    }
    return { ...requestOf(model), ...READING };
  }

  async function archiveOf(models: Model[], signal: AbortSignal, onProgress: OnProgress): Promise<Blob> {
    const only = models.length === 1 ? models[0] : undefined;
    if (only && isStreamed(only)) return repack(requestOf(only), signal, onProgress);
    const known = only && cached.conversions.get(only);
    const { archive, warnings } = known ?? (await convertInWorker(models.map(inputOf), signal, onProgress));
    for (const warning of warnings) showMessage(warning, "status");
    return archive;
  }

  let isSaving = false;
  return {
    label: "Save as .3tz",
    icon: "download",
    isEnabled: () => !isSaving && workspace.models.length > 0,
    async run() {
      const name = `${workspace.fileStem}.3tz`;
      const controller = new AbortController();
      const progress = showProgress(() => controller.abort());
      const onProgress: OnProgress = (fraction) => progress.update(`Saving ${name}`, fraction);
      isSaving = true;
      try {
        onProgress(0);
        download(name, await archiveOf([...workspace.models], controller.signal, onProgress));
        announce(`Saved ${name}`);
      } catch (cause) {
        if (!controller.signal.aborted)
          throw new Error(`${name} was not saved: ${(cause as Error).message}`, { cause });
      } finally {
        isSaving = false;
        progress.close();
      }
    },
  };
}
