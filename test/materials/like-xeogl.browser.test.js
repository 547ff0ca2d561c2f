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

/** The same for the xeogl layer: a row of shapes with textures that name no encoding over one with vertex colours. */
function populatePage(library, scene) {
  const image = Object.assign(document.createElement("canvas"), { width: 64, height: 64 });
  ["#c84", "#4a6", "#57b", "#999"].forEach((fillStyle, i) => {
    Object.assign(image.getContext("2d"), { fillStyle }).fillRect((i % 2) * 32, (i >> 1) * 32, 32, 32);
  });
  const texture = (cfg) => new library.Texture(scene, { image, ...cfg });
  const ball = new library.SphereGeometry(scene, { widthSegments: 40, heightSegments: 30 });
  const painted = (cfg) => {
    const { positions, normals, uv, indices } = ball;
    const colors = [];
    for (let i = 0; i < positions.length; i += 3)
      colors.push(0.5 + positions[i] / 2, 0.4, 0.5 + positions[i + 1] / 2, 1);
    return new library.Geometry(scene, { positions, normals, uv, indices, colors, ...cfg });
  };
  const parts = [
    [ball, "Phong", { diffuseMap: texture() }],
    [ball, "Phong", { diffuseMap: texture({ encoding: "sRGB" }) }],
    [ball, "Phong", { diffuseMap: texture(), diffuse: [0.6, 0.8, 0.4] }],
    [ball, "Phong", { emissiveMap: texture(), emissive: [1, 1, 1], diffuse: [0, 0, 0] }],
    [ball, "Phong", { specularMap: texture(), diffuse: [0.2, 0.2, 0.2], shininess: 5 }],
    [ball, "Metallic", { baseColorMap: texture(), metallic: 0, roughness: 0.6 }],
    [painted(), "Phong", {}],
    [painted(), "Phong", { diffuse: [0.5, 0.7, 0.3] }],
    [painted(), "Phong", { diffuseMap: texture() }],
    [painted(), "Metallic", { metallic: 0, roughness: 0.6 }],
    [painted({ quantized: true, combined: true }), "Phong", { emissive: [0.1, 0.1, 0.1] }],
    [painted()],
  ];
  parts.forEach(([geometry, kind, look], i) => {
    const position = [((i % 6) - 2.5) * 2.4, i < 6 ? 1.8 : -1.8, 0];
    new library.Mesh(scene, {
      geometry,
      material: kind && new library[`${kind}Material`](scene, look),
      position,
      rotation: [50, 25, 0],
    });
  });
  // Each takes a part of the outer shapes.
  new library.Clip(scene, { pos: [-6, 0, 0], dir: [1, 0.2, 0] });
  new library.Clip(scene, { pos: [6, 0, 0], dir: [-1, 0, 0] });
  scene.camera.perspective.fov = 10.3;
  scene.camera.eye = [0, 0, 40];
}

/** Draws in a page that has a script tag for xeogl, or for the layer. */
async function drawInPage(src, fill, backend) {
  const html = `<canvas id="c" width="${WIDTH}" height="${HEIGHT}"></canvas><script src="${src}"></script>`;
  const page = await openPage(serve("/page.html", html));
  return page.evaluate(`(async () => {
    const scene = new xeogl.Scene({ canvas: "c", transparent: true, backend: ${JSON.stringify(backend)} });
    (${fill})(xeogl, scene);
    for (let i = 0; i < 5; i++) await new Promise(requestAnimationFrame);
    await scene.whenRendered?.();
    scene.render(true);
    const copy = new OffscreenCanvas(${WIDTH}, ${HEIGHT}).getContext("2d");
    copy.drawImage(scene.canvas.canvas, 0, 0);
    const { data } = copy.getImageData(0, 0, ${WIDTH}, ${HEIGHT});
    return { data: [...data], info: JSON.parse(JSON.stringify(xeogl.WEBGL_INFO)) };
  })()`);
}

const references = new Map();

async function drawWithXeogl(fill) {
  if (!references.has(fill)) references.set(fill, await drawInPage(serve("/theirs.js", script), fill));
  return references.get(fill);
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

eachBackend((backend) => {
  test("shapes, materials and textures have xeogl's silhouette, brightness and direction", async () => {
    const theirs = (await drawWithXeogl(populate)).data;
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

  test("a page's clips, textures, vertex colours and WEBGL_INFO are as in xeogl", async () => {
    const theirs = await drawWithXeogl(populatePage);
    const ours = await drawInPage("/dist/xeogl.js", populatePage, backend);
    for (let part = 0; part < 12; part++) {
      const { overlap, gap } = compare(ours.data, theirs.data, part);
      expect.soft(overlap, `silhouette of part ${part}`).toBeGreaterThan(0.95);
      expect.soft(gap, `colour of part ${part}`).toBeLessThan(4);
    }
    expect(Object.keys(ours.info).sort()).toEqual(Object.keys(theirs.info).sort());
    const { WEBGL, MAX_TEXTURE_SIZE, FS_MAX_FLOAT_PRECISION } = theirs.info;
    expect(ours.info).toMatchObject({ WEBGL, MAX_TEXTURE_SIZE, FS_MAX_FLOAT_PRECISION });
    expect(ours.info.SUPPORTED_EXTENSIONS.OES_element_index_uint).toBe(true);
  });
});
