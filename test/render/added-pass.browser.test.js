import { expect, test } from "vitest";
import { allowProblem, eachBackend, expectProblem, run } from "../harness/index.js";
import { BLACK, BLUE, GREEN, RED, at, near } from "./scenes.js";

eachBackend((backend) => {
  test.each([4, 1])(
    "a pass reads colour, depth and part numbers in its place, until it is removed (%i samples)",
    async (samples) => {
      // Reading the picture means resolving it half way.
      allowProblem(/\(reload\): "mark/);
      const [first, changed, removed, plan] = await run(
        backend,
        async ({ cutaway, scene, snap, load }) => {
          const { box, unlit } = (await load("/test/render/scenes.js")).flatStage(cutaway, scene);
          const parts = [box([1, 0, 0], { position: [-2.5, 0, 0] }), box([1, 0, 0], { position: [0, 0, -2] })];
          new cutaway.Mesh(scene, {
            material: unlit([0, 1, 0], { alpha: 0.5, alphaMode: "blend" }),
            position: [2.5, 0, 0],
          });
          const uniforms = { chosen: parts[0], color: [0, 0, 1], behind: 0 };
          const remove = scene.addPass({
            name: "mark",
            before: "transparent",
            uniforms,
            wgsl: `fn shade(pixel: Pixel) -> vec4f {
            if (pixel.part == uniforms.chosen) { return vec4f(uniforms.color, 1.0); }
            let isFar = pixel.part != 0u && pixel.position.z < uniforms.behind;
            return select(pixel.color.rrba, pixel.color.grba, isFar);
          }`,
          });
          const pictures = [await snap()];
          const text = scene.describeFrame();
          Object.assign(uniforms, { chosen: parts[1], behind: -9 });
          pictures.push(await snap());
          remove();
          return [...pictures, await snap(), text];
        },
        null,
        { scene: { samples } },
      );
      expect([at(first, -2.5, 0), at(first, 0, 0), at(first, 0, 3)]).toEqual([BLUE, GREEN, BLACK]);
      expect(near(at(first, 2.5, 0), [0, 128, 0])).toBe(true);
      expect([at(changed, -2.5, 0), at(changed, 0, 0)]).toEqual([[255, 255, 0], BLUE]);
      expect([at(removed, -2.5, 0), at(removed, 0, 0)]).toEqual([RED, RED]);
      expect(plan).toMatch(/mark: reads .*part numbers/);
    },
  );

  test("a pass that is malformed is refused, and one that does not compile is left out", async () => {
    expectProblem(/The pass "broken" is left out/);
    allowProblem(/creating shader module|parsing error/); // Firefox logs it too.
    const { picture, refusals } = await run(backend, async ({ cutaway, scene, snap, load }) => {
      (await load("/test/render/scenes.js")).flatStage(cutaway, scene).box([1, 0, 0]);
      const wrong = [
        { name: "a" },
        { name: "a", wgsl: "", after: "opake" },
        { name: "a", wgsl: "", uniforms: { b: "1" } },
      ];
      const messages = wrong.map((pass) => {
        try {
          return scene.addPass(pass);
        } catch (error) {
          return error.message;
        }
      });
      scene.addPass({ name: "broken", wgsl: "fn shade(pixel: Pixel) -> vec4f { return nothing; }" });
      return { picture: await snap(), refusals: messages };
    });
    expect(at(picture, 0, 0)).toEqual(RED);
    expect(refusals[0]).toMatch(/needs a name and a shader/);
    expect(refusals[1]).toMatch(/no pass "opake", only opaque, caps/);
    expect(refusals[2]).toMatch(/uniform "b"/);
  });
});
