import { partOf } from "cutaway";
import type { Command } from "../ui/commands";
import { byId } from "../ui/dom";
import type { Workspace } from "../workspace";
import { addsToSelection } from "./pointing";

/** One drag selects every part that shows in a rectangle. A layer over the canvas keeps that drag from the camera. */
export function boxSelect(workspace: Workspace): Command {
  const { scene, selection } = workspace;
  const [layer, box] = [byId("box-layer"), byId("box")];
  workspace.on("tool", () => {
    layer.hidden = workspace.tool !== "box";
    layer.onpointermove = layer.onpointerup = null;
    box.hidden = true;
  });

  layer.onpointercancel = () => workspace.use("select");
  layer.onpointerdown = (press) => {
    const { offsetX: x, offsetY: y } = press;
    layer.setPointerCapture(press.pointerId);
    layer.onpointermove = ({ offsetX, offsetY }) => {
      box.hidden = false;
      box.style.inset = `${Math.min(y, offsetY)}px auto auto ${Math.min(x, offsetX)}px`;
      box.style.width = `${Math.abs(offsetX - x)}px`;
      box.style.height = `${Math.abs(offsetY - y)}px`;
    };
    layer.onpointerup = async (release) => {
      const picking = scene.pickRect([x, y, release.offsetX, release.offsetY]);
      workspace.use("select");
      const parts = (await picking).map(partOf);
      selection.set(addsToSelection(release) ? [...selection.objects, ...parts] : parts);
    };
  };
  return { label: "Box select", icon: "box", caption: "Select", key: "B", ...workspace.switchFor("box") };
}
