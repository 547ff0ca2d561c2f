import * as cutaway from "cutaway";
import { type Color, ensure, type Stage } from "./stage";

const BLACK: Color = [0, 0, 0];
const WHITE: Color = [1, 1, 1];
const RED: Color = [1, 0, 0];
const GREEN: Color = [0, 1, 0];
const BLUE: Color = [0, 0, 1];

/** A matt floor that fills the view, and a block that stands on its middle. */
function addFloorAndBlock({ scene }: Stage): void {
  const material = new cutaway.LambertMaterial(scene, { color: [0.8, 0.8, 0.8] });
  new cutaway.Mesh(scene, { material, scale: [4, 4, 0.1], position: [0, 0, -0.1] });
  new cutaway.Mesh(scene, { material, scale: [1, 1, 0.5], position: [0, 0, 0.5] });
}

/** By feature. Each draws something whose pixels are known, and throws what is wrong with them. */
export const CHECKS: Record<string, (stage: Stage) => Promise<void>> = {
  async "Surfaces and depth"(stage) {
    stage.box(GREEN, { position: [1, 1, 2] });
    stage.box(RED, { scale: [2.5, 2.5, 0.5] });
    await stage.look();
    stage.expect("the near box", 1, 1, GREEN);
    stage.expect("the far box", -1, -1, RED);
    stage.expect("the background", 3.5, 3.5, BLACK);
  },

  async "Anti-aliasing"(stage) {
    stage.box(WHITE, { scale: [2, 2, 1], rotation: [0, 0, 20] });
    await stage.look();
    const blended = stage.reds().filter((red) => red > 40 && red < 215).length;
    ensure(blended > 50, `only ${blended} pixels along slanted edges are blended`);
  },

  async "Many parts"(stage) {
    const material = new cutaway.PhongMaterial(stage.scene, { diffuse: WHITE, unlit: true });
    const placeOf = (i: number): [number, number] => [((i % 32) - 15.5) / 4, ((i >> 5) - 15.5) / 4];
    const colorOf = (i: number): Color => [RED, GREEN, BLUE][i % 3];
    for (let i = 0; i < 1024; i++) {
      stage.box(WHITE, { material, colorize: colorOf(i), position: [...placeOf(i), 0], scale: [0.125, 0.125, 0.125] });
    }
    await stage.look();
    for (let i = 0; i < 1024; i += 31) stage.expect(`part ${i}`, ...placeOf(i), colorOf(i));
  },

  async Textures(stage) {
    const levels = [RED, GREEN, BLUE, WHITE].flatMap((color) => [...color, 1].map((value) => value * 255));
    const image = new ImageData(new Uint8ClampedArray(levels), 2);
    const diffuseMap = new cutaway.Texture(stage.scene, { image, magFilter: "nearest" });
    const material = new cutaway.PhongMaterial(stage.scene, { unlit: true, diffuseMap });
    stage.box(WHITE, { material, scale: [3, 3, 1] });
    await stage.look();
    stage.expect("the top left texel", -1.5, 1.5, RED);
    stage.expect("the top right texel", 1.5, 1.5, GREEN);
    stage.expect("the bottom left texel", -1.5, -1.5, BLUE);
  },

  async "Light and shadow"(stage) {
    addFloorAndBlock(stage);
    new cutaway.DirLight(stage.scene, { dir: [1, 0, -1], color: WHITE, space: "world", shadow: true });
    await stage.look();
    ensure(stage.at(-2.5, 0)[0] > 150, `the lit floor is dark: rgb(${stage.at(-2.5, 0).join(" ")})`);
    stage.expect("the shadow", 1.5, 0, BLACK);
  },

  async "Metal in an environment"(stage) {
    const { scene } = stage;
    new cutaway.Environment(scene, { color: GREEN });
    const material = new cutaway.MetallicMaterial(scene, { baseColor: WHITE, metallic: 1, roughness: 0.2 });
    new cutaway.Mesh(scene, { material, geometry: new cutaway.SphereGeometry(scene, { radius: 3 }) });
    await stage.look();
    stage.expect("the reflection", 0, 0, GREEN);
  },

  async "Ambient occlusion"(stage) {
    addFloorAndBlock(stage);
    stage.box(WHITE, { scale: [1.5, 3, 1.5], rotation: [0, 45, 0] });
    new cutaway.AmbientLight(stage.scene, { color: WHITE });
    await stage.look();
    const plain = stage.reds();
    stage.scene.ambientOcclusion = 1;
    await stage.look();
    const darkened = stage.reds().filter((red, i) => red < plain[i] - 4).length / plain.length;
    ensure(darkened > 0.005, "the creases are no darker than without it");
    ensure(darkened < 0.7, "the open floor is darkened too");
  },

  async Transparency(stage) {
    stage.box(BLUE, { scale: [3, 1, 0.1] });
    stage.box(RED, { scale: [1, 3, 0.1], position: [0, 0, 2], opacity: 0.5 });
    await stage.look();
    stage.expect("glass over the background", 0, 2, [0.5, 0, 0]);
    stage.expect("glass over a part", 0, 0, [0.5, 0, 0.5]);
  },

  async Edges(stage) {
    const edgeMaterial = new cutaway.EdgeMaterial(stage.scene, { edgeColor: WHITE, edgeWidth: 6 });
    stage.box(BLUE, { scale: [2, 2, 1], edges: true, edgeMaterial });
    await stage.look();
    stage.expect("an edge", 2, 0, WHITE);
    stage.expect("the face", 0, 0, BLUE);
  },

  async "X-ray and selection"(stage) {
    const style = (fillColor: Color): cutaway.EmphasisMaterial =>
      new cutaway.EmphasisMaterial(stage.scene, { fillColor, fillAlpha: 0.5, edges: false });
    stage.box(BLUE, { scale: [3.5, 1, 0.1] });
    stage.box(WHITE, { position: [-2, 0, 2], scale: [1, 2, 1], ghosted: true, ghostMaterial: style(RED) });
    stage.box(BLACK, { position: [2, 0, -2], scale: [1, 2, 1], selected: true, selectedMaterial: style(GREEN) });
    await stage.look();
    stage.expect("a ghost over a part", -2, 0, [0.5, 0, 0.5]);
    stage.expect("a hidden, selected part", 2, 0, [0, 0.5, 0.5]);
  },

  async Outlines(stage) {
    const outlineMaterial = new cutaway.OutlineMaterial(stage.scene, { color: GREEN, alpha: 1, width: 8 });
    stage.box(BLUE, { scale: [2, 2, 1], outlined: true, outlineMaterial });
    await stage.look();
    stage.expect("the outline", 2.25, 0, GREEN);
    stage.expect("the background", 3, 0, BLACK);
  },

  async "Sections and caps"(stage) {
    stage.box(BLUE, { scale: [3, 3, 1] });
    new cutaway.Clip(stage.scene, { pos: [0, 0, 0], dir: [0, 0, 1], cap: true, capColor: RED });
    new cutaway.Clip(stage.scene, { pos: [1, 0, 0], dir: [1, 0, 0] });
    await stage.look();
    stage.expect("what is cut away", 2, 0, BLACK);
    const [red, , blue] = stage.at(-1, 0);
    ensure(red > 100 && blue < 30, `the cap is rgb(${stage.at(-1, 0).join(" ")}), and should be red`);
  },

  async Picking(stage) {
    const { scene } = stage;
    const parts = [stage.box(RED, { position: [-2, 0, 0] }), stage.box(GREEN, { position: [2, 0, 0] })];
    await stage.look();
    const { clientWidth: size } = scene.canvas.canvas as HTMLCanvasElement;
    const hit = await scene.pickAsync({ canvasPos: [size * 0.75, size / 2] });
    ensure(hit?.mesh === parts[1], "a pick missed the part under it");
    const found = await scene.pickRect([0, 0, size / 2, size]);
    ensure(found.length === 1 && found[0] === parts[0], `a rectangle round one part found ${found.length}`);
  },

  async "Custom shaders"(stage) {
    const wgsl = "fn vertex(given: Vertex) -> Vertex { var v = given; v.position.x += 2.0; return v; }";
    const shader = new cutaway.CustomShader(stage.scene, { wgsl });
    stage.box(GREEN, { material: new cutaway.PhongMaterial(stage.scene, { diffuse: GREEN, unlit: true, shader }) });
    await stage.look();
    stage.expect("the place that the shader moves a box to", 2, 0, GREEN);
    stage.expect("the place that it moves it from", 0, 0, BLACK);
  },
};
