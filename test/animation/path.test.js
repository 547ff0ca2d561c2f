import { CameraPath, CameraPathAnimation } from "cutaway";
import { expect, test, vi } from "vitest";
import { makeScene, record } from "../camera/stage.js";
import { expectNear } from "../math/numbers.js";

const framesAt = (times) => times.map((t, i) => ({ t, eye: [i * 10, 0, 10], look: [i * 10, 0, 0], up: [0, 1, 0] }));

function makeAnimation(config) {
  const stage = makeScene();
  const animation = new CameraPathAnimation(stage.scene, { cameraPath: { frames: framesAt([0, 1, 4]) }, ...config });
  return { ...stage, animation };
}

test("a path meets its frames in proportion to their times, or evenly without any", () => {
  const { scene, camera } = makeScene();
  new CameraPath(scene, { frames: framesAt([10, 11, 14]) }).loadFrame(0.25);
  expectNear(camera.eye, [10, 0, 10]);
  const pose = [[], [], []];
  new CameraPath(scene, { frames: framesAt([0, 0, 0]) }).sampleFrame(0.5, ...pose);
  expectNear(pose, [10, 0, 10, 10, 0, 0, 0, 1, 0]);
});

test("saved frames are copies, and a wrong frame is refused", () => {
  const { scene, camera, errors } = makeScene();
  const path = new CameraPath(scene);
  path.saveFrame(0);
  camera.orbitYaw(90);
  path.addFrame(1, [0, 0], [0, 0, 0], [0, 1, 0]);
  path.loadFrame(0.5);
  expectNear(camera.eye, [0, 0, 10]);
  expect(errors).toEqual([expect.stringMatching(/frame 1 must be 3 finite numbers/)]);
  path.clearFrames();
  expect([path.frames, path.eyeCurve.points]).toEqual([[], []]);
});

test("playing goes as far at any frame rate, and stops at the end", () => {
  const eyes = [5, 50].map((deltaTime) => {
    const { animation, camera, pass } = makeAnimation({ rate: 2 });
    const stopped = record(animation, "stopped");
    animation.play();
    pass(1000, deltaTime);
    const eye = [...camera.eye];
    expect([animation.state, stopped]).toEqual([CameraPathAnimation.PLAYING, []]);
    pass(4000, deltaTime);
    expect([animation.state, stopped, camera.eye[0]]).toEqual([CameraPathAnimation.SCRUBBING, [true], 20]);
    return eye;
  });
  expect(eyes[0][0]).toBeGreaterThan(9);
  expectNear(eyes[0], eyes[1]);
});

test("scrubs, plays back and flies to a frame", () => {
  const { animation, camera, pass, errors } = makeAnimation();
  animation.scrubToFrame(2);
  expectNear(camera.look, [20, 0, 0]);
  animation.playToFrame(1);
  pass(8000, 100);
  expectNear(camera.look, [10, 0, 0]);
  const arrived = vi.fn();
  animation.flyToFrame(0, arrived);
  pass(600);
  expect([...camera.look, animation.t, arrived.mock.calls.length]).toEqual([0, 0, 0, 0, 1]);
  animation.scrubToFrame(3);
  expect(errors).toEqual([expect.stringMatching(/there is no frame 3/)]);
});
