// A .frag from its own IFC importer, with its default levels of detail, which its worker chooses as the camera moves.
import { FragmentsModels } from "@thatopen/fragments";
import { openThree } from "./three-stage.js";

export function open(canvas, { onFrame }) {
  const { scene, camera, engine } = openThree(canvas, onFrame);
  const fragments = new FragmentsModels("/fragments/worker.mjs");
  let model;
  let drawnTiles = 0;
  const load = async (bytes) => {
    model = await fragments.load(bytes, { modelId: "model", camera });
    scene.add(model.object);
    const hidden = await model.getItemsOfCategories([/IFCSPACE$/, /IFCOPENINGELEMENT/]);
    await model.setVisible(Object.values(hidden).flat(), false);
  };
  return {
    ...engine,
    load,
    request: async (url) => load(await (await fetch(url)).arrayBuffer()),
    hasNews: () => model.tiles.size !== drawnTiles,
    // Plain is its only mode.
    show() {},
    async settle() {
      if (!model) return;
      // It ignores an update that follows another too soon.
      const { maxUpdateRate } = fragments.settings;
      fragments.settings.maxUpdateRate = 0;
      await fragments.update(true);
      fragments.settings.maxUpdateRate = maxUpdateRate;
    },
    render() {
      void fragments.update();
      drawnTiles = model?.tiles.size ?? 0;
      engine.render();
    },
  };
}
