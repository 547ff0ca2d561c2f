import { browserName, openStage } from "../harness/index.js";

/** WebKit's driver releases no button but the left, and turns the wheel by the difference from its last turn. */
export const hasWholeMouse = browserName !== "webkit";

/**
 * A 200 pixel canvas with a control, and a 2 by 2 by 2 box that covers about 80..120 of it. In the page, `state` has
 * `control`, `mesh` and `events`, which lists those named in `listen`.
 */
export async function openControl(config = {}, { page, listen = [], camera = {} } = {}) {
  const stage = await openStage("webgl2", { page, width: 200, height: 200 });
  await stage.run(
    async ({ cutaway, scene, state }, { config, listen, camera }) => {
      state.mesh = new cutaway.Mesh(scene, { id: "box" });
      state.control = new cutaway.CameraControl(scene, { inertia: 0, ...config });
      state.events = [];
      for (const name of listen)
        state.control.on(name, (hit) =>
          state.events.push([name, hit.mesh?.id, hit.worldPos?.[2]].filter(Boolean).join(" ")),
        );
      Object.assign(scene.camera, camera).ortho.scale = 10;
      await scene.whenRendered();
      // Drawing is slow here, and would spread out the events of a double click.
      scene.ticksPerRender = 1e9;
    },
    { config, listen, camera },
  );
  const { mouse, keyboard } = stage.page;
  // The last test may have left the mouse where this one moves it to, which would be no move.
  await mouse.move(400, 400);
  const ticks = (count = 2) =>
    stage.run(async ({ scene }, count) => {
      while (count--) await new Promise((resolve) => scene.once("tick", resolve));
    }, count);

  return {
    ...stage,
    mouse,
    keyboard,
    ticks,
    async pose() {
      await ticks();
      return stage.run(({ scene: { camera } }) => ({
        eye: camera.eye,
        look: camera.look,
        up: camera.up,
        scale: camera.ortho.scale,
      }));
    },
    canvasPosOf: (point) =>
      stage.run(({ cutaway, scene }, point) => cutaway.math.worldPosToCanvasPos(scene.camera, point), point),
    surfaceAt: (canvasPos) =>
      stage.run(({ scene }, canvasPos) => scene.pick({ canvasPos, pickSurface: true }).worldPos, canvasPos),
    /** Waits until no click is held back and no flight is under way, and returns the events since the last call. */
    events: () =>
      stage.run(async ({ scene, state: { control, events } }) => {
        // The first flight has to wait for its code.
        const isFlightDue = () => control.doublePickFlyTo && events.some((event) => event.startsWith("double"));
        do await new Promise((resolve) => scene.once("tick", resolve));
        while (control._picks.waiting || (control._flight?.flying ?? isFlightDue()));
        return events.splice(0).map((event) => event.replace(/0\.9{6}\d*|1\.0{6}\d*/, "1"));
      }),
    async drag(from, to, button = "left") {
      await mouse.move(...from);
      await mouse.down({ button });
      await mouse.move(...to, { steps: 3 });
      await mouse.up({ button });
    },
    async hold(key) {
      await keyboard.down(key);
      await ticks(3);
      await keyboard.up(key);
    },
  };
}
