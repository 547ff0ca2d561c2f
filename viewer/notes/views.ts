/** A note's viewpoints, to and from the viewer. */
import { type BCFTopic, type BCFViewpoint, applyViewpoint, captureViewpoint } from "cutaway";
import { takeScreenshot } from "../screenshot";
import { counted } from "../ui/dom";
import { showMessage } from "../ui/notices";
import type { Workspace } from "../workspace";

/** BCF's limit for a snapshot's longer side, in pixels. */
const LONGEST_SIDE = 1500;

/** The snapshot is the viewer's own, which has the measurements in it. */
export async function takeView(
  workspace: Workspace,
  files: BCFTopic["files"],
  pin?: ArrayLike<number>,
): Promise<BCFViewpoint> {
  const { scene, studio } = workspace;
  studio.stop();
  const viewpoint = await captureViewpoint(scene, { files, pin, snapshot: false });
  const [, , across, down] = scene.canvas.boundary;
  const width = Math.floor(across * Math.min(devicePixelRatio, LONGEST_SIDE / Math.max(across, down)));
  const picture = await takeScreenshot(workspace, { width });
  return { ...viewpoint, snapshot: new Uint8Array(await picture.arrayBuffer()) };
}

export async function showView(
  workspace: Workspace,
  { files = [] }: BCFTopic,
  viewpoint?: BCFViewpoint,
): Promise<void> {
  const { scene, selection, studio, models } = workspace;
  // One with no camera is a picture and no more.
  if (!(viewpoint?.perspectiveCamera ?? viewpoint?.orthogonalCamera) || models.length === 0) return;
  studio.stop();
  selection.set([]);
  const applied = await applyViewpoint(scene, viewpoint as BCFViewpoint, { files });
  const { selected, unghosted, missing } = applied;
  scene.setPickable(models, unghosted.length === 0);
  scene.setPickable(unghosted, true);
  selection.set(selected);
  workspace.changed("view");
  workspace.history.commit("show the note's view");
  if (missing.length === 0) return;
  const names = files.flatMap(({ name }) => name ?? []).join(", ");
  showMessage(
    `The open models lack ${counted(missing.length, "part")} that this note names.${names && ` It was made on ${names}.`}`,
    "status",
  );
}
