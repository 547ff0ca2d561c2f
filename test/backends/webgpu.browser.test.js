import { expect, test } from "vitest";
import { chromiumOnly } from "../harness/index.js";
import { BLACK, onDevice, RED } from "./on-device.js";

chromiumOnly(() => {
  test("a compute pass writes the arguments of an indirect draw", async () => {
    const { picture, words } = await onDevice("webgpu", async (rig) => {
      const { device } = rig;
      const layout = [{ type: "storage" }];
      const buffer = device.createBuffer({ label: "arguments", size: 20, usage: ["storage", "indirect"] });
      const stage = { shader: rig.shaders.arguments, entry: "fill", constants: { INDEX_COUNT: 3 } };
      const pipeline = device.compute.createPipeline({ label: "fill", ...stage, bindGroups: [layout] });
      await pipeline.prepare();
      const compute = device.compute.beginPass("fill");
      compute.setPipeline(pipeline);
      compute.setBindGroup(0, device.createBindGroup(layout, [buffer]));
      compute.dispatch(1);
      compute.end();
      const picture = await rig.render((pass) => {
        rig.use(pass, rig.quad(), rig.RED);
        pass.setIndexBuffer(rig.buffer("index", new Uint16Array([0, 1, 2, 3, 4, 5])), "uint16");
        device.compute.drawIndexedIndirect(pass, buffer, 0);
      });
      return { picture, words: new Uint32Array(await device.compute.readBuffer(buffer, 0, 8)) };
    });
    expect(words).toEqual([3, 1]);
    expect([picture.pixel(12, 12), picture.pixel(3, 3)]).toEqual([RED, BLACK]);
  });

  test("a device that is destroyed from outside counts as lost", async () => {
    const { losses, picture } = await onDevice("webgpu", async (rig) => {
      rig.present();
      rig.canvas.getContext("webgpu").getConfiguration().device.destroy();
      await rig.lost;
      return { losses: rig.losses, picture: (await rig.open()).present() };
    });
    expect(losses).toHaveLength(1);
    expect(picture.pixel(4, 4)).toEqual(RED);
  });

  test("reports exhausted memory", async () => {
    const errors = await onDevice("webgpu", (rig) => {
      rig.present();
      const event = new GPUUncapturedErrorEvent("uncapturederror", { error: new GPUOutOfMemoryError("no room") });
      rig.canvas.getContext("webgpu").getConfiguration().device.dispatchEvent(event);
      return rig.takeErrors();
    });
    expect(errors).toEqual(["Out of GPU memory: no room"]);
  });
});
