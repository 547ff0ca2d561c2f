import { type Model, TiledModel } from "cutaway";
import type { ConvertInput } from "cutaway/convert";
import { download } from "../files";
import { type ModelRequest, type Opener, READING } from "../opening";
import type { Command } from "../ui/commands";
import { announce, showMessage, showProgress } from "../ui/notices";
import type { Workspace } from "../workspace";
import type { CachedLoader } from "./cached-loader";
import { type Conversion, convertInWorker } from "./conversion";
import { packBlob, repack } from "./repack";

type OnProgress = (fraction: number) => void;
type Saved = Pick<Conversion, "archive" | "warnings">;

/** Saves the open models as one converted model, as their files have them: a view is saved apart. */
export function saveArchiveCommand(workspace: Workspace, opener: Opener, cached: CachedLoader): Command {
  /** Undefined for the sample building, which has no file. */
  function inputOf(model: Model): (ModelRequest & ConvertInput) | undefined {
    const request = opener.requestOf(model);
    if (!request) return undefined;
    const source = typeof request.source === "string" ? new URL(request.source, location.href).href : request.source;
    return { ...request, ...READING, source, unit: model.unit, upAxis: model.upAxis };
  }

  async function archiveOf(models: Model[], signal: AbortSignal, onProgress: OnProgress): Promise<Saved> {
    const inputs = models.map(inputOf);
    const [[first], [input]] = [models, inputs];
    if (models.length === 1 && input && first.unit === "m" && first.upAxis === "y") {
      const known = cached.conversions.get(first);
      if (known) return known;
      if (first instanceof TiledModel) return { archive: await repack(input, signal, onProgress), warnings: [] };
    }
    if (inputs.every((each) => each !== undefined)) return convertInWorker(inputs, signal, onProgress);
    // A model cannot go to a worker.
    const { convert } = await import("cutaway/convert");
    const { files, warnings } = await convert(
      models.map((model, i) => inputs[i] ?? model),
      { signal, onProgress: ({ fraction }) => onProgress(fraction) },
    );
    return { archive: await packBlob(files), warnings };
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
        const { archive, warnings } = await archiveOf([...workspace.models], controller.signal, onProgress);
        download(name, archive);
        for (const warning of warnings) showMessage(warning, "status");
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
