import type { Opener } from "../opening";
import { menus } from "../ui/menus";
import { showMessage } from "../ui/notices";
import type { Workspace } from "../workspace";
import { CachedLoader } from "./cached-loader";
import { saveArchiveCommand } from "./save-archive";

/** Adds the cache of large models, and saving as a .3tz. */
export function addConvertedModels(workspace: Workspace, opener: Opener): void {
  const cached = new CachedLoader(workspace);
  opener.loader = cached.loader;
  menus.save.add(saveArchiveCommand(workspace, opener, cached));
  menus.open.add({
    label: "Clear the cache",
    icon: "trash",
    async run() {
      const bytes = await cached.clear().catch((cause: Error) => {
        throw new Error(`The cache could not be cleared (${cause.message}); clear this site's data in the browser`);
      });
      const megabytes = Math.max(0.1, bytes / 1e6).toFixed(1);
      showMessage(bytes > 0 ? `Cleared ${megabytes} MB of cached models` : "The cache is empty", "status");
    },
  });
}
