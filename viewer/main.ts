import { type Backend, CameraControl, CameraFlightAnimation, Environment, type Hit, Scene, loadModel } from "cutaway";

const query = new URLSearchParams(location.search);
const scene = new Scene({ backend: (query.get("backend") ?? "auto") as Backend, backgroundColor: [0.93, 0.94, 0.96] });
const say = (text: string): void => document.querySelector("#status")?.replaceChildren(text);

scene.clearLights();
scene.camera.eye = [6, 5, 10];
new Environment(scene);
new CameraControl(scene).on<Hit>("picked", ({ mesh }) => say(mesh.name ?? mesh.id));
Promise.all([scene.ready, ...query.getAll("src").map((src) => loadModel(scene, src))]).then(
  () => new CameraFlightAnimation(scene).jumpTo(),
  (error: Error) => say(error.message),
);
