import { math } from "cutaway";
import { flyTo } from "./navigation";
import { FIRST_VIEW } from "./opening";
import { button } from "./ui/commands";
import { byId, el } from "./ui/dom";
import type { Workspace } from "./workspace";

/** Each face's outward direction, and the direction in which its name stands upright. */
const FACES: [name: string, normal: number[], up: number[]][] = [
  ["Front", [0, 0, 1], [0, 1, 0]],
  ["Right", [1, 0, 0], [0, 1, 0]],
  ["Back", [0, 0, -1], [0, 1, 0]],
  ["Left", [-1, 0, 0], [0, 1, 0]],
  ["Top", [0, 1, 0], [0, 0, -1]],
  ["Bottom", [0, -1, 0], [0, 0, 1]],
];

/** The CSS transform that takes right, up and back to three directions. In CSS, Y points down. */
function cssRotation(...axes: number[][]): string {
  const columns = axes.map(([x, y, z], i) => [x, -y, z, 0].map((value) => (i === 1 ? -value : value)));
  return `matrix3d(${columns.flat().join()},0,0,0,1)`;
}

/** A cube that turns with the camera. A click on a face, an edge or a corner looks at the model from there. */
export function showViewCube(workspace: Workspace): void {
  const { camera } = workspace.scene;
  // The Views menu and the number keys do the same for the keyboard.
  const cube = el("div", { className: "cube", ariaHidden: "true" });
  /** An edge is made of two zones, and a corner of three. */
  const zones = new Map<HTMLElement, string>();
  const light = (from?: string): void => zones.forEach((own, zone) => zone.classList.toggle("lit", own === from));

  for (const [name, normal, up] of FACES) {
    const right = Array.from(math.cross3Vec3(up, normal, [0, 0, 0]));
    const face = cube.appendChild(el("div", { className: `face ${name.toLowerCase()}` }));
    face.style.transform = `${cssRotation(right, up, normal)} translateZ(calc(var(--side) / 2))`;
    for (const row of [1, 0, -1]) {
      for (const column of [-1, 0, 1]) {
        const from = normal.map((x, i) => x + column * right[i] + row * up[i]);
        const zone = face.appendChild(el("div", {}, !row && !column && name));
        zones.set(zone, from.join());
        zone.onclick = () => flyTo(workspace, workspace.models, from);
        zone.onpointerenter = () => light(from.join());
        zone.onpointerleave = () => light();
      }
    }
  }

  const turn = (): void => {
    const matrix = Array.from(camera.viewMatrix);
    cube.style.transform = cssRotation(...[0, 4, 8].map((at) => matrix.slice(at, at + 3)));
  };
  workspace.scene.on("rendered", turn);
  const home = button({ label: "Home view", icon: "home", run: () => flyTo(workspace, workspace.models, FIRST_VIEW) });
  const corner = byId("view-cube");
  corner.append(cube, home);
  workspace.on("models", () => (corner.hidden = workspace.models.length === 0));
}
