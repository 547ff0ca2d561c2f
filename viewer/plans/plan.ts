import { Clip, type SavedView, SectionBox, type Storey, listStoreys, math } from "cutaway";
import { FIRST_VIEW } from "../opening";
import { refresh } from "../ui/commands";
import { announce, showMessage } from "../ui/notices";
import type { Workspace } from "../workspace";

const CLIP_ID = "plan";
const CAP_COLOR = [0.012, 0.014, 0.018];
const FROM_ABOVE = [0, 1, 0];
/** In pixels: the toolbar with one tray above it. */
const DOCK_HEIGHT = 110;

/** What a plan has put aside, to be given back when it is left. */
interface Visit {
  /** Null where the plan came with a saved view. */
  camera: SavedView["camera"] | null;
  /** The IDs of the user's own cuts, which would take parts of the plan away. */
  paused: string[];
}

/** The storeys of what is open, and the plan of one. A plan is a Clip, so saved views and undo know of it. */
export class Plan {
  storeys: Storey[] = [];
  private visit: Visit | null = null;
  private listings = 0;

  constructor(private readonly workspace: Workspace) {
    workspace.history.track<Visit | null>({
      save: () => this.visit,
      restore: (visit) => {
        if (visit) this.lookDown();
        else this.lookBack();
        this.visit = visit;
      },
    });
    workspace.on("cleared", () => {
      if (this.visit?.camera) workspace.scene.camera.projection = this.visit.camera.projection;
      this.clip?.destroy();
      this.visit = null;
      this.storeys = [];
    });
    workspace.on("view", () => (this.visit = this.clip ? (this.visit ?? { camera: null, paused: [] }) : null));
    // Its handle would otherwise move a plane that cuts nothing.
    workspace.on("tool", () => workspace.tool === "section" && this.resumeCuts());
    workspace.on("models", () => void this.list());
  }

  get clip(): Clip | undefined {
    return this.workspace.scene.clips[CLIP_ID];
  }

  /** The storey that the cut passes through. The Section tool can move it. */
  get storey(): Storey | undefined {
    const { clip } = this;
    if (!clip?.active || math.normalizeVec3(clip.dir, math.vec3())[1] < 0.999) return undefined;
    const isAt = ({ plan }: Storey): boolean => plan.pos[1] === clip.pos[1];
    return this.storeys.find(isAt) ?? this.storeys.findLast(({ elevation }) => elevation < clip.pos[1]);
  }

  /** Whether the camera looks straight down, with no perspective. */
  get isSeenFromAbove(): boolean {
    const { projection, viewMatrix } = this.workspace.scene.camera;
    return projection === "ortho" && viewMatrix[6] > 0.999;
  }

  show({ name, plan: { pos, dir } }: Storey): void {
    const { scene, history } = this.workspace;
    // From one storey to the next, the same corner of the building stays in view.
    const keepsView = this.clip && this.isSeenFromAbove;
    if (!this.clip || !this.visit) {
      const others = Object.values(scene.clips).filter(({ active, id }) => active && id !== CLIP_ID);
      const cuts = [...new Set(others.map((clip) => (clip.owner instanceof SectionBox ? clip.owner : clip)))];
      this.visit = { camera: scene.saveView(["camera"]).camera ?? null, paused: cuts.map(({ id }) => id) };
      for (const cut of cuts) cut.active = false;
    }
    const [x, , z] = scene.center;
    const cut = { pos: [x, pos[1], z], dir, active: true, cap: true, capColor: CAP_COLOR };
    Object.assign(this.clip ?? new Clip(scene, { id: CLIP_ID }), cut);
    if (!keepsView) this.lookDown();
    if (this.workspace.tool === "section") this.workspace.use("select");
    this.workspace.changed("view");
    history.commit(`show the plan of ${name}`);
    announce(`Plan of ${name}`);
  }

  leave(): void {
    this.clip?.destroy();
    this.resumeCuts();
    this.lookBack();
    this.visit = null;
    this.workspace.changed("view");
    this.workspace.history.commit("leave the plan");
    announce("Left the plan");
  }

  private resumeCuts(): void {
    if (!this.visit?.paused.length) return;
    for (const cut of this.visit.paused.map((id) => this.workspace.scene.components[id]))
      if (cut instanceof Clip || cut instanceof SectionBox) cut.active = true;
    this.visit = { ...this.visit, paused: [] };
  }

  private lookDown(): void {
    const { scene, studio, control, models } = this.workspace;
    // The lens is what says that the user is walking.
    if (control.walking) scene.camera.perspective.fov = 35;
    scene.camera.projection = "ortho";
    const building = this.storeys.flatMap(({ objects }) => objects).filter(({ numChildren }) => numChildren > 0);
    studio.show(building.length > 0 ? building : models, { from: FROM_ABOVE, duration: 0 });
    // The plan goes into the middle of what the toolbar and the tray leave free.
    const { camera } = scene;
    const height = scene.canvas.boundary[3];
    const covered = Math.min(DOCK_HEIGHT / height, 0.3);
    camera.ortho.scale /= 1 - covered;
    const shift = [0, 0, covered / camera.projMatrix[5]];
    const [eye, look] = [camera.eye, camera.look].map((point) => math.addVec3(point, shift, math.vec3()));
    Object.assign(camera, { eye, look });
  }

  private lookBack(): void {
    const { scene, studio, models } = this.workspace;
    studio.stop();
    const camera = this.visit?.camera;
    if (camera) return void scene.restoreView({ ...scene.saveView(["camera"]), camera });
    scene.camera.projection = "perspective";
    studio.show(models, { from: FIRST_VIEW, duration: 0 });
  }

  private async list(): Promise<void> {
    const listing = ++this.listings;
    try {
      const storeys = await listStoreys(this.workspace.scene);
      if (listing !== this.listings) return;
      this.storeys = storeys;
      if (storeys.length === 0 && this.clip) this.leave();
      refresh();
    } catch (error) {
      if (listing === this.listings) showMessage(`The storeys cannot be listed: ${(error as Error).message}`, "status");
    }
  }
}
