import { readFile, readdir } from "node:fs/promises";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { eachBackend, openPage, requests, run, serve, urlOf } from "../../harness/index.js";
import { COLORS, TEXTURE, modelPart, rectangle, threeMf } from "../3mf/fixtures.js";
import { zip } from "../archives/fixtures.js";
import { guidOf, house } from "../ifc/fixtures.js";
import { CORNERS, RGB, XYZ, ply } from "../ply/fixtures.js";
import { binaryStl } from "../stl/fixtures.js";

/** A 2 x 2 image, top row first. */
function png(...pixels) {
  return PNG.sync.write(Object.assign(new PNG({ width: 2, height: 2 }), { data: Buffer.from(pixels.flat()) }));
}

/** Which of red, green and blue are lit, such as "rg" for yellow. */
const hueOf = (pixel) =>
  [..."rgb"].filter((_, i) => pixel[i] > 40 && pixel[i] > Math.max(...pixel.slice(0, 3)) * 0.7).join("");
const quarters = (picture) =>
  [
    [32, 32],
    [96, 32],
    [32, 96],
    [96, 96],
  ].map(([x, y]) => hueOf(picture.pixel(x, y)));

/** Looks along -Z at a square of `size` about `center`. */
async function show({ cutaway, scene, snap }, { url, center = [0, 0, 0], size = 2, options }) {
  const warnings = [];
  scene.on("warn", (message) => warnings.push(message));
  const model = await cutaway.loadModel(scene, url, options);
  Object.assign(scene.camera, { look: center, eye: [center[0], center[1], center[2] + 10], projection: "ortho" });
  scene.camera.ortho.scale = size;
  return { picture: await snap(), warnings, hasNormalMap: Boolean(Object.values(model.meshes)[0].material.normalMap) };
}

function serveSquare(name, statements) {
  serve(`/obj/looks/${name}.mtl`, `newmtl a\n${statements}`);
  const corners = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1";
  return serve(`/obj/${name}.obj`, `mtllib looks\\${name}.mtl\n${corners}\nusemtl a\nf 1/1 2/2 3/3 4/4\n`);
}

const tiles = (lastAlpha) => png([255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [255, 255, 0, lastAlpha]);
serve("/obj/looks/tiles.png", tiles(255));
serve("/obj/looks/holed.png", tiles(0));
serve("/obj/looks/heights.png", png(...[0, 90, 160, 255].map((grey) => [grey, grey, grey, 255])));
serve("/obj/looks/normals.png", png(...Array(4).fill([128, 128, 255, 255])));
serve("/house.ifc", house({ unit: "mm", site: [2_600_000, 1_200_000, 400] }));

eachBackend((backend) => {
  test("an OBJ texture is upright, whatever the colour beside it, and a height map warns", async () => {
    const url = serveSquare("upright", "Kd 0 0 0\nmap_Kd tiles.png\nbump heights.png");
    const { picture, warnings, hasNormalMap } = await run(backend, show, { url });
    expect(quarters(picture)).toEqual(["r", "g", "b", "rg"]);
    expect([warnings, hasNormalMap]).toEqual([[expect.stringContaining('"heights.png" holds heights')], false]);
  });

  test("an OBJ texture is shifted by -o, and cut out by map_d", async () => {
    const url = serveSquare("shifted", "map_Kd -o 0,5 0 holed.png\nmap_d holed.png\nmap_Bump -bm 2 normals.png");
    const { picture, warnings, hasNormalMap } = await run(backend, show, { url });
    expect([quarters(picture), warnings, hasNormalMap]).toEqual([["g", "r", "", "b"], [], true]);
  });

  test("an STL's colours show, on faces that are wound either way", async () => {
    const triangles = [
      [0, -1, 0, 0, 2, 0, -2, 1, 0],
      [0, -1, 0, 0, 2, 0, 2, 1, 0],
    ];
    const url = serve("/two.stl", binaryStl(triangles, { attributes: [0xfc00, 0x801f] }));
    expect(quarters((await run(backend, show, { url })).picture).slice(0, 2)).toEqual(["r", "b"]);
  });

  test("a 3MF texture is upright, and its clear pixels show the layer beneath", async () => {
    const layers = [0, 1, 2, 3].map((corner) => `<m:multi pindices="0 ${corner}"/>`).join("");
    const object = rectangle('id="1" pid="9"', 'p1="0" p2="1" p3="2"', 'p1="0" p2="2" p3="3"');
    const xml = modelPart(
      `${COLORS}${TEXTURE}<m:multiproperties id="9" pids="6 8">${layers}</m:multiproperties>${object}`,
    );
    const url = serve("/layers.3mf", Buffer.from(threeMf(xml, { "3D/tiles.png": tiles(0) })));
    const { picture, warnings } = await run(backend, show, { url, center: [0.005, 0.01, 0], size: 0.01 });
    expect([quarters(picture), warnings]).toEqual([["r", "g", "b", "g"], []]);
  });

  test("a PLY in a zip has its texture upright", async () => {
    const corners = [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ].map(([u, v]) => [u * 2 - 1, v * 2 - 1, 0, u, v]);
    const elements = { vertex: [`${XYZ}, float s, float t`, ...corners], face: [CORNERS, [[0, 1, 2, 3]]] };
    const files = { "a.ply": ply(elements, "ascii", "comment TextureFile a.png\n"), "a.png": tiles(255) };
    const { picture } = await run(backend, show, { url: serve("/scan.zip", zip(files)) });
    expect(quarters(picture)).toEqual(["r", "g", "b", "rg"]);
  });

  test("a PLY point cloud shows its colours", async () => {
    const vertex = [`${XYZ}, ${RGB}`, [-0.5, 0.5, 0, 255, 0, 0], [0.5, -0.5, 0, 0, 0, 255]];
    const { picture } = await run(backend, show, { url: serve("/cloud.ply", ply({ vertex }, "binary_little_endian")) });
    expect(quarters(picture)).toEqual(["r", "", "", "b"]);
  });

  test("an IFC wall at site coordinates has its opening where the file says, to the centimetre", async () => {
    // The lower left corner of the opening, through which the blue wall behind shows.
    const center = [2_600_001, 404, -1_200_000];
    const { picture } = await run(backend, show, { url: "/house.ifc", center, size: 1.28 });
    const around = [
      [62, 62],
      [65, 62],
      [62, 65],
      [65, 65],
    ];
    expect(around.map(([x, y]) => hueOf(picture.pixel(x, y)))).toEqual(["r", "b", "r", "r"]);
  });
});

const open = (page, library, url) =>
  page.evaluate(`import(${JSON.stringify(library)}).then(async ({ Scene, loadModel }) => {
    const scene = new Scene();
    const describe = async (model) => model.schema ? (await model.getProperties("${guidOf("south")}")).materials : model.numChildren;
    return loadModel(scene, "${url}").then(describe, ({ message }) => message).finally(() => scene.destroy());
  })`);

test("a format's code is fetched when a file needs it", async () => {
  const page = await openPage("/");
  const fetchedFor = async (name, text) => {
    const before = requests.length;
    expect(await open(page, "/dist/cutaway.js", serve(name, text))).toBe(1);
    return requests.slice(before).flatMap((path) => /read-(obj|stl|ifc)|ifc/.exec(path)?.[0] ?? []);
  };
  const corners = "v 0 0 0\nv 4 0 0\nv 1 1 0\nv 0 4 0\nv 4 4 0\n";
  expect(await fetchedFor("/convex.obj", `${corners}f 1 2 5 4\n`)).toEqual(["read-obj"]);
  expect(await fetchedFor("/concave.obj", `${corners}f 1 2 3 4\n`)).toEqual([]);
});

test("IFC loads with the package on another origin, and says so if its wasm is not served", async () => {
  const cors = { "Access-Control-Allow-Origin": "*" };
  const dist = new URL("../../../dist/", import.meta.url);
  for (const file of await readdir(dist, { recursive: true })) {
    if (!/\.(js|wasm)$/.test(file)) continue;
    const headers = { ...cors, "Content-Type": file.endsWith(".js") ? "text/javascript" : "application/wasm" };
    const body = await readFile(new URL(file, dist));
    serve(`/far/${file}`, body, headers);
    serve(`/partial/${file}`, file.endsWith(".js") ? body : "<!doctype html>", headers);
  }
  const page = await openPage("/");
  const far = (await urlOf("/far/cutaway.js")).replace("127.0.0.1", "localhost");
  expect(await open(page, far, "/house.ifc")).toEqual(["Brick", "Plaster"]);
  expect(await open(page, "/partial/cutaway.js", "/house.ifc")).toMatch(
    /^house.ifc: .*web-ifc.wasm could not be fetched/,
  );
});
