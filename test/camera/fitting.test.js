import { CameraFlightAnimation, Clip, Mesh, Scene, Studio } from "cutaway";
import { afterEach, beforeEach, describe, expect, test } from "vitest";

let scene;
beforeEach(() => void (scene = new Scene()));
afterEach(() => scene.destroy());

const jumpTo = (target) => new CameraFlightAnimation(scene).jumpTo(target);
const closeTo = (values, digits = 5) => values.map((value) => expect.closeTo(value, digits));

describe.each(["perspective", "ortho"])("the far plane of %s", (projection) => {
  let lens;
  beforeEach(() => {
    scene.camera.projection = projection;
    lens = scene.camera[projection];
    new Mesh(scene, { scale: [800, 800, 800] });
  });
  const showsFrom = (distance) => {
    scene.camera.eye = [0, 0, distance];
    return scene.pick({ canvasPos: [400, 300] }) !== null && lens.far > distance + 800;
  };

  test("follows the camera out, and comes back", () => {
    jumpTo({});
    expect([5e3, 2e4, 1e6].map(showsFrom)).toEqual([true, true, true]);
    jumpTo({});
    expect(lens.far).toBe(10000);
  });

  test.each([3000, 10000])("stays at %d once it is set, until it is set to null", (far) => {
    lens.far = far;
    jumpTo({});
    expect([showsFrom(2e4), lens.far]).toEqual([false, far]);
    lens.far = null;
    expect(showsFrom(2e4)).toBe(true);
  });

  test("follows after a Studio has shown the scene, and after a view is restored", () => {
    new Studio(scene).show(null, { duration: 0 });
    expect(showsFrom(1e7)).toBe(true);
    const view = scene.saveView();
    scene.restoreView(view);
    expect(scene.saveView()).toEqual(view);
    expect(showsFrom(1e9)).toBe(true);
    view.camera[projection].far = 50;
    scene.restoreView(view);
    expect(lens.far).toBe(50);
  });
});

test("fitting everything leaves out what is hidden or cut away, unless all is", () => {
  const near = new Mesh(scene, { position: [2, 0, 0] });
  new Mesh(scene, { position: [100, 0, 0], visible: false });
  new Mesh(scene, { position: [2, 50, 0] });
  new Clip(scene, { pos: [0, 10, 0], dir: [0, 1, 0] });
  for (const everything of [{}, undefined, scene]) {
    scene.camera.look = [0, 0, 0];
    jumpTo(everything);
    expect([...scene.camera.look]).toEqual(closeTo([2, 0, 0]));
  }
  near.visible = false;
  jumpTo({});
  expect([...scene.camera.look]).toEqual(closeTo([51, 25, 0]));
});

test("a Studio frames the bulk of a site, and a stray only when asked for it", () => {
  const building = new Mesh(scene, { position: [5e5, 0, 4e6], scale: [20, 10, 20] });
  const shed = new Mesh(scene, { position: [5e5 + 60, 0, 4e6] });
  const marker = new Mesh(scene, {});
  const studio = new Studio(scene);
  const distanceFor = (targets) => (studio.show(targets, { duration: 0 }), scene.camera.eyeLookDist);
  expect(distanceFor(null)).toBeCloseTo(distanceFor([building, shed]));
  expect(distanceFor([building, marker])).toBeGreaterThan(1e5);
  marker.scale = [20, 10, 20];
  expect(distanceFor(null)).toBeGreaterThan(1e5);
});
