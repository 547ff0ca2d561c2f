import { expect, test } from "vitest";
import { eachBackend, openPage, serve } from "../harness/index.js";

const SCRIPT = `
import { Clip, DirLight, Mesh, Scene } from "/dist/cutaway.js";
const violations = [];
document.addEventListener("securitypolicyviolation", (event) => violations.push(event.violatedDirective));
const scene = new Scene({ canvas: "view", backend: location.hash.slice(1), ambientOcclusion: 1 });
new Mesh(scene, { edges: true, outlined: true });
new DirLight(scene, { shadow: { resolution: [64, 64] } });
new Clip(scene, { dir: [0, 0, 1], cap: true, capColor: [0, 1, 0] });
await scene.whenRendered();
scene.render(true);
const context = Object.assign(document.createElement("canvas"), { width: 64, height: 64 }).getContext("2d");
context.drawImage(scene.canvas.canvas, 0, 0);
document.title = JSON.stringify({ violations, middle: [...context.getImageData(32, 32, 1, 1).data] });
`;

eachBackend((backend) => {
  test("the built-in shaders run under a policy with no eval, wasm, inline script or inline style", async () => {
    serve("/policy/main.js", SCRIPT);
    const html = `<!doctype html><link rel="icon" href="data:,"><canvas id="view" width="64" height="64"></canvas><script type="module" src="main.js"></script>`;
    const path = serve("/policy/index.html", html, { "content-security-policy": "default-src 'self'; img-src data:" });
    const page = await openPage(`${path}#${backend}`);
    await page.waitForFunction(() => document.title !== "");
    expect(JSON.parse(await page.evaluate(() => document.title))).toEqual({ violations: [], middle: [0, 255, 0, 255] });
  });
});
