import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { cutaway } from "../bin/command.js";
import { allowProblem, chromiumOnly, openPage } from "../harness/index.js";

const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url)));

/** Waits for the verdict, and reads the page. `cells` has a feature's two cells, WebGPU's first. */
async function outcomeOf(page) {
  await page.waitForFunction(() => document.getElementById("verdict").className, { timeout: 0 });
  return page.evaluate(() => ({
    verdict: document.getElementById("verdict").textContent,
    report: document.getElementById("report").value,
    cells: Object.fromEntries(
      [...document.getElementById("results").rows].map((row) => {
        const [feature, ...cells] = [...row.cells].map((cell) => cell.textContent);
        return [feature, cells];
      }),
    ),
  }));
}

chromiumOnly(() => {
  test("`cutaway doctor` passes every feature on both backends, gives a report, and sends nothing", async () => {
    const { url } = await cutaway(["doctor", "--no-open"]);
    const sent = [];
    const prepare = (page) => page.on("request", (request) => sent.push(`${request.method()} ${request.url()}`));
    const page = await openPage(url.href, { prepare });
    const { verdict, report, cells } = await outcomeOf(page);

    expect(report).not.toContain("FAIL");
    expect(verdict).toBe("All 32 checks passed.");
    expect(cells["Sections and caps"]).toEqual(["Pass", "Pass"]);
    expect(report).toContain(`Version: ${version}\n`);
    expect(report).toMatch(/Default backend: webgpu\n\nWebGPU\n.*swiftshader[^]*\nWebGL2\n.*SwiftShader/);
    expect(report.match(/Benchmark: [\d.]+ ms a frame/g)).toHaveLength(2);
    expect(sent.filter((line) => !line.startsWith(`GET ${url.origin}/`) || line.includes("?"))).toEqual([]);

    await page.evaluate(() => void (navigator.clipboard.writeText = async (text) => (window.copied = text)));
    await page.click("#copy");
    expect(await page.evaluate(() => window.copied)).toBe(report);
  });

  test("from a static host, it names the feature that a driver draws wrongly, and the backend that is missing", async () => {
    allowProblem(/WebGPU is not available/);
    const breakBlending = () => {
      delete Navigator.prototype.gpu;
      WebGL2RenderingContext.prototype.blendFuncSeparate = () => {};
    };
    const page = await openPage("/dist/doctor/", { prepare: (tab) => tab.evaluateOnNewDocument(breakBlending) });
    const { verdict, report, cells } = await outcomeOf(page);
    expect(verdict).toMatch(/^\d+ of 16 checks failed/);
    expect(cells["Surfaces and depth"]).toEqual(["Not available", "Pass"]);
    expect(report).toMatch(/Default backend: webgl2, because there is no navigator.gpu/);
    expect(report).toMatch(/FAIL {2}Transparency: glass over .* is rgb\(.*\), and should be rgb\(128 0 /);
  });
});
