import { describe, expect, test } from "vitest";
import { allowProblem, chromiumOnly, difference, eachBackend, expectProblem } from "../../harness/index.js";
import { openPage, openStage, requests, serve } from "../../harness/index.js";
import { CLASHING_WGSL, OLD_STYLE_GLSL, UNIFORMS, glowing, standardGlsl } from "./shaders.js";

/** With no gamma, a colour of 0.2 is 51 in both languages. */
const LINEAR = { gammaOutput: false, backgroundColor: [0, 0, 0] };
const BLACK = [0, 0, 0];

/** A stage whose `state.scenes` is scenes.js. */
async function open(backend, scene = LINEAR, page = undefined) {
  const stage = await openStage(backend, { width: 64, height: 64, scene, page });
  await stage.run(
    async ({ state, load }) => void (state.scenes = await load("/test/materials/custom-shader/scenes.js")),
  );
  return stage;
}

const run = async (backend, action, argument, scene) => (await open(backend, scene)).run(action, argument);

function expectColor(picture, x, y, color) {
  const found = picture.pixel(x, y).slice(0, 3);
  expect(found.map((value, i) => (Math.abs(value - color[i]) <= 2 ? color[i] : value))).toEqual(color);
}

function drawSquare(context, config) {
  context.state.scenes.addShadedSquare(context, config);
  return context.snap();
}

/** Moves the square to the right by `shift`, and cuts a hole in its middle by a varying. */
const MOVED = {
  wgsl: {
    wgsl: `var<uniform> shift: f32;
      var<varying> place: vec2f;
      fn vertex(given: Vertex) -> Vertex { var v = given; place = v.position.xy; v.position.x += shift; return v; }
      fn surface(given: Surface) -> Surface { if (length(place) < 0.3) { discard; } return given; }`,
  },
  glsl: standardGlsl({
    declarations: "uniform float shift; varying vec2 place;",
    // In clip space, which differs from pass to pass within the engine.
    afterVertex: "place = vertexPosition.xy; gl_Position.x += shift * matrixProjection[0][0];",
    afterColor: "if (length(place) < 0.3) discard;",
  }),
};

const TEXTURED = {
  wgsl: {
    wgsl: `var texture: texture_2d<f32>;
      var textureSampler: sampler;
      var<uniform> texture_transform: mat3x3f;
      ${glowing(
        "texel.rgb",
        `var texel: vec4f;
        if (s.uv.x >= 0.0) { texel = textureSample(texture, textureSampler, (texture_transform * vec3f(s.uv, 1.0)).xy); }`,
      )}`,
  },
  glsl: OLD_STYLE_GLSL,
};

/** Green, with an alpha of 0.2 on the left and 0.8 on the right. */
const FADED = {
  wgsl: { wgsl: glowing("vec3f(0.0, 1.0, 0.0)", "s.alpha = select(0.2, 0.8, s.localPosition.x > 0.0);") },
  glsl: { fragment: "void main() { gl_FragColor = vec4(0.0, 1.0, 0.0, vertexTexCoordOut.x > 0.5 ? 0.8 : 0.2); }" },
};

const UNCHANGED = {
  wgsl: { wgsl: "fn surface(given: Surface) -> Surface { return given; }" },
  glsl: standardGlsl(),
};

const BROKEN = {
  wgsl: { wgsl: "// Fine.\nfn surface(given: Surface) -> Surface {\n  let a = nothing;\n  return given;\n}" },
  glsl: { fragment: "// Fine.\nvoid main() {\n  gl_FragColor = nothing;\n}" },
};

eachBackend((backend) => {
  describe.each(["wgsl", "glsl"])("in %s", (language) => {
    test("a shader that changes nothing draws as its material does", async () => {
      const [plain, shaded, isReady] = await run(
        backend,
        async (context, config) => {
          const { cutaway, scene, snap, state } = context;
          Object.assign(scene.camera, { eye: [2, 2, 3], look: [0, 0, 0] });
          const diffuseMap = state.scenes.makeQuarters(context);
          const material = new cutaway.PhongMaterial(scene, { diffuse: [0.7, 0.5, 0.6], shininess: 20, diffuseMap });
          const geometry = new cutaway.TorusGeometry(scene);
          new cutaway.Mesh(scene, { geometry, material, scale: [-1.2, 1, 2], colorize: [1, 0.6, 0.8] });
          const before = await snap();
          material.shader = config;
          return [before, await snap(), material.shader.ready()];
        },
        UNCHANGED[language],
        { backgroundColor: BLACK },
      );
      expect(isReady).toBe(true);
      expect(plain.count(([r, g, b]) => r + g + b > 60)).toBeGreaterThan(400);
      expect(difference(plain, shaded, 3)).toBeLessThan(0.003);
    });

    test("every kind of uniform reaches a pixel", async () => {
      const [unset, set, changed, edited] = await run(
        backend,
        async (context, config) => {
          const { shader } = context.state.scenes.addShadedSquare(context, config);
          const pictures = [await context.snap()];
          const matrix = (size, at, value) => Array(size).fill(0).with(at, value);
          shader.myTimer.value = 0.1;
          shader.myStructArray[1].b.value = 0.2;
          shader.myStructArray[2].c.value = matrix(16, 6, 0.1);
          shader.lit.value = true;
          shader.chosen.value = [-2, 3];
          shader.somePoints[2].value = [9, 0.1, 9];
          shader.weights.value = [9, 9, 9, 0.2];
          shader.myStructArray[2].a.value = [0.3, 9, 9];
          shader.myStruct.value = { a: [9, 9, 0.1], c: matrix(16, 13, 0.2) };
          shader.turn.value = matrix(9, 6, 0.3);
          shader.skew.value = new Float32Array([9, 9, 0.2, 9]);
          pictures.push(await context.snap());
          shader.myStructArray[1].b.value = 0.8;
          pictures.push(await context.snap());
          shader.myStructArray[2].a.value[0] = 0.7;
          return [...pictures, await context.snap()];
        },
        UNIFORMS[language],
      );
      expectColor(unset, 32, 32, BLACK);
      expectColor(set, 32, 32, [102, 153, 204]);
      expectColor(changed, 32, 32, [255, 153, 204]);
      expectColor(edited, 32, 32, [255, 255, 204]);
    });

    test("a texture shows, follows its transform, and is white once destroyed", async () => {
      const [upright, flipped, gone] = await run(
        backend,
        async (context, config) => {
          const { scenes } = context.state;
          const texture = scenes.makeQuarters(context);
          scenes.addShadedSquare(context, { ...config, init: (shader) => (shader.texture.value = texture) });
          const pictures = [await context.snap()];
          texture.flipY = true;
          pictures.push(await context.snap());
          texture.destroy();
          return [...pictures, await context.snap()];
        },
        TEXTURED[language],
      );
      expectColor(upright, 24, 24, [255, 0, 0]);
      expectColor(upright, 40, 40, [100, 100, 100]);
      expectColor(flipped, 24, 24, [0, 0, 255]);
      expectColor(gone, 24, 24, [255, 255, 255]);
    });

    test("picks, clips and highlights meet the surface where the shader puts it", async () => {
      const { moved, picks, inRectangles, cut, highlighted } = await run(
        backend,
        async (context, config) => {
          const { cutaway, scene, snap, state } = context;
          const init = (shader) => (shader.shift.value = 1);
          const { mesh } = state.scenes.addShadedSquare(context, { ...config, init }, { id: "square" });
          const result = { moved: await snap(), picks: [], inRectangles: [] };
          // Where it was, where it was and is, its hole, and where it now is.
          for (const x of [24, 36, 48, 60]) {
            result.picks.push((await scene.pickAsync({ canvasPos: [x, 32] }))?.mesh.id ?? null);
            result.inRectangles.push((await scene.pickRect([x - 1, 31, x + 1, 33])).length);
          }
          new cutaway.Clip(scene, { pos: [1.5, 0, 0], dir: [1, 0, 0] });
          result.cut = await snap();
          scene.highlightMaterial.edges = false;
          mesh.highlighted = true;
          return { ...result, highlighted: await snap() };
        },
        MOVED[language],
      );
      const covered = (picture, channel) => [24, 36, 48, 60].map((x) => picture.pixel(x, 32)[channel] > 40);
      expect(covered(moved, 0)).toEqual([false, true, false, true]);
      expect(picks).toEqual([null, "square", null, "square"]);
      expect(inRectangles).toEqual([0, 1, 0, 1]);
      expect(covered(cut, 0)).toEqual([false, true, false, false]);
      expect(covered(highlighted, 1)).toEqual([false, true, false, false]);
    });

    test("its alpha counts as the material's alphaMode says", async () => {
      const [blended, masked] = await run(
        backend,
        async (context, config) => {
          const { material } = context.state.scenes.addShadedSquare(context, config).mesh;
          material.alphaMode = "blend";
          const picture = await context.snap();
          material.alphaMode = "mask";
          // This frame cannot wait for the new pipeline, and must not be taken for the finished picture.
          context.scene.render(true);
          return [picture, await context.snap()];
        },
        FADED[language],
      );
      expectColor(blended, 24, 32, [0, 51, 0]);
      expectColor(blended, 40, 32, [0, 204, 0]);
      expectColor(masked, 24, 32, BLACK);
      expectColor(masked, 40, 32, [0, 255, 0]);
    });

    test("moved vertices cast the shadow, and it follows a uniform", async () => {
      const [before, after] = await run(backend, drawShadows, MOVED[language]);
      expect([isLit(before, 24), isLit(before, 40)]).toEqual([false, true]);
      expect([isLit(after, 24), isLit(after, 40)]).toEqual([true, false]);
    });

    test("a shader that does not compile tells its line, and the plain material draws", async () => {
      expectProblem(/CustomShader/);
      allowProblem(/creating shader module|parsing error/); // Firefox logs it too.
      const { picture, errors, state } = await run(
        backend,
        async (context, config) => {
          const errors = [];
          context.scene.on("error", (message) => errors.push(message));
          const { shader } = context.state.scenes.addShadedSquare(context, config);
          return { picture: await context.snap(), errors, state: [shader.ready(), shader.getShader()] };
        },
        BROKEN[language],
      );
      expect(errors).toEqual([expect.stringMatching(/(wgsl|fragment), line 3: .*nothing.*\n.*= nothing;$/)]);
      expect(state).toEqual([false, null]);
      expectColor(picture, 32, 32, [255, 0, 0]);
    });
  });

  /** A square above a wall, and a light from above that throws its shadow on the wall's lower half. */
  async function drawShadows(context, config) {
    const { cutaway, scene, snap, state } = context;
    scene.clearLights();
    new cutaway.DirLight(scene, { dir: [0, -2, -1], space: "world", shadow: { resolution: [256, 256] } });
    state.scenes.addSquare(context, {}, { scale: [2, 2, 1], castShadow: false });
    const { shader } = state.scenes.addShadedSquare(context, config, { position: [-1, 0.5, 1] });
    const before = await snap();
    shader.shift.value = 1.9;
    return [before, await snap()];
  }

  const isLit = (picture, x) => picture.pixel(x, 46)[1] > 60;

  test("GLSL that never tests LIGHT_DEPTH_PASS casts its material's shadow", async () => {
    const edits = { declarations: "uniform float shift;", afterVertex: "gl_Position.x += shift * 2.0;" };
    const [before, after] = await run(backend, drawShadows, standardGlsl({ ...edits, depthPass: false }));
    expect(difference(before, after)).toBeGreaterThan(0.05);
    expect([isLit(after, 24), isLit(after, 40)]).toEqual([false, true]);
  });

  test("GLSL sees OpenGL's view space, rows and derivatives", async () => {
    const picture = await run(backend, drawSquare, {
      fragment: `void main() {
        vec3 across = normalize(cross(dFdx(vertexPositionOut.xyz), dFdy(vertexPositionOut.xyz)));
        gl_FragColor = vec4(across.z * vertexNormalOut.z, gl_FragCoord.y / 64.0, -vertexPositionOut.z / 10.0, 1.0);
      }`,
    });
    expectColor(picture, 32, 20, [255, 173, 204]);
  });

  test("a cap closes a solid where the shader has put it", async () => {
    const picture = await run(
      backend,
      (context, config) => {
        const { cutaway, scene, snap, state } = context;
        const init = (shader) => (shader.shift.value = 1);
        state.scenes.addShadedSquare(context, { ...config, init }).mesh.geometry = scene.geometry;
        new cutaway.Clip(scene, { pos: [0, 0, 0], dir: [0, 0, 1], cap: true, capColor: [0, 0, 1] });
        return snap();
      },
      MOVED.wgsl,
    );
    expect([24, 40, 58].map((x) => picture.pixel(x, 24)[2] > 60)).toEqual([false, true, true]);
  });

  test("WGSL may use the engine's names", async () => {
    const picture = await run(
      backend,
      (context, wgsl) => {
        context.state.scenes.addShadedSquare(context, { wgsl, init: (shader) => (shader.time.value = 0.25) });
        return context.snap();
      },
      CLASHING_WGSL,
    );
    expectColor(picture, 32, 32, [64, 128, 191]);
  });

  test("a shader outlives its device, and its material outlives it", async () => {
    const [restored, plain, inits] = await run(
      backend,
      async (context, wgsl) => {
        const { scene, snap, state } = context;
        let count = 0;
        const init = (shader) => (shader.glow.value = [0, 0.2 * ++count, 1]);
        const { shader } = state.scenes.addShadedSquare(context, { wgsl, init });
        await snap();
        const back = new Promise((resolve) => scene.canvas.once("webglContextRestored", resolve));
        scene._device.lose();
        await back;
        const picture = await snap();
        shader.destroy();
        return [picture, await snap(), count];
      },
      `var<uniform> glow: vec3f; ${glowing("glow")}`,
    );
    expectColor(restored, 32, 32, [0, 51, 255]);
    expectColor(plain, 32, 32, [255, 0, 0]);
    expect(inits).toBe(1);
  });

  test("a CubicVR page's script tags, material and main loop run", async () => {
    const { vertex, fragment } = standardGlsl({
      declarations: "uniform float myTimer; uniform float blue;",
      afterColor: "color.rgb = vec3(0.0, step(1e-6, myTimer), blue);",
    });
    const stage = await open(backend, LINEAR, await openPage());
    const { picture, states } = await stage.run(
      async ({ backend, canvas, load, snap, state, cutaway }, { url, fragment }) => {
        const CubicVR = await load("/dist/cubicvr.js");
        const scene = CubicVR.init({ canvas, backend });
        const tags = [
          { id: "vs", type: "x-shader/x-vertex", src: url },
          { id: "fs", type: "x-shader/x-fragment", text: fragment },
        ].map((attributes) => document.head.appendChild(Object.assign(document.createElement("script"), attributes)));
        const update = (shader) => (shader.blue.value = 1);
        const myShader = new CubicVR.CustomShader({ vertex: "#vs", fragment: "#fs", update });
        state.scenes.addSquare({ cutaway, scene }).material = new CubicVR.Material({ shader: myShader });
        const states = [myShader.ready(), myShader.getShader()];
        await new Promise((resolve) =>
          CubicVR.MainLoop((timer) => {
            if (myShader.ready()) resolve((myShader.myTimer.value = timer.getSeconds() + 1));
            scene.render();
          }),
        );
        CubicVR.MainLoop(null);
        const picture = await snap(scene);
        states.push(myShader.ready(), Boolean(myShader.getShader().code));
        scene.destroy();
        for (const tag of tags) tag.remove();
        return { picture, states };
      },
      { url: serve("/shaders/noise.vs", vertex), fragment },
    );
    expect(states).toEqual([false, null, true, true]);
    expect(picture.pixel(32, 32).map((value) => value > 200)).toEqual([false, true, true, true]);
  });

  test("the translator is fetched only where something needs translating", async () => {
    const stage = await open(backend, LINEAR, await openPage("/"));
    const isNaga = (path) => path.includes("naga");
    const before = requests.length;
    const picture = await stage.run(drawSquare, { wgsl: serve("/shaders/teal.wgsl", glowing("vec3f(0.0, 0.4, 0.4)")) });
    expectColor(picture, 32, 32, [0, 102, 102]);
    expect(requests.slice(before).some(isNaga)).toBe(backend === "webgl2");
  });
});

chromiumOnly(() =>
  test("a shader is translated when the scene falls back from WebGPU to WebGL2", async () => {
    const [backend, picture] = await run(
      "auto",
      async (context, wgsl) => {
        const { scene, snap, state } = context;
        state.scenes.addShadedSquare(context, { wgsl, init: (shader) => (shader.glow.value = [0, 0.2, 1]) });
        await snap();
        for (let loss = 0; loss < 6 && scene.backend === "webgpu"; loss++) {
          const back = new Promise((resolve) => scene.canvas.once("webglContextRestored", resolve));
          scene._device.lose();
          await back;
        }
        const result = [scene.backend, await snap()];
        scene.canvas.canvas.remove();
        return result;
      },
      `var<uniform> glow: vec3f; ${glowing("glow")}`,
    );
    expect(backend).toBe("webgl2");
    expectColor(picture, 32, 32, [0, 51, 255]);
  }),
);
