import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { eachBackend, openPage, run, serve } from "../harness/index.js";

const script = readFileSync(createRequire(import.meta.url).resolve("xeogl/build/xeogl.js"));
const [WIDTH, HEIGHT] = [384, 192];

/** Runs in the page, with either library: a row of lit shapes over a row of textured ones. */
function populate(library, scene) {
  const image = Object.assign(document.createElement("canvas"), { width: 64, height: 64 });
  ["#f00", "#0f0", "#00f", "#fff"].forEach((fillStyle, i) => {
    Object.assign(image.getContext("2d"), { fillStyle }).fillRect((i % 2) * 32, (i >> 1) * 32, 32, 32);
  });
  const dark = { diffuse: [0, 0, 0], specular: [0, 0, 0], emissive: [1, 1, 1] };
  const glowing = (cfg) => [
    "Phong",
    { ...dark, emissiveMap: new library.Texture(scene, { image, encoding: "linear", ...cfg }) },
  ];
  const color = [0.7, 0.4, 0.2];
  const ball = ["Sphere", { widthSegments: 40, heightSegments: 30 }];
  const box = ["Box", { xSize: 0.6, ySize: 0.6, zSize: 0.6 }];
  const parts = [
    [ball, ["Lambert", { color }]],
    [ball, ["Phong", { diffuse: color, shininess: 20 }]],
    [ball, ["Metallic", { baseColor: color, metallic: 0, roughness: 0.5 }]],
    [ball, ["Metallic", { baseColor: color, roughness: 0.6 }]],
    [ball, ["Specular", { diffuse: color, specular: [0.2, 0.2, 0.2], glossiness: 0.5 }]],
    [
      ["Torus", { radius: 0.7 }],
      ["Phong", { diffuse: color, diffuseFresnel: new library.Fresnel(scene) }],
    ],
    [box, glowing()],
    [ball, glowing()],
    [["Cylinder", { radiusTop: 0.7, radiusBottom: 0.7 }], glowing()],
    [["Plane", { xSize: 1.5, zSize: 1.5 }], glowing()],
    [["Torus", { radius: 0.7 }], glowing()],
    [box, glowing({ flipY: true, rotate: 30, scale: [1, 1.5], translate: [0.2, 0.1] })],
  ];
  parts.forEach(([[shape, options], [kind, look]], i) => {
    new library.Mesh(scene, {
      geometry: new library[`${shape}Geometry`](scene, options),
      material: new library[`${kind}Material`](scene, look),
      position: [((i % 6) - 2.5) * 2.4, i < 6 ? 1.8 : -1.8, 0],
      rotation: [50, 25, 0],
    });
  });
  scene.camera.perspective.fov = 10.3;
  scene.camera.eye = [0, 0, 40];
}

async function drawWithXeogl() {
  const html = `<canvas id="c" width="${WIDTH}" height="${HEIGHT}"></canvas><script src="${serve("/theirs.js", script)}"></script>`;
  const page = await openPage(serve("/theirs.html", html));
  return page.evaluate(`(async () => {
    const scene = new xeogl.Scene({ canvas: "c", transparent: true });
    (${populate})(xeogl, scene);
    for (let i = 0; i < 5; i++) await new Promise(requestAnimationFrame);
    scene.render(true);
    const copy = new OffscreenCanvas(${WIDTH}, ${HEIGHT}).getContext("2d");
    copy.drawImage(scene.canvas.canvas, 0, 0);
    return [...copy.getImageData(0, 0, ${WIDTH}, ${HEIGHT}).data];
  })()`);
}

/** For one part's cell: the share of its silhouette that both cover, and the mean gap in colour there, from 0 to 255. */
function compare(ours, theirs, part) {
  let [either, both, gap] = [0, 0, 0];
  for (let i = 0; i < 64 * 96; i++) {
    const at = ((Math.floor(part / 6) * 96 + (i >> 6)) * WIDTH + (part % 6) * 64 + (i & 63)) * 4;
    const covered = [ours, theirs].filter((data) => data[at + 3] > 127).length;
    if (covered > 0) either++;
    if (covered < 2) continue;
    both++;
    for (let channel = 0; channel < 3; channel++) gap += Math.abs(ours[at + channel] - theirs[at + channel]) / 3;
  }
  return { overlap: both / either, gap: gap / both };
}

let reference;

eachBackend((backend) => {
  test("shapes, materials and textures have xeogl's silhouette, brightness and direction", async () => {
    const theirs = (reference ??= await drawWithXeogl());
    const ours = await run(
      backend,
      ({ cutaway, scene, snap }, source) => {
        new Function(`return ${source}`)()(cutaway, scene);
        return snap();
      },
      String(populate),
      { width: WIDTH, height: HEIGHT, scene: { transparent: true } },
    );
    for (let part = 0; part < 12; part++) {
      const { overlap, gap } = compare(ours.data, theirs, part);
      expect.soft(overlap, `silhouette of part ${part}`).toBeGreaterThan(0.95);
      expect.soft(gap, `colour of part ${part}`).toBeLessThan(10);
    }
  });
});
